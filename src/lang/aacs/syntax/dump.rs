//! The syntax tree as text, for `--emit ast`: a node a line, children indented.

use std::fmt::Write;

use super::ast::*;
use super::tree::{Node, Tree};
use crate::diagnostic::printable;
use crate::source::{Sources, Span};

pub fn dump(tree: &Tree, sources: &Sources) -> String {
    let mut printer = Printer { tree, sources, text: String::new(), depth: 0 };
    printer.content(&tree.root);
    printer.text
}

struct Printer<'a> {
    tree: &'a Tree<'a>,
    sources: &'a Sources,
    text: String,
    depth: usize,
}

impl Printer<'_> {
    fn node(&mut self, span: Span, title: String, children: impl FnOnce(&mut Self)) {
        let (line, indent) = (self.sources.line(span), 2 * self.depth);
        writeln!(self.text, "{line:>4}  {:indent$}{}", "", printable(&title))
            .expect("a String takes any text");
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn block(&mut self, block: &Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        let title = match statement {
            Statement::Compound(span, compound) => return self.compound(*span, compound),
            Statement::Set(set) => {
                format!("Set {} {}", self.operand(set.target), self.expression(&set.value))
            }
            Statement::Call(call) => format!("Instruction {}", self.call(call)),
            Statement::Include(span) => self.sources.text(*span).to_owned(),
            Statement::Skipped(skip) => format!("Skipped {}", self.tree.print(Node::Skipped(skip))),
        };
        self.node(statement.span(), title, |_| {});
    }

    fn compound(&mut self, span: Span, compound: &Compound) {
        let (title, block) = match compound {
            Compound::If(condition, block) => (format!("If {}", self.expression(condition)), block),
            Compound::ElseIf(condition, block) => (format!("ElseIf {}", self.expression(condition)), block),
            Compound::Else(block) => ("Else".to_owned(), block),
            Compound::While(condition, block) => (format!("While {}", self.expression(condition)), block),
            Compound::For(count, counter, block) => {
                (format!("For {} {}", self.operand(*count), self.operand(*counter)), block)
            }
            Compound::Frame(head, block) => (format!("Container {}", self.call(head)), block),
            Compound::CrossExamination(head, parts)
            | Compound::MoodMatrix(head, parts)
            | Compound::Investigation(head, parts) => {
                return self
                    .node(span, format!("Container {}", self.call(head)), |printer| printer.parts(parts));
            }
        };
        self.node(span, title, |printer| printer.block(block));
    }

    fn parts(&mut self, parts: &[Part]) {
        for part in parts {
            let label = self.sources.text(part.label);
            let title = match part.content {
                Content::Skipped(_) => format!("Skipped {label}"),
                Content::Include => label.to_owned(),
                _ => format!("Part {label}"),
            };
            self.node(part.span, title, |printer| printer.content(&part.content));
        }
    }

    fn content(&mut self, content: &Content) {
        match content {
            Content::Block(block) => self.block(block),
            Content::Parts(parts) => self.parts(parts),
            Content::Fields(fields) => fields.iter().for_each(|field| self.field(field)),
            Content::Include | Content::Skipped(_) => {}
        }
    }

    fn field(&mut self, field: &Field) {
        match field {
            Field::Value(value) => self.node(value.span, format!("Value {}", self.operand(*value)), |_| {}),
            Field::Instruction(statement) => self.statement(statement),
        }
    }

    fn call(&self, call: &Call) -> String {
        let arguments: Vec<_> = call.arguments.iter().map(|&argument| self.operand(argument)).collect();
        format!("{} [{}]", self.sources.text(call.name()), arguments.join(", "))
    }

    /// With the brackets that left-to-right evaluation implies.
    fn expression(&self, expression: &Expression) -> String {
        let mut text = "(".repeat(expression.steps.len()) + self.operand(expression.first);
        for step in &expression.steps {
            text.extend([" ", self.sources.text(step.operator_span), " ", self.operand(step.operand), ")"]);
        }
        text
    }

    fn operand(&self, operand: Operand) -> &str {
        self.sources.text(operand.span)
    }
}
