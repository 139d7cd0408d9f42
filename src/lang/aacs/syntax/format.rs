//! The formatter. It changes only the white space between tokens, and none in or beside skipped text,
//! so a script does the same afterwards whatever mistakes it has. `docs/editors.md` describes the style.

use std::ops::Range;

use aacs_core::instructions::Op;

use super::ast::{Content, Statement};
use super::lexer::{Lexeme, Lexer, Token};
use super::tree::{Element, Node};
use super::{names, parse_alone};
use crate::diagnostic::Diagnostic;
use crate::lang::space::is_space;
use crate::source::{Edit, FileId, Span};

const INDENT: &str = "    ";

/// What comes before a token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    None,
    Space,
    Line,
    /// A line break if the author made one, and otherwise nothing.
    WrapOrNone,
    WrapOrSpace,
}

/// The last thing that was laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    Opener,
    Code,
    Skipped,
    /// A comment or a pasted line number, and whether it began its line.
    Note(bool),
}

struct Layout<'a> {
    tree: &'a super::Tree<'a>,
    text: &'a str,
    edits: Vec<Edit>,
    end: usize,
    last: Last,
}

/// The edits that format a file, in order. Fails only past a limit.
pub fn format(file: FileId, text: &str) -> Result<Vec<Edit>, Diagnostic> {
    let tree = parse_alone(file, text)?;
    let mut layout = Layout { tree: &tree, text, edits: Vec::new(), end: 0, last: Last::Nothing };
    layout.items(&tree.top_level(), 0, Gap::Line);
    // A comment that is never closed takes all the rest.
    if tree.notes.unclosed_comment.is_none() {
        layout.replace(layout.end..text.len(), if layout.last == Last::Nothing { "" } else { "\n" });
    }
    Ok(layout.edits)
}

/// Whether two texts differ only in white space, and so are the same script.
pub fn have_same_tokens(one: &str, another: &str) -> bool {
    fn tokens(text: &str) -> impl Iterator<Item = (Token, &str)> {
        let lexemes = Lexer::new(FileId::default(), text, 0).with_trivia();
        lexemes
            .filter(|lexeme| lexeme.token != Token::Space)
            .map(|lexeme| (lexeme.token, &text[lexeme.span.range()]))
    }
    tokens(one).eq(tokens(another))
}

impl Layout<'_> {
    /// Statements or parts, with `between` before each.
    fn items(&mut self, elements: &[Element], depth: usize, between: Gap) {
        let mut follows_speech = false;
        for &element in elements {
            match element {
                Element::Token(lexeme) if lexeme.token.is_trivia() => {
                    follows_speech &= lexeme.token == Token::Space;
                    self.token(lexeme, between, depth);
                }
                Element::Token(semicolon) => {
                    let stands_alone = matches!(self.last, Last::Nothing | Last::Opener);
                    self.token(semicolon, if stands_alone { between } else { Gap::None }, depth);
                }
                Element::Node(node) => {
                    let op = self.instruction(node);
                    let joins =
                        follows_speech && op == Some(Op::Break) && self.line_breaks_before(node.span()) < 2;
                    self.node(node, if joins { Gap::Space } else { between }, depth, depth);
                    follows_speech = op == Some(Op::DisplayText);
                }
            }
        }
    }

    /// `indent` is for a line break before the node, and `depth` is that of its statement.
    fn node(&mut self, node: Node, mut gap: Gap, indent: usize, depth: usize) {
        if is_skipped(node) {
            return self.skipped(node.span(), indent);
        }
        let elements = self.tree.elements(node);
        let opener =
            elements.iter().position(|element| has_block(node) && is_token(element, Token::opens_block));
        let (head, block) = elements.split_at(opener.unwrap_or(elements.len()));
        let is_spaced = is_spaced(node);
        let mut indent = indent;
        for (place, &element) in head.iter().enumerate() {
            let token = match element {
                Element::Token(lexeme) => Some(lexeme.token),
                Element::Node(_) => None,
            };
            if place > 0 && !token.is_some_and(Token::is_trivia) {
                (gap, indent) = match token {
                    Some(Token::Colon | Token::Semicolon) => (Gap::None, depth + 1),
                    Some(closer) if !is_spaced && closer.closes().is_some() => (Gap::WrapOrNone, depth),
                    Some(Token::CloseSquare) => (Gap::None, depth + 1),
                    Some(opener) if !is_spaced && opener.opens().is_some() => (Gap::None, depth + 1),
                    _ => (gap, depth + 1),
                };
            }
            match element {
                Element::Token(lexeme) if lexeme.token.is_trivia() => {
                    self.token(lexeme, gap, depth + 1);
                    continue;
                }
                Element::Token(lexeme) => self.token(lexeme, gap, indent),
                Element::Node(inner) => self.node(inner, gap, indent, depth),
            }
            gap = match (node, token) {
                (Node::Operand(_), _) => Gap::None,
                (_, Some(Token::OpenSquare)) if is_spaced => Gap::None,
                (Node::Expression(_), _) => Gap::WrapOrSpace,
                _ if is_spaced => Gap::Space,
                _ => Gap::WrapOrNone,
            };
        }
        if let [Element::Token(opener), inside @ ..] = block {
            self.token(*opener, if is_spaced { Gap::Space } else { Gap::None }, depth);
            self.block(*opener, inside, depth);
        }
    }

    /// `inside` ends with the closing bracket, unless the block is never closed.
    fn block(&mut self, opener: Lexeme, inside: &[Element], depth: usize) {
        self.last = Last::Opener;
        let (items, closer) = match inside {
            [items @ .., Element::Token(closer)] if closer.token.closes_block() => (items, *closer),
            _ => return self.items(inside, depth + 1, Gap::Line),
        };
        let is_short =
            !self.text[opener.span.to(closer.span).range()].contains('\n') && self.is_one_step(items);
        self.items(items, depth + 1, if is_short { Gap::Space } else { Gap::Line });
        let gap = match is_short {
            true if self.last == Last::Opener => Gap::None,
            true => Gap::Space,
            false => Gap::Line,
        };
        self.put(closer.span, gap, depth, false);
        self.last = Last::Code;
    }

    /// Whether these are at most one simple statement, and its `Break`.
    fn is_one_step(&self, items: &[Element]) -> bool {
        let mut nodes =
            items.iter().filter_map(|item| if let Element::Node(node) = item { Some(*node) } else { None });
        nodes.next().is_none_or(|first| !has_block(first))
            && nodes.next().is_none_or(|second| self.instruction(second) == Some(Op::Break))
            && nodes.next().is_none()
    }

    fn instruction(&self, node: Node) -> Option<Op> {
        let Node::Statement(Statement::Call(call)) = node else { return None };
        names::look_up(&self.text[call.name().range()])
    }

    fn token(&mut self, Lexeme { token, span }: Lexeme, gap: Gap, depth: usize) {
        match token {
            Token::Space => {}
            Token::Comment | Token::LineNumber => {
                let begins_line = self.last == Last::Nothing || self.line_breaks_before(span) > 0;
                self.put(span, if begins_line { Gap::Line } else { Gap::Space }, depth, true);
                self.last = Last::Note(begins_line);
            }
            _ => {
                self.put(span, gap, depth, gap == Gap::Line);
                self.last = Last::Code;
            }
        }
    }

    fn skipped(&mut self, span: Span, depth: usize) {
        // A part that is cut short by the end of the file takes the white space before that.
        let span = span.part(0..self.text[span.range()].trim_end_matches(is_space).len());
        if !span.range().is_empty() {
            self.put(span, self.as_written(span), depth, true);
            self.last = Last::Skipped;
        }
    }

    fn as_written(&self, span: Span) -> Gap {
        if self.end == span.start as usize { Gap::None } else { Gap::WrapOrSpace }
    }

    fn line_breaks_before(&self, span: Span) -> usize {
        self.text[self.end..span.start as usize].matches('\n').count()
    }

    fn put(&mut self, span: Span, gap: Gap, depth: usize, may_follow_blank_line: bool) {
        let breaks = self.line_breaks_before(span);
        let gap = match (self.last, gap) {
            (Last::Nothing, _) => Gap::None,
            (Last::Skipped, _) => self.as_written(span),
            (Last::Note(false), Gap::Line) => Gap::Line,
            (Last::Note(_), _) => Gap::WrapOrSpace,
            _ => gap,
        };
        let spacing = match (gap, breaks) {
            (Gap::None, _) | (Gap::WrapOrNone, 0) => String::new(),
            (Gap::Space, _) | (Gap::WrapOrSpace, 0) => " ".to_owned(),
            (_, 2..) if may_follow_blank_line && self.last != Last::Opener => {
                format!("\n\n{}", INDENT.repeat(depth))
            }
            _ => format!("\n{}", INDENT.repeat(depth)),
        };
        self.replace(self.end..span.start as usize, &spacing);
        self.end = span.end as usize;
    }

    fn replace(&mut self, range: Range<usize>, spacing: &str) {
        if self.text[range.clone()] != *spacing {
            self.edits.push(Edit { range, text: spacing.to_owned() });
        }
    }
}

fn is_token(element: &Element, is: fn(Token) -> bool) -> bool {
    matches!(element, Element::Token(lexeme) if is(lexeme.token))
}

fn is_skipped(node: Node) -> bool {
    match node {
        Node::Part(part) => matches!(part.content, Content::Skipped(_)),
        _ => matches!(node, Node::Skipped(_) | Node::Statement(Statement::Skipped(_))),
    }
}

fn has_block(node: Node) -> bool {
    match node {
        Node::Part(part) => matches!(part.content, Content::Block(_) | Content::Parts(_)),
        _ => matches!(node, Node::Statement(Statement::Compound(..))),
    }
}

/// Whether it is written with spaces, as in `Set #(a) = 1`, and unlike `Name:[a|b]`.
fn is_spaced(node: Node) -> bool {
    match node {
        Node::Statement(Statement::Compound(_, compound)) => compound.head().is_none(),
        _ => matches!(node, Node::Statement(Statement::Set(_)) | Node::Expression(_)),
    }
}
