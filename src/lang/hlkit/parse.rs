//! Parses each line by itself, so that one run reports every line with a mistake.

use lalrpop_util::lalrpop_mod;

use super::ast::Statement;
use super::lexer::{self, KEYWORDS, Token};
use crate::diagnostic::{Code, Diagnostic, Findings, quoted, suggest};
use crate::lang::space::is_space;
use crate::lang::strict::{ParseFailure, Spanned};
use crate::source::{FileId, Span};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/hlkit.rs"
);

/// Words for what the parser expected. The first row whose terminal it could have taken is used.
const EXPECTED: &[(&str, &str)] = &[
    ("var", "a statement"),
    ("decimal", "a value"),
    ("name", "a name"),
    ("number", "`number` or `string`"),
    ("compound", "`=`"),
    ("comparison", "a comparison, such as `=` or `<`"),
    (")", "`)`"),
    ("(", "`(`"),
    ("as", "`as`"),
    ("to", "`to`"),
    ("then", "`then`"),
];

pub fn parse<'t>(
    file: FileId,
    text: &'t str,
    findings: &mut Findings,
) -> Option<Vec<Spanned<Statement<'t>>>> {
    let (mut statements, mut offset) = (Vec::new(), 0);
    for line in text.split('\n') {
        if line.trim_start_matches(is_space).starts_with(|first| first != '~') {
            match parse_line(file, text, offset, line) {
                Ok(statement) => statements.push(statement),
                Err(error) => findings.push(error),
            }
        }
        offset += line.len() + 1;
    }
    (!findings.has_errors()).then_some(statements)
}

fn parse_line<'t>(
    file: FileId,
    text: &str,
    offset: usize,
    line: &'t str,
) -> Result<Spanned<Statement<'t>>, Diagnostic> {
    let tokens = lexer::tokens(file, offset, line)?;
    grammar::LineParser::new().parse(file, tokens.iter().copied()).map_err(|error| {
        let failure = ParseFailure::from(error);
        let wanted = failure.describe_expected(EXPECTED).unwrap_or("the end of the line");
        let (start, _, end) = failure.found.unwrap_or(tokens[tokens.len() - 1]);
        let found = quoted(&text[start..end]);
        let message = match failure.found {
            Some(_) => format!("expected {wanted}, but found {found}"),
            None => format!("expected {wanted} after {found}"),
        };
        Diagnostic::new(Code::Syntax, Span::new(file, start, end), message).help_if(advice(&tokens, &failure))
    })
}

fn advice(tokens: &[(usize, Token<'_>, usize)], failure: &ParseFailure<Token<'_>>) -> Option<String> {
    let keyword_like = |word| {
        let keyword = suggest::closest(word, KEYWORDS.iter().copied())?;
        let case = if keyword.eq_ignore_ascii_case(word) { " Keywords are in lower case." } else { "" };
        Some(suggest::did_you_mean(keyword) + case)
    };
    match (tokens[0].1, failure.found.map(|(_, token, _)| token)) {
        (Token::Keyword("else"), Some(Token::Keyword("if"))) => Some("write `elseif` as one word".to_owned()),
        (Token::Name("end"), Some(Token::Keyword("if"))) => Some("write `endif` as one word".to_owned()),
        (Token::Name(first), _) if failure.expected.iter().any(|name| name == "compound") => {
            keyword_like(first)
        }
        (_, Some(Token::Equals)) if failure.describe_expected(EXPECTED) == Some("a value") => {
            Some("a single `=` both assigns and compares".to_owned())
        }
        (_, Some(Token::Name(word))) => keyword_like(word),
        _ => None,
    }
}
