//! The shape of a file: its definitions and their parts, and what can be folded away.

use std::ops::Range;

use aacs_core::story::ContainerKind;

use crate::lang::aacs::syntax::ast::{Compound, Content, Field, Operand, OperandKind, Statement};
use crate::lang::aacs::syntax::lexer::{self, Lexer, Token};
use crate::lang::aacs::syntax::{self, Node};
use crate::source::FileId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HeadingKind {
    Frame,
    Sequence,
    Part,
}

pub struct Heading {
    pub name: String,
    pub detail: String,
    pub kind: HeadingKind,
    pub range: Range<usize>,
    pub name_range: Range<usize>,
    pub children: Vec<Heading>,
}

pub fn outline(text: &str) -> Vec<Heading> {
    syntax::parse_alone(FileId::default(), text).map_or(Vec::new(), |tree| headings(text, tree.nodes()))
}

fn headings(text: &str, nodes: Vec<Node>) -> Vec<Heading> {
    let mut found = Vec::new();
    for node in nodes {
        let (keyword, label, kind) = match node {
            Node::Statement(Statement::Compound(_, compound)) => match Compound::head(compound) {
                Some((ContainerKind::Frame, head)) => {
                    (head.name(), head.arguments.first(), HeadingKind::Frame)
                }
                Some((_, head)) => (head.name(), head.arguments.first(), HeadingKind::Sequence),
                None => {
                    found.extend(headings(text, node.children()));
                    continue;
                }
            },
            Node::Part(part) if part.kind.is_some() => match &part.content {
                Content::Fields(fields) if let [Field::Value(label), ..] = &fields[..] => (
                    part.label,
                    Some(label).filter(|label| label.kind == OperandKind::Text),
                    HeadingKind::Part,
                ),
                _ => (part.label, None, HeadingKind::Part),
            },
            _ => continue,
        };
        let named =
            label.map(|label| (literal(text, label), label.span)).filter(|(name, _)| !name.trim().is_empty());
        let keyword_text = text[keyword.range()].to_owned();
        let detail = if named.is_some() { keyword_text.clone() } else { String::new() };
        let (name, name_span) = named.unwrap_or((keyword_text, keyword));
        let children = headings(text, node.children());
        found.push(Heading {
            name,
            detail,
            kind,
            range: node.span().range(),
            name_range: name_span.range(),
            children,
        });
    }
    found
}

fn literal(text: &str, operand: &Operand) -> String {
    let written = &text[operand.span.range()];
    if operand.kind == OperandKind::Text { lexer::string_value(written).into() } else { written.into() }
}

/// Each block and comment, and whether it is a comment.
pub fn folds(text: &str) -> Vec<(Range<usize>, bool)> {
    let lexemes = Lexer::new(FileId::default(), text, 0).with_trivia();
    let comments = lexemes.filter(|lexeme| lexeme.token == Token::Comment);
    let mut folds = Vec::from_iter(comments.map(|comment| (comment.span.range(), true)));
    if let Ok(tree) = syntax::parse_alone(FileId::default(), text) {
        let mut nodes = tree.nodes();
        while let Some(node) = nodes.pop() {
            if matches!(node, Node::Statement(Statement::Compound(..)) | Node::Part(_)) {
                folds.push((node.span().range(), false));
                nodes.extend(node.children());
            }
        }
    }
    folds.sort_by_key(|(range, _)| range.start);
    folds
}
