//! The lossless view of a file, for tools that must not drop a byte of it: each node is a row of
//! child nodes and tokens, and white space, comments and skipped text are tokens too.
//!
//! A build needs only the typed nodes, so the tokens are listed when they are first asked for.

use std::cell::OnceCell;

use super::ast::{Block, Call, Compound, Content, Expression, Field, Operand, Part, Skip, Statement};
use super::lexer::{Lexeme, Lexer};
use super::notes::{FragmentInclude, ParseNotes};
use super::token::Token;
use crate::source::{FileId, Span};

pub struct Tree<'t> {
    pub(super) root: Content,
    pub(super) notes: ParseNotes,
    pub file: FileId,
    text: &'t str,
    /// Every token and where it starts. Each ends where the next begins.
    tokens: OnceCell<Vec<(Token, u32)>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    /// Its `;` is a token of the node around it.
    Statement(&'a Statement),
    Part(&'a Part),
    Call(&'a Call),
    Expression(&'a Expression),
    Operand(Operand),
    Skipped(&'a Skip),
}

#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Lexeme),
}

impl<'t> Tree<'t> {
    pub(super) fn new(file: FileId, text: &'t str, root: Content, notes: ParseNotes) -> Tree<'t> {
        Tree { root, notes, file, text, tokens: OnceCell::new() }
    }

    /// The deepest nesting of blocks.
    pub fn depth(&self) -> usize {
        self.notes.depth
    }

    pub fn fragment_includes(&self) -> &[FragmentInclude] {
        &self.notes.fragment_includes
    }

    /// What the top level of the file consists of, in written order.
    pub fn top_level(&self) -> Vec<Element<'_>> {
        self.interleave(Span::new(self.file, 0, self.text.len()), self.nodes())
    }

    /// The statements or parts at the top level.
    pub fn nodes(&self) -> Vec<Node<'_>> {
        Node::all_in(&self.root)
    }

    /// What a node consists of, in written order.
    pub fn elements<'a>(&self, node: Node<'a>) -> Vec<Element<'a>> {
        self.interleave(node.span(), node.children())
    }

    /// A node exactly as it was written.
    pub fn print(&self, node: Node) -> String {
        self.print_elements(&self.elements(node))
    }

    pub fn print_elements(&self, elements: &[Element]) -> String {
        let mut printed = String::new();
        for element in elements {
            match *element {
                Element::Node(node) => printed += &self.print(node),
                Element::Token(lexeme) => printed += &self.text[lexeme.span.range()],
            }
        }
        printed
    }

    /// The children of the node at `span`, with the tokens around and between them.
    fn interleave<'a>(&self, span: Span, children: Vec<Node<'a>>) -> Vec<Element<'a>> {
        let (mut elements, mut at) = (Vec::new(), span.start);
        for child in children {
            elements.extend(self.tokens(at, child.span().start).map(Element::Token));
            elements.push(Element::Node(child));
            at = child.span().end;
        }
        elements.extend(self.tokens(at, span.end).map(Element::Token));
        elements
    }

    /// The tokens that start in `start..end`.
    fn tokens(&self, start: u32, end: u32) -> impl Iterator<Item = Lexeme> {
        let tokens = self.tokens.get_or_init(|| {
            let lexemes = Lexer::new(self.file, self.text, 0).with_trivia();
            let starts = lexemes.map(|lexeme| (lexeme.token, lexeme.span.start));
            starts.chain([(Token::End, self.text.len() as u32)]).collect()
        });
        let pairs = tokens[tokens.partition_point(|&(_, at)| at < start)..].array_windows();
        let lexemes = pairs
            .map(|&[(token, start), (_, end)]| Lexeme { token, span: Span { file: self.file, start, end } });
        lexemes.take_while(move |lexeme| lexeme.span.start < end)
    }
}

impl<'a> Node<'a> {
    pub fn span(self) -> Span {
        match self {
            Node::Statement(statement) => statement.span(),
            Node::Expression(expression) => expression.span(),
            Node::Part(&Part { span, .. })
            | Node::Call(&Call { span, .. })
            | Node::Operand(Operand { span, .. })
            | Node::Skipped(&Skip { span, .. }) => span,
        }
    }

    pub fn children(self) -> Vec<Node<'a>> {
        let statements = |block: &'a Block| block.iter().map(Node::Statement);
        match self {
            Node::Statement(Statement::Set(set)) => {
                vec![Node::Operand(set.target), Node::Expression(&set.value)]
            }
            Node::Statement(Statement::Call(call)) => vec![Node::Call(call)],
            Node::Statement(Statement::Skipped(skip)) => vec![Node::Skipped(skip)],
            Node::Statement(Statement::Compound(_, compound)) => match &**compound {
                Compound::If(condition, block)
                | Compound::ElseIf(condition, block)
                | Compound::While(condition, block) => {
                    [Node::Expression(condition)].into_iter().chain(statements(block)).collect()
                }
                Compound::Else(block) => statements(block).collect(),
                Compound::For(count, counter, block) => {
                    [*count, *counter].map(Node::Operand).into_iter().chain(statements(block)).collect()
                }
                Compound::Frame(head, block) => {
                    [Node::Call(head)].into_iter().chain(statements(block)).collect()
                }
                Compound::CrossExamination(head, parts)
                | Compound::MoodMatrix(head, parts)
                | Compound::Investigation(head, parts) => {
                    [Node::Call(head)].into_iter().chain(parts.iter().map(Node::Part)).collect()
                }
            },
            Node::Part(part) => Node::all_in(&part.content),
            Node::Call(call) => call.arguments.iter().copied().map(Node::Operand).collect(),
            Node::Expression(expression) => expression.operands().map(Node::Operand).collect(),
            Node::Statement(Statement::Include(_)) | Node::Operand(_) | Node::Skipped(_) => Vec::new(),
        }
    }

    fn all_in(content: &Content) -> Vec<Node<'_>> {
        match content {
            Content::Block(block) => block.iter().map(Node::Statement).collect(),
            Content::Parts(parts) => parts.iter().map(Node::Part).collect(),
            Content::Fields(fields) => fields.iter().map(Node::of_field).collect(),
            Content::Include => Vec::new(),
            Content::Skipped(skip) => vec![Node::Skipped(skip)],
        }
    }

    fn of_field(field: &Field) -> Node<'_> {
        match field {
            Field::Value(value) => Node::Operand(*value),
            Field::Instruction(statement) => Node::Statement(statement),
        }
    }
}
