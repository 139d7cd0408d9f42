//! Where a file mentions each name.

use std::ops::Range;

use aacs_core::instructions::{AssetKind, Effect, Parameter, ParameterRole};
use aacs_core::speech::{self, SpeechCode};
use aacs_core::story::ContainerKind;
use toml::de::DeTable;

use crate::lang::aacs::syntax::calls::{self, Callee, LooseCall, Visitor};
use crate::lang::aacs::syntax::lexer::{self, Lexeme, Token};
use crate::source::{FileId, Span};

/// What a name is the name of. Names of different kinds never clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Variable,
    Container(ContainerKind),
    Item,
    TaskList,
    Position,
    Speaker,
    Asset(AssetKind),
    Emote,
    Include,
}

impl NameKind {
    pub fn of(role: ParameterRole) -> Option<NameKind> {
        Some(match role {
            ParameterRole::Plays(kind, _) | ParameterRole::Names(kind) => NameKind::Container(kind),
            ParameterRole::VariableName => NameKind::Variable,
            ParameterRole::Item(_) => NameKind::Item,
            ParameterRole::TaskList => NameKind::TaskList,
            ParameterRole::Position => NameKind::Position,
            ParameterRole::Speaker => NameKind::Speaker,
            ParameterRole::Asset(kind) => NameKind::Asset(kind),
            ParameterRole::Emote => NameKind::Emote,
            _ => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub kind: NameKind,
    /// The name alone, without quotes or `#( )`.
    pub range: Range<usize>,
    pub defines: bool,
    /// Whether it has no quotes, where most names would need them.
    pub is_bare: bool,
}

#[derive(Default)]
pub struct Index {
    /// In written order.
    pub mentions: Vec<Mention>,
    /// Each variable's name that is an argument, and the kind of name that it then holds.
    pub variables_as_names: Vec<(Range<usize>, NameKind)>,
    pub values: Vec<VariableValue>,
    /// The names of two variables, where one is set to the other or compared with it.
    pub copies: Vec<[Range<usize>; 2]>,
}

/// A literal that a variable is set to, or compared with.
pub struct VariableValue {
    pub variable: Range<usize>,
    /// Without its quotes.
    pub range: Range<usize>,
    /// Whether it is a string, and all of the value.
    pub is_whole_string: bool,
}

impl Index {
    pub fn of_script(text: &str) -> Index {
        let mut indexer = Indexer { text, index: Index::default(), target: None };
        calls::scan(FileId::default(), text, &mut indexer);
        indexer.index.mentions.sort_by_key(|mention| mention.range.start);
        indexer.index
    }

    /// The items of a `case.toml`, and the investigations that it has captions for.
    pub fn of_settings(text: &str) -> Index {
        let (table, _) = DeTable::parse_recoverable(text);
        let value = |key: &str| table.get_ref().get(key).map(|value| value.get_ref());
        let items = ["evidence", "profiles"].into_iter().filter_map(|key| value(key)?.as_array()).flatten();
        let items = items.map(|item| (NameKind::Item, item.get_ref().get("name").unwrap_or(item).span()));
        let rooms = value("points").and_then(|points| points.as_table()).into_iter().flatten();
        let rooms = rooms.map(|(id, _)| (NameKind::Container(ContainerKind::Investigation), id.span()));
        let mention = |(kind, range): (NameKind, Range<usize>)| {
            let is_bare = !text.get(range.clone())?.starts_with(['"', '\'']);
            let range = if is_bare { range } else { range.start + 1..range.end - 1 };
            text.get(range.clone()).map(|_| Mention { kind, range, defines: kind == NameKind::Item, is_bare })
        };
        Index { mentions: items.chain(rooms).filter_map(mention).collect(), ..Index::default() }
    }
}

struct Indexer<'t> {
    text: &'t str,
    index: Index,
    /// The variable of the last `Set`.
    target: Option<Range<usize>>,
}

/// The inside of a closed string, or all of a bare word or number.
pub fn literal_range(text: &str, Lexeme { token, span }: Lexeme) -> Option<Range<usize>> {
    let range = span.range();
    if token != Token::Text {
        return (token == Token::Number || token.is_word()).then_some(range);
    }
    let mut quotes = text[range.clone()].chars().map(char::len_utf8);
    Some(range.start + quotes.next()?..range.end - quotes.next_back()?)
}

fn variable_name(span: Span) -> Range<usize> {
    span.start as usize + "#(".len()..span.end as usize - ")".len()
}

/// The speech codes in a string, each with its bytes.
pub fn codes_in(text: &str, string: Span) -> impl Iterator<Item = (SpeechCode<'_>, Span)> {
    let written = &text[string.range()];
    memchr::memchr2_iter(b'#', b'\\', written.as_bytes()).filter_map(move |at| {
        speech::code_at(&written[at..]).map(|(code, length)| (code, string.part(at..at + length)))
    })
}

impl Indexer<'_> {
    fn variable(&mut self, span: Span, defines: bool) {
        let range = variable_name(span);
        self.index.mentions.push(Mention { kind: NameKind::Variable, range, defines, is_bare: false });
    }

    /// Notes the two sides of a `=` or a `!=`.
    fn pair(&mut self, left: Lexeme, right: Lexeme) {
        let (variable, other) = if left.token == Token::Variable { (left, right) } else { (right, left) };
        if variable.token != Token::Variable {
            return;
        }
        let variable = variable_name(variable.span);
        if other.token == Token::Variable {
            self.index.copies.push([variable, variable_name(other.span)]);
        } else if let Some(range) = literal_range(self.text, other) {
            self.index.values.push(VariableValue {
                variable,
                range,
                is_whole_string: other.token == Token::Text,
            });
        }
    }

    fn variables_in(&mut self, string: Span) {
        for (code, span) in codes_in(self.text, string) {
            if let SpeechCode::Variable(_) = code {
                self.variable(span, false);
            }
        }
    }

    fn argument(&mut self, callee: Callee, parameter: Parameter, argument: Lexeme) {
        if parameter.role == ParameterRole::Speech && argument.token == Token::Text {
            self.variables_in(argument.span);
        }
        let Some(kind) = NameKind::of(parameter.role) else { return };
        if argument.token == Token::Variable {
            return self.index.variables_as_names.push((variable_name(argument.span), kind));
        }
        let defines = match (callee, kind) {
            (Callee::Container(_), _) | (_, NameKind::Variable) => true,
            (Callee::Instruction(op, _), NameKind::Item) => op.describe().has(Effect::AddsItem),
            (Callee::Instruction(op, _), NameKind::TaskList) => op.describe().has(Effect::MakesTasks),
            _ => false,
        };
        let range = literal_range(self.text, argument).filter(|range| !range.is_empty());
        let is_bare = argument.token != Token::Text;
        self.index.mentions.extend(range.map(|range| Mention { kind, range, defines, is_bare }));
    }
}

impl Visitor for Indexer<'_> {
    fn token(&mut self, lexeme: Lexeme, [previous, earlier]: [Lexeme; 2], is_argument: bool) {
        if matches!(previous.token, Token::Equal | Token::NotEqual) {
            self.pair(earlier, lexeme);
        }
        match lexeme.token {
            Token::Variable if previous.token == Token::Set => {
                self.target = Some(variable_name(lexeme.span));
                self.variable(lexeme.span, true);
            }
            // A `:` comes before a loop's counter.
            Token::Variable => self.variable(lexeme.span, previous.token == Token::Colon),
            // It may be spoken later, through a variable.
            Token::Text if !is_argument => self.variables_in(lexeme.span),
            Token::Plus | Token::Minus => {
                let assigned = self
                    .index
                    .values
                    .last_mut()
                    .filter(|value| Some(&value.variable) == self.target.as_ref());
                if let Some(value) =
                    assigned.filter(|value| previous.span.range().contains(&value.range.start))
                {
                    value.is_whole_string = false;
                }
            }
            Token::Include => {
                let written = &self.text[lexeme.span.range()];
                let Some((path, _)) = lexer::split_include(written) else { return };
                let end = lexeme.span.end as usize - written.chars().next_back().map_or(0, char::len_utf8);
                let range = end - path.len()..end;
                self.index.mentions.push(Mention {
                    kind: NameKind::Include,
                    range,
                    defines: false,
                    is_bare: false,
                });
            }
            _ => {}
        }
    }

    fn call(&mut self, call: &LooseCall) {
        for (index, argument) in call.arguments.iter().enumerate() {
            if let (Some(parameter), Some(argument)) = (call.callee.parameter(index), argument) {
                self.argument(call.callee, parameter, *argument);
            }
        }
    }
}
