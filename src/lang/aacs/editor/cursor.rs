//! What is being typed at a place, judged by the text before it alone.

use std::ops::Range;

use aacs_core::instructions::{AssetKind, Parameter, ParameterRole};
use aacs_core::story::ItemKind;

use super::index::literal_range;
use crate::assets::{Kind, Query};
use crate::lang::aacs::asset_uses::{CENTER, file_kind};
use crate::lang::aacs::syntax::calls::{self, Callee, Holder, LooseCall, Visitor};
use crate::lang::aacs::syntax::forms::Context;
use crate::lang::aacs::syntax::lexer::{Lexeme, Lexer, Token};
use crate::source::FileId;

pub struct Cursor<'t> {
    /// The text before the cursor.
    text: &'t str,
    pub holder: Holder,
    /// The innermost call that the cursor is in.
    pub call: Option<OpenCall>,
    /// The last token, and the two before it.
    pub tokens: Option<[Lexeme; 3]>,
    /// Each position with a character who was put there, in written order.
    entrances: Vec<(&'t str, &'t str)>,
}

pub struct OpenCall {
    pub name: Range<usize>,
    pub callee: Callee,
    /// That of the argument at the cursor.
    pub index: usize,
}

impl<'t> Cursor<'t> {
    pub fn at(text: &'t str, offset: usize) -> Cursor<'t> {
        let text = &text[..offset];
        let holder = Holder::Context(Context::Block);
        let mut cursor = Cursor { text, holder, call: None, tokens: None, entrances: Vec::new() };
        cursor.holder = calls::scan(FileId::default(), text, &mut cursor);
        cursor
    }

    pub fn parameter(&self) -> Option<Parameter> {
        self.call.as_ref().and_then(|call| call.callee.parameter(call.index))
    }

    /// Where the text starts of the string that the cursor is in.
    pub fn string_start(&self) -> Option<usize> {
        let [last, ..] = self.tokens.filter(|[last, ..]| last.token == Token::OpenText)?;
        Some(last.span.start as usize + self.text[last.span.range()].chars().next()?.len_utf8())
    }

    pub fn is_in_comment(&self) -> bool {
        let after_code = self.tokens.map_or(0, |[last, ..]| last.span.end);
        let last = Lexer::new(FileId::default(), self.text, after_code).with_trivia().last();
        last.is_some_and(|last| last.token == Token::Comment && !self.text.ends_with("<-"))
    }

    /// The files that the argument at the cursor can name. `line` is the rest of its line.
    pub fn asset_queries(&self, line: &str) -> Vec<Query> {
        let (Some(call), Some(parameter)) = (&self.call, self.parameter()) else { return Vec::new() };
        match parameter.role {
            ParameterRole::Asset(kind) => vec![file_kind(kind).map_or(Query::Characters, Query::Files)],
            ParameterRole::Speaker => vec![Query::Characters],
            ParameterRole::Item(Some(ItemKind::Evidence)) => vec![Query::Files(Kind::Evidence)],
            ParameterRole::Item(Some(ItemKind::Profile)) => vec![Query::Files(Kind::Profile)],
            ParameterRole::Item(None) => vec![Query::Files(Kind::Evidence), Query::Files(Kind::Profile)],
            ParameterRole::Emote => vec![Query::Emotes(self.character(call, line))],
            _ => Vec::new(),
        }
    }

    /// Whose emote the call names: the character beside it, or else the last one put at its position.
    fn character(&self, call: &OpenCall, line: &str) -> Option<String> {
        let is_closed = self.string_start().is_none() || line.matches('"').count() % 2 == 1;
        let whole = format!("{}{}{line}", &self.text[call.name.start..], if is_closed { "" } else { "\"" });
        let mut first = FirstCall { text: &whole, staging: None };
        calls::scan(FileId::default(), &whole, &mut first);
        let (position, character) = first.staging?;
        let standing = || self.entrances.iter().rfind(|(at, _)| *at == position).map(|(_, name)| *name);
        character.or_else(standing).map(str::to_owned)
    }
}

/// The position and the character that a call names.
fn staging<'t>(text: &'t str, call: &LooseCall) -> (&'t str, Option<&'t str>) {
    let with_role = |role| {
        let has_role =
            |&index: &usize| call.callee.parameter(index).is_some_and(|parameter| parameter.role == role);
        Some(&text[literal_range(text, call.arguments[(0..call.arguments.len()).find(has_role)?]?)?])
    };
    (
        with_role(ParameterRole::Position).unwrap_or(CENTER),
        with_role(ParameterRole::Asset(AssetKind::Character)),
    )
}

impl Visitor for Cursor<'_> {
    fn token(&mut self, lexeme: Lexeme, [previous, earlier]: [Lexeme; 2], _: bool) {
        self.tokens = Some([lexeme, previous, earlier]);
    }

    fn call(&mut self, call: &LooseCall) {
        if call.is_open {
            let index = call.arguments.len() - 1;
            self.call.get_or_insert(OpenCall { name: call.name.range(), callee: call.callee, index });
        } else if matches!(call.callee, Callee::Instruction(op, _) if op.describe().effects.is_empty())
            && let (position, Some(character)) = staging(self.text, call)
        {
            self.entrances.push((position, character));
        }
    }
}

struct FirstCall<'t> {
    text: &'t str,
    staging: Option<(&'t str, Option<&'t str>)>,
}

impl Visitor for FirstCall<'_> {
    fn call(&mut self, call: &LooseCall) {
        self.staging.get_or_insert_with(|| staging(self.text, call));
    }
}
