//! What could be typed at a place.

use std::borrow::Cow;
use std::ops::Range;

use aacs_core::game::EMOTIONS;
use aacs_core::instructions::{
    Op, Parameter, ParameterRole, ParameterType, Presence, Preset, SPECIAL_FRAMES,
};
use aacs_core::speech::{Color, is_name_character};
use aacs_core::story::ContainerKind;
use rustc_hash::FxHashSet;

use super::case::{Case, File};
use super::cursor::Cursor;
use super::index::NameKind;
use super::signature;
use crate::lang::aacs::syntax::calls::{Callee, Holder};
use crate::lang::aacs::syntax::forms::{Context, EMOTION, FieldForm, PartKind};
use crate::lang::aacs::syntax::lexer::Token;
use crate::lang::aacs::syntax::names::OTHER_BEGINNINGS;

/// A longer list is cut, and the editor asks again as the word grows.
const MOST_COMPLETIONS: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Instruction,
    Keyword,
    Variable,
    Name,
    Asset,
    Value,
}

pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// What takes the place of the typed text.
    pub text: String,
    pub detail: Option<String>,
    /// In Markdown.
    pub documentation: Option<String>,
}

#[derive(Default)]
pub struct Completions {
    /// What has been typed of it so far.
    pub range: Range<usize>,
    pub items: Vec<Completion>,
    pub is_cut: bool,
}

struct Offers<'a> {
    case: &'a Case,
    /// In lower case.
    typed: String,
    /// The name at the cursor, which is no reason to offer itself.
    own: (&'a File, usize),
    seen: FxHashSet<Cow<'a, str>>,
    list: Completions,
}

pub fn complete(case: &Case, file: &File, offset: usize) -> Completions {
    let text = file.text();
    let cursor = Cursor::at(text, offset);
    let word = text[..offset].trim_end_matches(is_name_character).len();
    let mut offers = Offers {
        case,
        typed: String::new(),
        own: (file, offset),
        seen: FxHashSet::default(),
        list: Completions::default(),
    };
    let (parameter, string) = (cursor.parameter(), cursor.string_start());
    offers.start_at(word);
    if cursor.is_in_comment() {
        return offers.list;
    } else if text[..word].ends_with("#(") {
        let rest = text[offset..].trim_start_matches(is_name_character);
        offers.variables("", if rest.starts_with(')') { "" } else { ")" });
    } else if text[..word].ends_with('#') {
        offers.variables("(", ")");
        if string.is_some() {
            Color::NAMES
                .into_iter()
                .for_each(|(name, _)| _ = offers.add(name, CompletionKind::Value, "", ""));
        }
    } else if let Some(parameter) = parameter {
        let line = text[offset..].split('\n').next().unwrap_or_default();
        offers.start_at(string.unwrap_or(word));
        offers.values(parameter, &cursor, line, if string.is_some() { "" } else { "\"" });
    } else if string.is_none() {
        // The word that is being typed is the last token.
        let previous = cursor.tokens.map(|tokens| tokens[usize::from(word < offset)].token);
        offers.words(previous.unwrap_or(Token::Semicolon), &cursor);
    }
    offers.list
}

impl<'a> Offers<'a> {
    fn start_at(&mut self, start: usize) {
        let (file, end) = self.own;
        self.typed = file.text()[start..end].to_lowercase();
        self.list.range = start..end;
    }

    /// Adds it, between these marks, if it holds the typed letters in their order.
    fn add(
        &mut self,
        label: impl Into<Cow<'a, str>>,
        kind: CompletionKind,
        open: &str,
        close: &str,
    ) -> Option<&mut Completion> {
        let label = label.into();
        if !self.seen.insert(label.clone()) {
            return None;
        }
        let mut letters = label.chars().flat_map(char::to_lowercase);
        if !self.typed.chars().all(|typed| letters.any(|letter| letter == typed)) {
            return None;
        }
        self.list.is_cut = self.list.items.len() == MOST_COMPLETIONS;
        if self.list.is_cut {
            return None;
        }
        let text = format!("{open}{label}{close}");
        self.list.items.push(Completion {
            label: label.into(),
            kind,
            text,
            detail: None,
            documentation: None,
        });
        self.list.items.last_mut()
    }

    fn names(&mut self, kind: NameKind, only_defined: bool, open: &str, close: &str) {
        let (own, offset) = self.own;
        let shown = if kind == NameKind::Variable { CompletionKind::Variable } else { CompletionKind::Name };
        for (file, mention, name) in self.case.mentions(kind) {
            let is_typed =
                std::ptr::eq(&**file, own) && (mention.range.start..=mention.range.end).contains(&offset);
            if !is_typed && (mention.defines || !only_defined) && !name.contains('\n') {
                self.add(name, shown, open, close);
            }
        }
    }

    fn variables(&mut self, open: &str, close: &str) {
        self.names(NameKind::Variable, false, open, close);
    }

    fn constants(&mut self, values: &[&'static str], quote: &str) {
        values.iter().for_each(|&value| _ = self.add(value, CompletionKind::Value, quote, quote));
    }

    /// `quote` is empty inside a string.
    fn values(&mut self, parameter: Parameter, cursor: &Cursor, line: &str, quote: &str) {
        let queries = cursor.asset_queries(line);
        let found = Vec::from_iter(queries.iter().flat_map(|query| self.case.assets(query)));
        let has_files = !found.is_empty();
        for name in found.into_iter().filter_map(|asset| asset.names.into_iter().next()) {
            self.add(name, CompletionKind::Asset, quote, quote);
        }
        match NameKind::of(parameter.role) {
            // A name with no file is most likely a mistake.
            Some(NameKind::Asset(_) | NameKind::Emote) if has_files => {}
            Some(NameKind::Container(kind))
                if matches!(cursor.call.as_ref().map(|call| call.callee), Some(Callee::Container(_))) =>
            {
                let defined =
                    self.case.mentions(NameKind::Container(kind)).filter(|(_, mention, _)| mention.defines);
                self.seen.extend(defined.map(|(.., name)| name.into()));
                self.names(NameKind::Container(kind), false, quote, quote);
                self.constants(if kind == ContainerKind::Frame { &SPECIAL_FRAMES } else { &[] }, quote);
            }
            Some(kind) => self.names(kind, matches!(kind, NameKind::Container(_)), quote, quote),
            None => {}
        }
        match (parameter.role, parameter.presence) {
            _ if parameter.role == ParameterRole::Emotion || parameter.name == EMOTION.name => {
                self.constants(&EMOTIONS, quote)
            }
            (ParameterRole::ItemMode, _) => {
                for (mode, meaning) in [("0", "evidence or a profile"), ("1", "evidence"), ("2", "a profile")]
                {
                    if let Some(added) = self.add(mode, CompletionKind::Value, "", "") {
                        added.detail = Some(meaning.to_owned());
                    }
                }
            }
            (_, Presence::Default(Preset::Text(text))) => self.constants(&[text], quote),
            _ if parameter.ty == ParameterType::Boolean => self.constants(&["true", "false"], ""),
            _ => {}
        }
        if !quote.is_empty() && parameter.role != ParameterRole::VariableName {
            self.seen.clear();
            self.variables("#(", ")");
        }
    }

    /// Outside any value of a call.
    fn words(&mut self, previous: Token, cursor: &Cursor) {
        let is_slot = cursor
            .call
            .as_ref()
            .is_some_and(|call| matches!(call.callee.field(call.index), Some(FieldForm::Slot)));
        let [_, _, earlier] =
            cursor.tokens.map_or([Token::End; 3], |tokens| tokens.map(|lexeme| lexeme.token));
        let before_previous =
            if self.typed.is_empty() { cursor.tokens.map(|tokens| tokens[1].token) } else { Some(earlier) };
        let is_comparison = matches!(previous, Token::Less | Token::Greater)
            && before_previous.is_some_and(Token::is_operand);
        match previous {
            Token::Loop => self.keywords(&["While", "For"]),
            Token::Else => self.keywords(&["If"]),
            Token::Set | Token::Colon => self.variables("#(", ")"),
            Token::Less | Token::Greater if !is_comparison => self.beginnings(cursor.holder),
            _ if previous.is_operator() || matches!(previous, Token::If | Token::While | Token::For) => {
                self.variables("#(", ")");
                self.constants(&["True", "False", "Null"], "");
            }
            _ if is_slot => self.instructions(),
            _ if cursor.call.is_none() => self.beginnings(cursor.holder),
            _ => {}
        }
    }

    fn beginnings(&mut self, holder: Holder) {
        if holder == Holder::Context(Context::Block) {
            self.keywords(&OTHER_BEGINNINGS);
            self.keywords(&["Frame"]);
            return self.instructions();
        }
        let fits = |kind: PartKind| match (kind, holder) {
            (PartKind::Entry(form), Holder::Section(section)) => form.section == section,
            (_, Holder::Context(context)) => kind.belongs_in(context),
            _ => false,
        };
        self.keywords(&Vec::from_iter(
            PartKind::all().filter(|&(_, kind)| fits(kind)).map(|(label, _)| label),
        ));
    }

    fn keywords(&mut self, words: &[&'static str]) {
        words.iter().for_each(|&word| _ = self.add(word, CompletionKind::Keyword, "", ""));
    }

    fn instructions(&mut self) {
        for op in Op::all() {
            let row = op.describe();
            for &name in [&row.name].into_iter().chain(row.aliases) {
                if let Some(added) = self.add(name, CompletionKind::Instruction, "", "") {
                    let described = signature::describe(row.name, Callee::Instruction(op, 0));
                    (added.detail, added.documentation) = (Some(described.label), described.summary);
                }
            }
        }
    }
}
