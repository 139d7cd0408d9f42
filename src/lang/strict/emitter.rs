//! Helpers for emitting IR, shared by HL Kit and AEAV.

use std::path::Path;

use aacs_core::ir::*;
use aacs_core::speech::Piece;
use aacs_core::story::{ActionKind, Arg, MannerArgs, Role, Say, Words};

use crate::source::{Sources, paths};

#[derive(Default)]
pub struct Emitter {
    pub program: ProgramBuilder,
    /// The function being emitted.
    pub body: FunctionBuilder,
    /// The source line of the statement being emitted.
    pub site: Site,
}

impl Emitter {
    pub fn new(input: &Path, sources: &Sources) -> Emitter {
        let mut emitter = Emitter::default();
        emitter.program.story.files = sources.names(paths::folder_of(input));
        emitter.program.story.line_based = true;
        emitter
    }

    pub fn text(&mut self, text: &str) -> Slot {
        self.program.constant(Literal::Text(text.into()))
    }

    pub fn literal(&self, slot: Slot) -> Option<&Literal> {
        let variable = &self.program.story.variables[slot.index()];
        (variable.role == Role::Constant).then_some(&variable.initial)
    }

    pub fn set_initial_value(&mut self, slot: Slot, initial: Literal) {
        self.program.story.variables[slot.index()].initial = initial;
    }

    /// Returns `target`, as do `binary` and `copy`.
    pub fn unary(&mut self, op: UnaryOp, target: Slot, operand: Slot) -> Slot {
        self.body.unary(op, target, operand, self.site);
        target
    }

    pub fn binary(&mut self, op: BinaryOp, target: Slot, left: Slot, right: Slot) -> Slot {
        self.body.binary(op, target, left, right, self.site);
        target
    }

    pub fn copy(&mut self, target: Slot, operand: Slot) -> Slot {
        if target == operand { target } else { self.unary(UnaryOp::Copy, target, operand) }
    }

    /// Emits an operation into the first temporary, so its result must be used at once.
    pub fn temporary_result(&mut self, op: BinaryOp, left: Slot, right: Slot) -> Slot {
        let target = self.program.temporary(0);
        self.binary(op, target, left, right)
    }

    /// Jumps to `block`, and goes on emitting there.
    pub fn enter(&mut self, block: BlockId) {
        self.body.end(Exit::Jump(block), block);
    }

    /// Goes on emitting in the block for a true condition, and returns the block for a false one.
    pub fn branch(&mut self, condition: Slot) -> BlockId {
        let (then, otherwise) = (self.body.new_block(), self.body.new_block());
        self.body.end(Exit::Branch { condition, then, otherwise }, then);
        otherwise
    }

    /// Stops the program if the condition holds, with a message joined from `parts`.
    pub fn fail_if(&mut self, condition: Slot, parts: &[Slot]) {
        let otherwise = self.branch(condition);
        let message = self.program.temporary(0);
        self.join(message, parts);
        self.body.end(Exit::Fail { message, site: self.site }, otherwise);
    }

    /// Sets `target` to the text of one or more parts, which may include it. Appends in place where it can.
    pub fn join(&mut self, target: Slot, parts: &[Slot]) {
        let (first, rest) = (parts[0], &parts[1..]);
        if rest.is_empty() {
            self.unary(UnaryOp::ToText, target, first);
            return;
        }
        let gathered = if rest[1..].contains(&target) { self.program.temporary(0) } else { target };
        let mut left = first;
        for (index, &right) in rest.iter().enumerate() {
            left = self.binary(
                BinaryOp::Join,
                if index + 1 == rest.len() { target } else { gathered },
                left,
                right,
            );
        }
    }

    /// Prints the parts, none of which may be a temporary.
    pub fn print(&mut self, parts: &[Slot], ends_line: bool) {
        let pieces = parts.iter().map(|&slot| match self.literal(slot) {
            Some(Literal::Text(text)) => Piece::Text(text.clone()),
            _ => Piece::Insert(slot),
        });
        let manner = (!ends_line).then(|| {
            let [still, typewriter, silent] = [(); 3].map(|()| Arg::Boolean(false));
            let position = Arg::Text("Center".into());
            Box::new(MannerArgs { still, typewriter, keep: Arg::Boolean(true), silent, position })
        });
        self.perform(ActionKind::Say(Say {
            speaker: Arg::Absent,
            words: Words::Scanned(pieces.collect()),
            manner,
        }));
    }

    pub fn perform(&mut self, kind: ActionKind) {
        let action = self.program.action(self.site, kind);
        self.body.perform(action);
    }

    /// Makes what has been emitted the body of `function`.
    pub fn define(&mut self, function: FunctionId) {
        self.program.define(function, std::mem::take(&mut self.body));
    }
}
