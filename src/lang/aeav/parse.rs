//! From text to statements. It stops at the first mistake, since nothing marks where to go on.

use lalrpop_util::lalrpop_mod;

use super::ast::Statement;
use super::lexer::{self, KEYWORDS, SpannedToken, Token};
use super::lists;
use crate::diagnostic::{Code, Diagnostic, quoted, suggest};
use crate::lang::strict::{ParseFailure, Spanned};
use crate::source::{FileId, Span};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/aeav.rs"
);

/// Words for what the parser expected. The first row whose terminal it could have taken is used.
const EXPECTED: &[(&str, &str)] = &[
    ("out", "a statement"),
    ("number", "a value"),
    ("[name]", "a variable"),
    ("name", "a function's name"),
    ("test", "one of `=`, `<`, `>`, `!` and `&`"),
];

pub fn parse(file: FileId, text: &str) -> Result<Vec<Spanned<Statement<'_>>>, Diagnostic> {
    let tokens = lists::mark(&lexer::tokens(file, text)?);
    grammar::ProgramParser::new().parse(file, tokens.iter().copied()).map_err(|error| {
        let failure = ParseFailure::from(error);
        let before = &tokens
            [..failure.found.map_or(tokens.len(), |(at, ..)| tokens.partition_point(|token| token.0 < at))];
        let at = |&(start, _, end): &SpannedToken<'_>| (Span::new(file, start, end), &text[start..end]);
        match (failure.describe_expected(EXPECTED), failure.found, before.last()) {
            // Only `=` or `is` could have come.
            (None, _, Some(word)) => not_a_statement(at(word), &tokens),
            (Some(wanted), None, Some(last)) => {
                let (span, last) = at(last);
                Diagnostic::new(Code::Syntax, span, format!("expected {wanted} after {}", quoted(last)))
            }
            (wanted, found, _) => {
                let (span, found) = at(&found.expect("an empty program parses"));
                let message =
                    format!("expected {}, but found {}", wanted.unwrap_or("a statement"), quoted(found));
                let is_keyword = KEYWORDS.iter().any(|(keyword, _)| *keyword == found);
                let help = is_keyword.then(|| format!("`{found}` is a keyword, so it cannot be a name"));
                Diagnostic::new(Code::Syntax, span, message)
                    .help_if(help.filter(|_| wanted != Some("a statement")))
            }
        }
    })
}

fn not_a_statement((span, word): (Span, &str), tokens: &[SpannedToken<'_>]) -> Diagnostic {
    let functions = tokens.windows(2).filter_map(|pair| match pair {
        [(_, Token::New, _), (_, Token::Name(name), _)] => Some(*name),
        _ => None,
    });
    let help = match suggest::closest(word, functions.chain(KEYWORDS.iter().map(|(keyword, _)| *keyword))) {
        _ if word.starts_with('(') => "a remark needs more than one word".to_owned(),
        Some(meant) => suggest::did_you_mean(meant),
        None => "define a function with `new`, or assign with `=`".to_owned(),
    };
    let message = format!("{} is not a statement or a function, and no `=` follows it", quoted(word));
    Diagnostic::new(Code::Syntax, span, message).help(help)
}
