//! From a name to its definition and its other mentions, and renaming them all.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use aacs_core::instructions::{Question, SELECTED_RECORD_VARIABLES, SPECIAL_FRAMES};
use aacs_core::speech::is_name_character;
use aacs_core::story::ContainerKind;
use rustc_hash::FxHashMap;

use super::case::{Case, File, Place};
use super::hover::asset_at;
use super::index::{Mention, NameKind, VariableValue};
use crate::diagnostic::quoted;
use crate::lang::aacs::asset_uses::{ALL, CENTER};
use crate::source::paths::{self, folded};

pub fn definitions(case: &Case, file: &File, offset: usize) -> Vec<Place> {
    let Some((mention, name)) = name_at(case, file, offset) else { return Vec::new() };
    let start_of = |file| Place { file, range: 0..0 };
    let mut places = match mention.kind {
        NameKind::Include => return included(case, file, name).into_iter().map(start_of).collect(),
        NameKind::Asset(_) | NameKind::Emote => {
            let path = asset_at(case, file, &mention).and_then(|found| found.path);
            return Vec::from_iter(path.map(|path| start_of(File::new(path, String::new()))));
        }
        kind => Vec::from_iter(
            mentions_of(case, kind, name).into_iter().filter(|(_, mention)| mention.defines).map(place),
        ),
    };
    // Another chapter may use the same name for something of its own.
    let folder = paths::folder_of(&file.source.path);
    if places.iter().any(|place| paths::folder_of(&place.file.source.path) == folder) {
        places.retain(|place| paths::folder_of(&place.file.source.path) == folder);
    }
    places.truncate(if mention.kind == NameKind::Variable { 1 } else { usize::MAX });
    places
}

pub fn references(case: &Case, file: &File, offset: usize, with_definitions: bool) -> Vec<Place> {
    let Some((mention, name)) = name_at(case, file, offset) else { return Vec::new() };
    let mentions = mentions_of(case, mention.kind, name).into_iter();
    mentions.filter(|(_, mention)| with_definitions || !mention.defines).map(place).collect()
}

/// The name at `offset`, or why it cannot be renamed.
pub fn renamed_range(case: &Case, file: &File, offset: usize) -> Result<Range<usize>, String> {
    let (mention, name) = name_at(case, file, offset).ok_or("There is no name here.")?;
    match mention.kind {
        NameKind::Asset(_) | NameKind::Emote | NameKind::Include => {
            Err(format!("{} names a file, so rename that too, by hand.", quoted(name)))
        }
        kind if is_built_in(kind, name) => {
            Err(format!("The game itself knows {} by that name.", quoted(name)))
        }
        _ => Ok(mention.range),
    }
}

/// Each place to change, and its new text.
pub fn rename(case: &Case, file: &File, offset: usize, typed: &str) -> Result<Vec<(Place, String)>, String> {
    renamed_range(case, file, offset)?;
    let (Mention { kind, .. }, old) = name_at(case, file, offset).ok_or("There is no name here.")?;
    let (open, close) = if kind == NameKind::Variable { ("#(", ')') } else { ("\"", '"') };
    let new = typed.strip_prefix(open).and_then(|rest| rest.strip_suffix(close)).unwrap_or(typed);
    if kind == NameKind::Variable && (new.is_empty() || !new.chars().all(is_name_character)) {
        return Err("A variable's name has only letters, digits and `_`.".to_owned());
    }
    if new.trim().is_empty() || new.contains(['"', '“', '”', '\\']) || new.contains(char::is_control) {
        return Err("A name cannot be blank, or hold a double quote, a backslash or a line break.".to_owned());
    }
    let is_taken = kind != NameKind::Speaker && new != old && !mentions_of(case, kind, new).is_empty();
    if is_taken || is_built_in(kind, new) {
        return Err(format!("{} is already the name of something else.", quoted(new)));
    }
    for (file, value, has_one_use) in values_of(case, kind) {
        let (text, variable) = (&file.text()[value.range.clone()], &file.text()[value.variable.clone()]);
        let is_unsafe =
            if value.is_whole_string { text == old && !has_one_use } else { old.starts_with(text) };
        if is_unsafe {
            return Err(format!(
                "#({variable}) may work out this name or use it for something else, so renaming it could change the game."
            ));
        }
    }
    let is_word =
        new.starts_with(char::is_alphabetic) && new.chars().all(|letter| letter.is_ascii_alphanumeric());
    let is_value = ["true", "false", "null"].contains(&&*new.to_lowercase());
    let edit = |(file, mention): (&Arc<File>, Mention)| {
        let Range { start, end } = mention.range;
        // In `case.toml`, single quotes cannot hold an apostrophe.
        let is_single_quoted = file.is_settings() && file.text()[..start].ends_with('\'');
        let (range, text) = match mention.is_bare && (!is_word || is_value) {
            _ if is_single_quoted => (start - 1..end + 1, format!("\"{new}\"")),
            true => (start..end, format!("\"{new}\"")),
            false => (start..end, new.to_owned()),
        };
        (Place { file: file.clone(), range }, text)
    };
    Ok(mentions_of(case, kind, old).into_iter().map(edit).collect())
}

fn is_built_in(kind: NameKind, name: &str) -> bool {
    match kind {
        NameKind::Container(ContainerKind::Frame) => SPECIAL_FRAMES.contains(&name),
        NameKind::Variable => {
            [Question::Item, Question::Point].iter().any(|asked| asked.variables().contains(&name))
        }
        NameKind::Position => [CENTER, ALL].contains(&name),
        _ => false,
    }
}

fn place((file, mention): (&Arc<File>, Mention)) -> Place {
    Place { file: file.clone(), range: mention.range }
}

fn name_at<'f>(case: &Case, file: &'f File, offset: usize) -> Option<(Mention, &'f str)> {
    let through_variable = || {
        let value = file
            .index()
            .values
            .iter()
            .find(|value| (value.range.start..=value.range.end).contains(&offset))?;
        let kind = *kinds_held(case).get(&file.text()[value.variable.clone()])?.first()?;
        value.is_whole_string.then(|| Mention {
            kind,
            range: value.range.clone(),
            defines: false,
            is_bare: false,
        })
    };
    let mention = file.mention_at(offset).cloned().or_else(through_variable)?;
    let name = &file.text()[mention.range.clone()];
    Some((mention, name))
}

/// The kinds of name that each variable may hold, because it or a copy of it is given as one.
fn kinds_held(case: &Case) -> FxHashMap<&str, Vec<NameKind>> {
    let mut open = vec![(SELECTED_RECORD_VARIABLES[0], NameKind::Item)];
    let mut copies = FxHashMap::<&str, Vec<&str>>::default();
    for file in &case.files {
        let name = |range: &Range<usize>| &file.text()[range.clone()];
        open.extend(file.index().variables_as_names.iter().map(|(variable, kind)| (name(variable), *kind)));
        for [one, another] in &file.index().copies {
            copies.entry(name(one)).or_default().push(name(another));
            copies.entry(name(another)).or_default().push(name(one));
        }
    }
    let mut held = FxHashMap::<_, Vec<_>>::default();
    while let Some((variable, kind)) = open.pop() {
        let kinds = held.entry(variable).or_default();
        if !kinds.contains(&kind) {
            kinds.push(kind);
            open.extend(copies.get(variable).into_iter().flatten().map(|&copy| (copy, kind)));
        }
    }
    held
}

/// Each value of a variable that holds such names, and whether the variable holds no other kind.
fn values_of(case: &Case, kind: NameKind) -> Vec<(&Arc<File>, &VariableValue, bool)> {
    let held = kinds_held(case);
    let all = case.files.iter().flat_map(|file| file.index().values.iter().map(move |value| (file, value)));
    all.filter_map(|(file, value)| {
        let kinds = held.get(&file.text()[value.variable.clone()]).filter(|kinds| kinds.contains(&kind))?;
        Some((file, value, kinds.len() == 1))
    })
    .collect()
}

/// With the strings that reach such a parameter through a variable.
fn mentions_of<'c>(case: &'c Case, kind: NameKind, name: &str) -> Vec<(&'c Arc<File>, Mention)> {
    let is_file = matches!(kind, NameKind::Asset(_) | NameKind::Emote | NameKind::Include);
    let is_same = |other: &str| other == name || is_file && folded(other) == folded(name);
    let direct = case.mentions(kind).filter(|(.., other)| is_same(other));
    let mut all = Vec::from_iter(direct.map(|(file, mention, _)| (file, mention.clone())));
    for (file, value, _) in values_of(case, kind) {
        if value.is_whole_string && is_same(&file.text()[value.range.clone()]) {
            all.push((file, Mention { kind, range: value.range.clone(), defines: false, is_bare: false }));
        }
    }
    all
}

/// The case's file whose path ends as the include's does, and that is nearest.
fn included(case: &Case, file: &File, written: &str) -> Option<Arc<File>> {
    let written = folded(written);
    let tail = Path::new(written.rsplit("./").next().unwrap_or_default());
    let matching = case
        .files
        .iter()
        .filter(|other| Path::new(&folded(&other.source.path.to_string_lossy())).ends_with(tail));
    let shared = |other: &&Arc<File>| {
        other.source.path.iter().zip(&file.source.path).take_while(|(a, b)| a == b).count()
    };
    matching.filter(|other| other.source.path != file.source.path).max_by_key(shared).cloned()
}
