//! What to say about the text under the pointer.

use std::ops::Range;
use std::path::PathBuf;

use super::case::{Case, File};
use super::cursor::Cursor;
use super::index::{Mention, NameKind};
use super::signature::{describe, spelled};
use crate::assets::Found;
use crate::lang::aacs::syntax::calls::{self, Callee, LooseCall, Visitor};
use crate::lang::aacs::syntax::lexer::Lexeme;
use crate::lang::aacs::syntax::names;
use crate::source::FileId;
use crate::source::paths::{self, folded};

#[derive(Default)]
pub struct Hover {
    pub range: Range<usize>,
    /// A signature or a parameter.
    pub code: Option<String>,
    /// In Markdown.
    pub summary: Option<String>,
    /// Plain text, which may come from the script.
    pub notes: Vec<String>,
    pub picture: Option<PathBuf>,
}

pub fn hover(case: &Case, file: &File, offset: usize) -> Option<Hover> {
    let text = file.text();
    let mut finder = Finder { offset, token: None, callee: None };
    calls::scan(FileId::default(), text, &mut finder);
    let (lexeme, is_argument) = finder.token?;
    let (range, written) = (lexeme.span.range(), &text[lexeme.span.range()]);
    let cursor = Cursor::at(text, range.start);
    let parameter = cursor.parameter().filter(|_| is_argument);
    let bare =
        || names::look_up(written).filter(|_| parameter.is_none()).map(|op| Callee::Instruction(op, 0));
    if let Some(callee) = finder.callee.or_else(bare).filter(|callee| !matches!(callee, Callee::Unknown)) {
        let signature = describe(written, callee);
        return Some(Hover {
            range,
            code: Some(signature.label),
            summary: signature.summary,
            ..Hover::default()
        });
    }
    let mut hover = Hover { range: range.clone(), code: parameter.map(spelled), ..Hover::default() };
    if let Some(mention) = file.mention_at(offset).or_else(|| file.mention_at(offset.saturating_sub(1))) {
        let name = &text[mention.range.clone()];
        hover.notes = notes(case, mention, name);
        if let Some(path) = asset_at(case, file, mention).and_then(|found| found.path) {
            hover.notes.push(paths::name_of(&path).into_owned());
            hover.picture = Some(path).filter(|path| crate::assets::is_picture(path));
        }
    }
    (hover.code.is_some() || !hover.notes.is_empty()).then_some(hover)
}

/// The file that a name means.
pub(super) fn asset_at(case: &Case, file: &File, mention: &Mention) -> Option<Found> {
    let (text, start) = (file.text(), mention.range.start);
    let name = folded(&text[mention.range.clone()]);
    let line = text[start..].split('\n').next().unwrap_or_default();
    let queries = Cursor::at(text, start).asset_queries(line);
    let mut found =
        queries.iter().filter(|_| mention.kind != NameKind::Variable).flat_map(|query| case.assets(query));
    found.find(|asset| asset.names.iter().any(|known| folded(known) == name))
}

fn notes(case: &Case, mention: &Mention, name: &str) -> Vec<String> {
    let mut definitions =
        case.mentions(mention.kind).filter(|(_, other, spelled)| other.defines && *spelled == name);
    let place = definitions.next().map(|(file, first, _)| {
        format!("{}:{}", paths::name_of(&file.source.path), file.source.line(first.range.start as u32))
    });
    match mention.kind {
        NameKind::Item => {
            let item = case.settings.items.iter().find(|item| item.name == name);
            item.into_iter()
                .flat_map(|item| [item.display.clone(), item.description.clone()])
                .flatten()
                .collect()
        }
        NameKind::Variable => {
            vec![place.map_or("Never set.".to_owned(), |place| format!("First set at {place}."))]
        }
        NameKind::Container(kind) => {
            Vec::from_iter(place.map(|place| format!("The {} at {place}.", kind.noun())))
        }
        _ => Vec::new(),
    }
}

/// Finds the token at an offset, and the call that it is the name of.
struct Finder {
    offset: usize,
    /// With whether it is an argument.
    token: Option<(Lexeme, bool)>,
    callee: Option<Callee>,
}

impl Visitor for Finder {
    fn token(&mut self, lexeme: Lexeme, _: [Lexeme; 2], is_argument: bool) {
        if lexeme.span.range().contains(&self.offset) {
            self.token = Some((lexeme, is_argument));
        }
    }

    fn call(&mut self, call: &LooseCall) {
        if call.name.range().contains(&self.offset) {
            self.callee = Some(call.callee);
        }
    }
}
