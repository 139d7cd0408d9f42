//! A game in another language. The rules, saves and the explorer never see a translation: a player looks
//! each text up just before it shows it, and so every language plays the same.

mod wording;
pub mod words;

use serde::{Deserialize, Serialize};

use crate::ids::ActionId;
pub use wording::Wording;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Translation {
    /// Such as `fr` or `pt_BR`.
    pub locale: String,
    /// Sorted by kind and then by original.
    pub texts: Vec<Text>,
    /// With its codes, sorted by action.
    pub speech: Vec<(ActionId, Box<str>)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Text {
    pub kind: TextKind,
    pub original: Box<str>,
    pub translated: Box<str>,
}

/// What a text is, other than literal speech. The same words may be translated differently for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum TextKind {
    Speaker,
    /// Of a choice, a topic or a move.
    Label,
    /// An item's name or description.
    Record,
    /// A location, an investigation, or the caption of a point.
    Place,
    Popup,
    /// Of the game or a chapter.
    Title,
    /// A string that is shown from a variable.
    Value,
    /// The players' own words.
    Interface,
}

/// The translation for `wanted`, or else for its language in another region, as `fr` is for `fr_CA.UTF-8`.
pub fn find<'s>(translations: &'s [Translation], wanted: &str) -> Option<&'s Translation> {
    let plain =
        |locale: &str| locale.split('.').next().unwrap_or_default().replace('-', "_").to_ascii_lowercase();
    let language = |locale: &str| plain(locale).split('_').next().unwrap_or_default().to_owned();
    let with =
        |is_it: &dyn Fn(&str) -> bool| translations.iter().find(|translation| is_it(&translation.locale));
    with(&|locale| plain(locale) == plain(wanted))
        .or_else(|| with(&|locale| plain(locale) == language(wanted)))
        .or_else(|| with(&|locale| language(locale) == language(wanted)))
}
