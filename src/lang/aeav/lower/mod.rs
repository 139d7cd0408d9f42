//! From an outline to the IR: statements, loops and calls.

mod operands;
mod variables;

use aacs_core::ir::graph::Components;
use aacs_core::ir::*;

use super::ast::{Operand, Statement, Test};
use super::outline::Outline;
use super::usage::Names;
use crate::lang::files;
use crate::lang::strict::{Emitter, Spanned};
use crate::source::Sources;
use variables::DefinitelyAssigned;

pub fn lower<'a>(
    outline: &'a Outline<'a>,
    changed: &'a Names<'a>,
    sources: &Sources,
    mut out: Emitter,
) -> Program {
    let declared = outline.functions.iter().map(|function| {
        let (name, site) = match function.name {
            Some(name) => (format!("function {}", name.value), files::site(sources, name.span)),
            None => ("main".to_owned(), Site { file: 0, line: 1 }),
        };
        let parameters =
            (0..function.parameters.len()).map(|_| out.program.hidden(Literal::Number(0))).collect();
        Declared { id: out.program.declare(name, site), parameters }
    });
    let mut lowering = Lowering {
        declared: declared.collect(),
        out,
        outline,
        changed,
        cycles: call_cycles(outline),
        current: 0,
        loops: Vec::new(),
        skip: None,
        assigned: DefinitelyAssigned::default(),
        assigned_before_calls: None,
        scratch: Vec::new(),
        scratch_in_use: 0,
    };
    for (index, function) in outline.functions.iter().enumerate() {
        lowering.current = index;
        for statement in &function.body {
            lowering.out.site = files::site(sources, statement.span);
            lowering.statement(&statement.value);
        }
        lowering.out.define(lowering.declared[index].id);
        lowering.assigned.rewind(lowering.assigned_before_calls.unwrap_or(0));
    }
    lowering.out.program.finish(lowering.declared[0].id)
}

fn call_cycles(outline: &Outline<'_>) -> Components {
    let calls = outline.functions.iter().enumerate().flat_map(|(caller, function)| {
        function.body.iter().filter_map(move |statement| match statement.value {
            Statement::Call(callee, _) => Some((caller, outline.index_of(callee))),
            _ => None,
        })
    });
    Components::new(outline.functions.len(), calls)
}

struct Lowering<'a> {
    out: Emitter,
    outline: &'a Outline<'a>,
    changed: &'a Names<'a>,
    /// In the order of the outline's functions, as is `current`.
    declared: Vec<Declared>,
    cycles: Components,
    current: usize,
    loops: Vec<OpenLoop>,
    /// After an `if`, the block that a false test jumps to, past the next statement.
    skip: Option<BlockId>,
    assigned: DefinitelyAssigned,
    /// The mark of `assigned` at the first call: what is assigned by then is so in every function.
    assigned_before_calls: Option<usize>,
    /// Hidden variables for the values within one statement.
    scratch: Vec<Slot>,
    scratch_in_use: usize,
}

struct Declared {
    id: FunctionId,
    parameters: Vec<Slot>,
}

struct OpenLoop {
    header: BlockId,
    /// The counter of rounds left and the exit block, unless it is a `loopi`.
    counted: Option<(Slot, BlockId)>,
    assigned_before: usize,
}

impl Lowering<'_> {
    fn statement(&mut self, statement: &Statement<'_>) {
        self.scratch_in_use = 0;
        let skip = self.skip.take();
        match statement {
            Statement::If(left, test, right) => {
                let condition = self.condition(&left.value, *test, &right.value);
                // Skipping an `if` runs the statement that it guards.
                let (then, otherwise) = (self.block_or_new(skip), self.out.body.new_block());
                self.out.body.end(Exit::Branch { condition, then, otherwise }, then);
                self.skip = Some(otherwise);
            }
            Statement::Loop(count) => self.start_counted_loop(&count.value, skip),
            Statement::Forever => {
                let header = self.block_or_new(skip);
                self.out.enter(header);
                self.loops.push(OpenLoop { header, counted: None, assigned_before: self.assigned.mark() });
            }
            Statement::EndLoop | Statement::EndForever => self.end_loop(skip),
            _ => {
                self.simple_statement(statement);
                match (skip, statement.target()) {
                    (Some(skip), _) => self.out.enter(skip),
                    (None, Some(target)) => self.note_assigned(target.value),
                    (None, None) => {}
                }
            }
        }
    }

    fn block_or_new(&mut self, block: Option<BlockId>) -> BlockId {
        block.unwrap_or_else(|| self.out.body.new_block())
    }

    fn simple_statement(&mut self, statement: &Statement<'_>) {
        match statement {
            Statement::Assign(target, value) => {
                let target = self.destination(target.value);
                self.assign(target, &value.value);
            }
            Statement::Append(target, value) => {
                let mut parts = vec![self.read(target.value)];
                parts.extend(self.parts(&value.value));
                self.out.join(parts[0], &parts);
            }
            Statement::Calculate(target, first, rest) => {
                let target = self.destination(target.value);
                self.calculate(target, &first.value, rest, "arithmetic");
            }
            Statement::Reverse(target) | Statement::Measure(target) => {
                let op = if matches!(statement, Statement::Reverse(_)) {
                    UnaryOp::Reverse
                } else {
                    UnaryOp::Length
                };
                let target = self.read(target.value);
                self.out.unary(op, target, target);
            }
            Statement::Out(value) => {
                let parts = self.parts(&value.value);
                self.out.print(&parts, false);
            }
            Statement::Call(name, arguments) => self.call(self.outline.index_of(name), arguments),
            _ => unreachable!("it opens or closes a block"),
        }
    }

    fn condition(&mut self, left: &Operand<'_>, test: Test, right: &Operand<'_>) -> Slot {
        let (left, right, zero) = (self.value(left), self.value(right), self.number(0));
        match test {
            Test::Equal => self.out.temporary_result(BinaryOp::Equal, left, right),
            Test::Less => self.out.temporary_result(BinaryOp::Precedes, left, right),
            Test::Greater => self.out.temporary_result(BinaryOp::Precedes, right, left),
            Test::FirstIsZero => self.out.temporary_result(BinaryOp::Equal, left, zero),
            Test::NeitherIsZero => {
                let (first, second) = (
                    self.out.temporary_result(BinaryOp::NotEqual, left, zero),
                    self.out.program.temporary(1),
                );
                self.out.binary(BinaryOp::NotEqual, second, right, zero);
                // On Booleans, `Add` is "and".
                self.out.temporary_result(BinaryOp::Add, first, second)
            }
        }
    }

    /// Emits a `Save` or `Restore` of a loop's counter, which only a recursive function needs.
    fn save_or_restore_count(&mut self, inst: Inst) {
        if self.cycles.is_in_cycle(self.current) {
            self.out.body.push(inst);
        }
    }

    fn start_counted_loop(&mut self, count: &Operand<'_>, skip: Option<BlockId>) {
        let (rounds, header) = (self.out.program.counter(), self.out.body.new_block());
        self.save_or_restore_count(Inst::Save(rounds));
        self.calculate(rounds, count, &[], "`loop`");
        if let Some(skip) = skip {
            self.out.body.end(Exit::Jump(header), skip);
            self.save_or_restore_count(Inst::Save(rounds));
            self.assign(rounds, &Operand::Number(1));
        }
        self.out.enter(header);
        let zero = self.number(0);
        let any_left = self.out.temporary_result(BinaryOp::Greater, rounds, zero);
        let end = self.out.branch(any_left);
        self.loops.push(OpenLoop {
            header,
            counted: Some((rounds, end)),
            assigned_before: self.assigned.mark(),
        });
    }

    fn end_loop(&mut self, skip: Option<BlockId>) {
        let OpenLoop { header, counted, assigned_before } =
            self.loops.pop().expect("the outline pairs loops");
        self.assigned.rewind(assigned_before);
        let Some((rounds, end)) = counted else {
            let after = self.block_or_new(skip);
            return self.out.body.end(Exit::Jump(header), after);
        };
        let one = self.number(1);
        self.out.binary(BinaryOp::Subtract, rounds, rounds, one);
        self.out.body.end(Exit::Jump(header), skip.unwrap_or(end));
        if skip.is_some() {
            self.out.enter(end);
        }
        self.save_or_restore_count(Inst::Restore(rounds));
    }

    /// Arguments are copied into the parameters and, if they are variables, back out afterwards.
    fn call(&mut self, callee: usize, arguments: &[Spanned<Operand<'_>>]) {
        let outside_loops =
            self.loops.first().map_or(self.assigned.mark(), |outermost| outermost.assigned_before);
        if self.current == 0 {
            self.assigned_before_calls.get_or_insert(outside_loops);
        }
        let values: Vec<_> = arguments.iter().map(|argument| self.value(&argument.value)).collect();
        let parameters = self.declared[callee].parameters.clone();
        // If the callee is already running, its parameters are in use, perhaps as these very arguments.
        let reenters = self.cycles.of[callee] == self.cycles.of[self.current];

        let mut inputs: Vec<_> = parameters.iter().copied().zip(values.iter().copied()).collect();
        if reenters {
            self.read_sources_first(&mut inputs);
            parameters.iter().for_each(|&parameter| self.out.body.push(Inst::Save(parameter)));
        }
        inputs.into_iter().for_each(|(parameter, value)| _ = self.out.copy(parameter, value));
        self.out.body.call(Callee::Function(self.declared[callee].id), self.out.site);

        let mut results: Vec<_> = (arguments.iter().zip(values).zip(&parameters))
            .filter(|((argument, value), _)| {
                argument.value.variable().is_some() && self.out.literal(*value).is_none()
            })
            .map(|((_, variable), &parameter)| (variable, parameter))
            .collect();
        if reenters {
            self.read_sources_first(&mut results);
            parameters.iter().rev().for_each(|&parameter| self.out.body.push(Inst::Restore(parameter)));
        }
        results.into_iter().for_each(|(variable, result)| _ = self.out.copy(variable, result));
    }

    /// Moves the source of each `(target, source)` pair to a temporary.
    fn read_sources_first(&mut self, copies: &mut [(Slot, Slot)]) {
        for (index, (_, source)) in copies.iter_mut().enumerate() {
            let temporary = self.out.program.temporary(index);
            *source = self.out.copy(temporary, *source);
        }
    }
}
