//! Finds the arguments of a statement by the roles that the instruction table gives them.

use aacs_core::instructions::{Parameter, ParameterRole, Presence, Question, Trigger};

use crate::lang::aacs::script::{
    Body, Entry, Instruction, Operand, OperandKind, Statement, value_parameters,
};

/// An argument that is neither left out nor `-`.
#[derive(Clone, Copy)]
pub struct GivenArgument {
    pub presence: Presence,
    pub role: ParameterRole,
    pub operand: Operand,
}

pub fn is_given(operand: &Operand) -> bool {
    operand.kind != OperandKind::Default
}

pub fn given_arguments(instruction: &Instruction) -> impl Iterator<Item = GivenArgument> {
    let row = instruction.op.describe();
    let given = instruction.arguments.iter().enumerate().filter(|(_, operand)| is_given(operand));
    given.filter_map(|(index, &operand)| {
        Some(GivenArgument { presence: row.parameter_at(index)?.presence, role: row.role_at(index), operand })
    })
}

pub fn given_values(entry: &Entry) -> impl Iterator<Item = GivenArgument> {
    let given =
        value_parameters(entry.form.fields).zip(&entry.values).filter(|(_, operand)| is_given(operand));
    given.map(|(Parameter { presence, role, .. }, &operand)| GivenArgument { presence, role, operand })
}

/// Calls `visit` on the arguments of an instruction, or on the values in the parts of a sequence.
pub fn each_argument(statement: &Statement, visit: impl FnMut(GivenArgument)) {
    match statement {
        Statement::Instruction(instruction) => given_arguments(instruction).for_each(visit),
        Statement::Define(definition) => match &definition.body {
            Body::Frame(_) => {}
            Body::Investigation(room) => room.entries.iter().flat_map(given_values).for_each(visit),
            Body::Testimony(testimony) => {
                let (presence, role) = (Presence::Optional, ParameterRole::Emotion);
                let emotions = testimony.claims.iter().filter_map(|claim| claim.emotion);
                emotions.map(|operand| GivenArgument { presence, role, operand }).for_each(visit);
            }
        },
        _ => {}
    }
}

pub fn with_role(instruction: &Instruction, role: ParameterRole) -> Option<Operand> {
    instruction.op.describe().with_role(role, &instruction.arguments).copied().filter(is_given)
}

/// Each button's label and frame. The frames are in the order of their labels.
pub fn buttons(instruction: &Instruction) -> impl Iterator<Item = [Option<Operand>; 2]> {
    let roles = || instruction.op.describe().parameters.iter().map(|parameter| parameter.role).enumerate();
    let labels = roles().filter(|(_, role)| matches!(role, ParameterRole::Label));
    let frames = roles().filter(|(_, role)| matches!(role, ParameterRole::Plays(_, Trigger::Picked(_))));
    labels
        .zip(frames)
        .map(|((label, _), (frame, _))| [instruction.argument(label), instruction.argument(frame)])
}

/// The first part of a spot that is not given.
pub fn missing_coordinate(instruction: &Instruction) -> Option<&'static Parameter> {
    let parameters = instruction.op.describe().parameters.iter().enumerate();
    let mut coordinates = parameters.filter(|(_, parameter)| parameter.role == ParameterRole::Coordinate);
    coordinates.find(|&(index, _)| instruction.argument(index).is_none()).map(|(_, parameter)| parameter)
}

/// The question that it asks, if that has no right answer and so sets variables.
pub fn open_question(instruction: &Instruction) -> Option<Question> {
    instruction.op.describe().question().filter(|question| match question {
        Question::Button => false,
        Question::Item => instruction.is_free_pick(),
        Question::Point => missing_coordinate(instruction).is_some(),
    })
}
