//! From a syntax tree to a [`Unit`]: decides what runs, and reports all that is skipped. It reads
//! only the tree's nodes; what is wrong with malformed text is for `syntax` to say.

mod arguments;
mod fragments;
mod hybrids;
mod instructions;
mod sequences;
mod slots;

use std::iter::Peekable;
use std::vec::IntoIter;

use super::limits::{self, MAX_ELEMENTS, MAX_OPERANDS, Size};
use super::script::{Block, Branch, CountedLoop, Expression, Operand, OperandKind, Statement, Unit};
use super::syntax::ast::{self, Compound, Content};
use super::syntax::{self, ErrorLog, Tree};
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::source::{Sources, Span};
pub use fragments::Fragments;

/// Resolves a script. `fragments` has the files of the includes among its parts and slots.
pub fn unit(tree: Tree, fragments: &Fragments, sources: &Sources, findings: &mut Findings) -> Unit {
    let size = Size { bytes: limits::expanded_length(&sources.file(tree.file).text), elements: 0 };
    let unit = Unit { size, depth: tree.depth(), ..Unit::default() };
    let (Content::Block(statements), errors) = ErrorLog::split(tree, sources) else {
        unreachable!("a script is a block")
    };
    let mut resolver = Resolver { sources, fragments, findings, errors, unit, depth: 0 };
    resolver.unit.body = resolver.statements(statements);
    resolver.unit.faulty.extend(resolver.errors.finish(resolver.findings));
    resolver.unit
}

struct Resolver<'a> {
    sources: &'a Sources,
    fragments: &'a Fragments,
    findings: &'a mut Findings,
    /// That of the file being resolved, which may be a fragment.
    errors: ErrorLog<'a>,
    unit: Unit,
    /// How many blocks lie around the statement being resolved.
    depth: usize,
}

/// The statements after the one being resolved, of which an `If` takes its `Else`s.
type Following = Peekable<IntoIter<ast::Statement>>;

impl Resolver<'_> {
    fn block(&mut self, block: ast::Block) -> Block {
        self.depth += 1;
        let resolved = self.statements(block);
        self.depth -= 1;
        resolved
    }

    fn statements(&mut self, block: ast::Block) -> Block {
        let mut resolved = Vec::with_capacity(block.len().min(MAX_ELEMENTS));
        let mut following = block.into_iter().peekable();
        while self.unit.size.elements <= MAX_ELEMENTS
            && let Some(statement) = following.next()
        {
            self.unit.size.elements += 1;
            resolved.extend(self.statement(statement, &mut following));
        }
        resolved
    }

    fn statement(&mut self, statement: ast::Statement, following: &mut Following) -> Option<Statement> {
        match statement {
            ast::Statement::Set(assignment) => {
                self.check_operands(&assignment.value);
                Some(Statement::Set(assignment))
            }
            ast::Statement::Call(call) => {
                // An extra `;` may have separated a container's head from its block.
                if let Some(ast::Statement::Skipped(next)) = following.peek()
                    && next.is_headless_block
                {
                    self.errors.mark_faulty(call.span);
                }
                self.instruction(call).map(Statement::Instruction)
            }
            ast::Statement::Compound(span, compound) => self.compound(span, *compound, following),
            ast::Statement::Include(span) => {
                self.unit.includes.push((span, self.depth));
                Some(Statement::Include(span))
            }
            ast::Statement::Skipped(skip) => {
                // Each `Else` of a skipped `If` is lost to the same mistake.
                let lost = if skip.may_hold_branch { through_elses(skip.span, following) } else { skip.span };
                self.errors.malformed(skip, lost);
                None
            }
        }
    }

    fn compound(&mut self, span: Span, compound: Compound, following: &mut Following) -> Option<Statement> {
        Some(match compound {
            Compound::If(condition, block) => self.chain(condition, block, following),
            Compound::ElseIf(..) | Compound::Else(_) => {
                self.errors.stray_else(through_elses(span, following));
                return None;
            }
            Compound::While(condition, block) => Statement::While(Box::new(self.branch(condition, block))),
            Compound::For(count, counter, block) => {
                self.check_operand(count);
                Statement::For(Box::new(CountedLoop { count, counter, block: self.block(block) }))
            }
            container => {
                let mut definition = self.definition(span, container)?;
                // An extra bracket ends it early, and the rest of it is then skipped.
                definition.is_whole &= !matches!(following.peek(), Some(ast::Statement::Skipped(_)));
                Statement::Define(Box::new(definition))
            }
        })
    }

    fn chain(&mut self, condition: Expression, block: ast::Block, following: &mut Following) -> Statement {
        let mut branches = vec![self.branch(condition, block)];
        while let Some(ast::Statement::Compound(_, link)) = following.next_if(is_else) {
            match *link {
                Compound::ElseIf(condition, block) => branches.push(self.branch(condition, block)),
                Compound::Else(block) => return Statement::Chain(branches, Box::new(self.block(block))),
                _ => unreachable!("only an `Else` is taken"),
            }
        }
        Statement::Chain(branches, Box::default())
    }

    fn branch(&mut self, condition: Expression, block: ast::Block) -> Branch {
        self.check_operands(&condition);
        Branch { condition, block: self.block(block) }
    }

    fn count_operands(&mut self, count: usize, at: Span) {
        if count > MAX_OPERANDS {
            self.findings.push(limits::too_many_operands(at));
        } else {
            self.unit.size.elements += count;
        }
    }

    fn check_operands(&mut self, expression: &Expression) {
        self.count_operands(1 + expression.steps.len(), expression.first.span);
        expression.operands().for_each(|operand| self.check_operand(operand));
    }

    fn check_operand(&mut self, operand: Operand) {
        let written = || self.sources.text(operand.span);
        let (problem, help) = match operand.kind {
            OperandKind::Word => (
                "is a bare word",
                format!(
                    "write {} for a variable, or {} for text",
                    quoted(&format!("#({})", written())),
                    quoted(&format!("\"{}\"", written()))
                ),
            ),
            OperandKind::Decimal => (
                "is not a whole number",
                "AACS has only whole numbers; put it in quotes to use it as text".to_owned(),
            ),
            OperandKind::OutOfRange => {
                ("is too large for a Number", format!("Numbers go from {} to {}", i32::MIN, i32::MAX))
            }
            _ => return,
        };
        let message = format!("{} {problem}, so it is read as Undefined", quoted(written()));
        self.findings.push(Diagnostic::new(Code::NotAValue, operand.span, message).help(help));
    }

    /// Reports that `span` does not run.
    fn skip(&mut self, span: Span, finding: Diagnostic) {
        self.errors.mark_faulty(span);
        self.findings.push(finding);
    }

    /// How many pieces of text have a finding so far.
    fn faulty_count(&self) -> usize {
        self.errors.faulty_count() + self.unit.faulty.len()
    }

    fn what_is_skipped(&self, span: Span) -> String {
        syntax::what_is_skipped(self.sources, span)
    }
}

fn is_else(statement: &ast::Statement) -> bool {
    matches!(statement, ast::Statement::Compound(_, link) if matches!(**link, Compound::ElseIf(..) | Compound::Else(_)))
}

fn through_elses(mut span: Span, following: &mut Following) -> Span {
    while let Some(link) = following.next_if(is_else) {
        span = span.to(link.span());
    }
    span
}
