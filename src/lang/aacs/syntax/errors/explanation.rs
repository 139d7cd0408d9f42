//! What is said about one mistake.

use std::cmp::Ordering;

use crate::diagnostic::suggest::did_you_mean;
use crate::diagnostic::{Code, Fix};
use crate::lang::aacs::syntax::token::Token;
use crate::source::Span;

pub struct Explanation {
    pub code: Code,
    pub span: Span,
    /// The start of a sentence, which goes on with what is skipped.
    pub problem: String,
    pub label: Option<String>,
    pub help: Option<String>,
    pub fix: Option<Fix>,
    pub cascade: Cascade,
}

/// How a mistake may cause later errors, or be caused by an earlier one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cascade {
    None,
    /// It may have lost an opening bracket, whose closing one will then seem stray.
    LostOpener,
    /// It may have taken the closing bracket of the block around it.
    TookCloser,
    /// It ends early, and the rest of it will seem to be another mistake.
    CutShort,
    /// It is a closing bracket with nothing to close.
    StrayCloser,
    /// It would be right one block further in or out.
    Displaced,
}

impl Explanation {
    pub fn new(code: Code, span: Span, problem: impl Into<String>) -> Explanation {
        Explanation {
            code,
            span,
            problem: problem.into(),
            label: None,
            help: None,
            fix: None,
            cascade: Cascade::None,
        }
    }

    pub fn label(self, label: impl Into<String>) -> Explanation {
        Explanation { label: Some(label.into()), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Explanation {
        Explanation { help: Some(help.into()), ..self }
    }

    /// Lets an editor write `text` in place of `span`.
    pub fn fix(self, span: Span, text: &str) -> Explanation {
        Explanation { fix: Some(Fix::Replace(span, text.to_owned())), ..self }
    }

    /// Asks "did you mean" about the marked place, in place of any other help.
    pub fn meant(self, meant: Option<&str>) -> Explanation {
        let (Some(meant), span) = (meant, self.span) else { return self };
        self.help(did_you_mean(meant)).fix(span, meant)
    }

    pub fn cascade(self, cascade: Cascade) -> Explanation {
        Explanation { cascade, ..self }
    }
}

impl Cascade {
    /// What follows from losing the brackets in `text` to a string or a comment.
    pub fn of_lost_brackets(text: &str) -> Cascade {
        let count = |is: fn(Token) -> bool| {
            text.chars().filter_map(Token::punctuation).filter(|&token| is(token)).count()
        };
        match count(Token::opens_block).cmp(&count(Token::closes_block)) {
            Ordering::Less => Cascade::TookCloser,
            Ordering::Equal => Cascade::None,
            Ordering::Greater => Cascade::LostOpener,
        }
    }
}
