//! Where each variable is read, and how it gets its values.

use std::borrow::Cow;

use aacs_core::instructions::Question;
use aacs_core::types::Types;

use super::arguments::{is_given, open_question};
use super::context::{LintContext, PlacedStatement};
use super::names::{ChapterSet, Name, NameTable};
use super::speech::inserted_variables;
use crate::lang::aacs::script::{Assignment, Instruction, Operand, OperandKind, Statement};
use crate::source::{Sources, Span};

/// How a variable gets its values.
pub struct WriteSites<'a> {
    pub assignments: Vec<&'a Assignment>,
    /// What loops and instructions put in it.
    pub other: Types,
    /// Whether `GenerateRandom` may reach it through another variable, or was meant to.
    pub is_drawn: bool,
}

impl Default for WriteSites<'_> {
    fn default() -> Self {
        WriteSites { assignments: Vec::new(), other: Types::NONE, is_drawn: false }
    }
}

pub struct VariableTable<'a> {
    sources: &'a Sources,
    pub names: NameTable<'a, WriteSites<'a>>,
    /// Each argument of `GenerateRandom` that is a variable instead of a name, with the type that the
    /// instruction gives a fresh variable.
    pub indirect_draws: Vec<(Operand, Types)>,
}

impl<'a> VariableTable<'a> {
    pub fn gather(context: &LintContext<'a>) -> VariableTable<'a> {
        let mut variables =
            VariableTable { sources: context.sources, names: NameTable::new(), indirect_draws: Vec::new() };
        context.walk_logic(|statement, chapters| variables.note_writes(statement, chapters));
        context.statements.iter().for_each(|placed| variables.note_reads(placed));
        variables
    }

    pub fn index(&self, operand: Operand) -> Option<usize> {
        self.names.index(operand.variable(self.sources)?)
    }

    /// Every text that a variable can hold, if it is only ever set to literals.
    pub fn texts(&self, index: usize, context: &LintContext) -> Option<Vec<Cow<'a, str>>> {
        let Name { text, data, .. } = &self.names.all[index];
        let is_plain =
            data.other == Types::NONE && !data.assignments.is_empty() && !context.has_finding_for(text);
        let literal =
            |set: &&Assignment| set.value.first.text(self.sources).filter(|_| set.value.steps.is_empty());
        data.assignments.iter().map(literal).collect::<Option<_>>().filter(|_| is_plain)
    }

    /// The literal that a variable is set to, if it is written in only that one place.
    pub fn only_literal(&self, variable: Operand) -> Option<Operand> {
        let sites = &self.names.all[self.index(variable)?].data;
        let [set] = sites.assignments[..] else { return None };
        (sites.other == Types::NONE
            && set.value.steps.is_empty()
            && set.value.first.kind == OperandKind::Text)
            .then_some(set.value.first)
    }

    fn note_writes(&mut self, statement: &'a Statement, chapters: ChapterSet) {
        let sources = self.sources;
        let name = |variable: Operand| Cow::from(variable.variable(sources).unwrap_or_default());
        match statement {
            Statement::Set(set) => {
                let target = set.target.variable(sources);
                let reads = |wanted: &dyn Fn(Operand) -> bool| set.value.operands().any(wanted);
                // A value built from the variable's own needs a start, unless it tests for the lack of one.
                let is_update = reads(&|operand| operand.variable(sources) == target)
                    && !reads(&|operand| operand.kind == OperandKind::Null);
                let writes = match is_update {
                    true => &mut self.names.entry(name(set.target)).data,
                    false => self.names.define(name(set.target), set.target.span, chapters),
                };
                writes.assignments.push(set);
            }
            Statement::For(counted) => {
                self.names.define(name(counted.counter), counted.counter.span, chapters).other |=
                    Types::NUMBER;
            }
            Statement::Instruction(instruction) => self.note_instruction(instruction, chapters),
            _ => {}
        }
    }

    fn note_instruction(&mut self, instruction: &Instruction, chapters: ChapterSet) {
        let mut write = |name, at: Span, types| self.names.define(name, at, chapters).other |= types;
        for (name, types) in open_question(instruction).into_iter().flat_map(Question::writes) {
            write(name.into(), instruction.span, types);
        }
        if let Some((&variable, fresh)) =
            instruction.op.describe().random_write(&instruction.arguments, is_given)
        {
            match variable.text(self.sources) {
                Some(name) if !name.starts_with('#') => write(name, variable.span, fresh),
                _ => self.indirect_draws.push((variable, fresh)),
            }
        }
    }

    fn note_reads(&mut self, &PlacedStatement { statement, chapters, speech, .. }: &PlacedStatement) {
        let speech = speech.map(|speech| speech.span);
        statement.each_operand(|operand| match operand.kind {
            OperandKind::Variable => {
                let name = operand.variable(self.sources).unwrap_or_default();
                self.names.add_use(name.into(), operand.span, chapters).may_be_used(chapters);
            }
            OperandKind::Text => {
                for (name, range) in inserted_variables(self.sources.text(operand.span)) {
                    // Any other string is scanned only if it comes to be spoken.
                    match speech == Some(operand.span) {
                        true => self.names.add_use(name.into(), operand.span.part(range), chapters),
                        false => self.names.entry(name.into()),
                    }
                    .may_be_used(chapters);
                }
            }
            _ => {}
        });
    }
}

/// A variable as a script writes it.
pub fn written(name: &str) -> String {
    format!("#({name})")
}
