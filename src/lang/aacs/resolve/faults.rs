//! Words for text that the grammar could not read.

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::aacs::syntax::ast::Skip;

impl Resolver<'_> {
    pub(super) fn malformed(&mut self, skip: Skip) {
        let message = format!("this is not well-formed, so {}", self.is_skipped(skip.span));
        self.skip(skip.span, Diagnostic::new(Code::Malformed, skip.span, message));
    }
}

pub(super) fn is_else_if(word: &str) -> bool {
    ["ElseIf", "Elif", "Elsif"].iter().any(|spelling| spelling.eq_ignore_ascii_case(word))
}

pub(super) fn closing(bracket: &str) -> char {
    match bracket {
        "(" => ')',
        "[" => ']',
        "{" => '}',
        _ => '>',
    }
}
