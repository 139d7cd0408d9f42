//! The names in text that already has a finding. It may have defined, set or played any of them,
//! so no lint reports one of them as missing or unused.

use aacs_core::instructions::Question;
use rustc_hash::FxHashSet;

use super::speech::inserted_variables;
use crate::diagnostic::characters::is_invisible;
use crate::lang::aacs::project::Project;
use crate::lang::aacs::syntax::lexer::{Lexer, Token};
use crate::lang::aacs::syntax::names::look_up;
use crate::source::{Sources, Span};

#[derive(Default)]
pub struct SkippedText<'a> {
    /// Strings, words, numbers, and the variables that may be set.
    names: FxHashSet<&'a str>,
    /// The variables that are malformed by an invisible character, without it.
    cleaned_variables: FxHashSet<String>,
    read_variables: FxHashSet<&'a str>,
    /// An `@Include` was skipped, and its file could hold anything.
    all: bool,
}

impl<'a> SkippedText<'a> {
    pub fn new(project: &Project, sources: &'a Sources) -> SkippedText<'a> {
        let mut skipped = SkippedText::default();
        project.units().flat_map(|(_, unit)| &unit.faulty).for_each(|&span| skipped.add(span, sources));
        skipped
    }

    pub fn may_define(&self, name: &str) -> bool {
        self.all || self.names.contains(name) || self.cleaned_variables.contains(name)
    }

    pub fn may_read(&self, variable: &str) -> bool {
        self.read_variables.contains(variable)
    }

    fn add(&mut self, span: Span, sources: &'a Sources) {
        use Token::*;
        let text = sources.text(span);
        self.read_variables.extend(inserted_variables(text).map(|(name, _)| name));
        let variables = text.split("#(").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        self.cleaned_variables.extend(
            variables.filter(|name| name.contains(is_invisible)).map(|name| name.replace(is_invisible, "")),
        );
        // After a lost quote, the lexer takes the strings for code and the code for strings.
        self.names.extend(text.split(['"', '“', '”', '\'']));
        let mut previous = Semicolon;
        for lexeme in Lexer::new(span.file, &sources.file(span.file).text, span.start).until(span.end) {
            let written = sources.text(lexeme.span);
            let is_read = previous.is_operator() && previous != Less
                || matches!(previous, If | While | For | Bar | OpenSquare);
            match lexeme.token {
                Include => self.all = true,
                Junk if written == "@" => self.all = true,
                Variable if !is_read => self.names.extend([&written[2..written.len() - 1]]),
                Text | OpenText if lexeme.token == OpenText || written.contains(['|', '[', ']', ';']) => {
                    self.names.extend(written.split(|character| "\"“”|[](){}<>;".contains(character)));
                }
                token if token.is_word() || token == Number => {
                    self.all |=
                        written == "Include" && previous != Word || written == "include" && previous == Junk;
                    self.names.insert(written);
                    let question = look_up(written).and_then(|op| op.describe().question());
                    self.names.extend(question.map_or(&[][..], Question::variables));
                }
                _ => {}
            }
            previous = lexeme.token;
        }
    }
}
