//! The words of the plain and terminal players, in English. The stage's are in its `english.js`.

use crate::ids::ItemKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(pub &'static str);

/// The `name` of each `{name}` in a text.
pub fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0))
}

/// How a notice about the court record starts.
pub fn record_change(kind: ItemKind, is_added: bool) -> Word {
    match (kind, is_added) {
        (ItemKind::Evidence, true) => EVIDENCE_ADDED,
        (ItemKind::Evidence, false) => EVIDENCE_REMOVED,
        (ItemKind::Profile, true) => PROFILE_ADDED,
        (ItemKind::Profile, false) => PROFILE_REMOVED,
    }
}

macro_rules! words {
    ($($name:ident $english:literal)*) => {
        $(pub const $name: Word = Word($english);)*
        pub const ALL: &[Word] = &[$($name),*];
    };
}

words! {
    NEXT "Next"
    BACK "Back"
    PRESS "Press"
    PRESENT "Present"
    PINPOINT "Pinpoint"
    EXAMINE "Examine"
    MOVE "Move"
    TALK "Talk"
    ELSEWHERE "Elsewhere"
    NOTHING "Nothing"
    CANCEL "Cancel"
    QUIT "Quit"

    CHOOSE "Choose"
    POINT "Point"
    EMOTION "Emotion"
    CHAPTER "Chapter"
    STATEMENT "Statement {number}"

    EVIDENCE_ADDED "Evidence added"
    EVIDENCE_REMOVED "Evidence removed"
    PROFILE_ADDED "Profile added"
    PROFILE_REMOVED "Profile removed"
    HEALTH "Health"
    PSYCHE "Psyche"
    BADGES "Badges"
    GAME_OVER "Game over"

    LOCKS "Locks"
    BLACK_LOCKS "Black locks"
    TIME "Time"
    NOISE "Noise"
    SHOWN "Shown"
    PROFILE_SHOWN "Profile shown"
    ONE_LOCK "1 psyche lock"
    SOME_LOCKS "{count} psyche locks"
    SOME_BLACK_LOCKS "{count} black psyche locks"
    LOCK_BREAKS "A lock breaks!"
    LOCKS_BREAK "The locks break!"
    LOCKS_FADE "The locks fade away."

    MENU "Menu"
    COURT_RECORD "Court record"
    SAVE "Save"
    LOAD "Load"
    UNDO "Undo"
    HELP "Help"
    EVIDENCE "Evidence"
    PROFILES "Profiles"
    EMPTY_RECORD "The court record is empty."
    YES "Yes"
    NO "No"
    FILE "File"
    MORE "more"

    KEY_RECORD "r record"
    KEY_SAVE "s save"
    KEY_LOAD "l load"
    KEY_UNDO "u undo"
    KEY_QUIT "q quit"
    KEY_HELP "? help"
    ESC_MENU "Esc menu"
    F2_MENU "F2 menu"
    ENTER_GOES_ON "Enter goes on"
    KEY_UNDO_LAST "u undo the last answer"
    KEY_LOAD_SAVE "l load a save"
    ENTER_QUITS "Enter quit"
    ARROWS_MOVE "↑ ↓ move"
    ENTER_PICKS "Enter picks"
    ENTER_CONFIRMS "Enter confirms"
    ESC_CLOSES "Esc closes"
    ESC_CANCELS "Esc cancels"
    ANY_KEY_CLOSES "Any key closes this"
    TYPE_NAME "Type a name"
    TYPE_POINT "Type X,Y"
    TYPE_NUMBER_OR_POINT "Or type a number or X,Y"
    NUMBER "Number"

    HELP_ENTER "Finish the line, go on, or pick the marked option"
    HELP_SPACE "The same, but it never picks"
    HELP_TAB "Skip to the next choice"
    HELP_UP_DOWN "Move in a menu"
    HELP_DIGITS "Pick an option by its number"
    HELP_LEFT_RIGHT "The previous or next statement"
    HELP_ESC "Cancel, or else open the menu of commands"
    HELP_F2 "The menu of commands"
    HELP_RECORD "The court record"
    HELP_SAVE "Save or load, at a choice"
    HELP_UNDO "Undo the last answer, at a choice"
    HELP_HELP "This help"

    ONLY_AT_A_CHOICE "Save, load and undo work at a choice. Tab skips to the next one."
    PASTE_IGNORED "Pasted text is ignored here."
    NO_POINT "Type a point as X,Y."
    NO_OPTION "There is no option {typed}: pick from 1 to {count}."
    QUIT_UNSAVED "Quit without saving?"
    LOAD_UNSAVED "Load, and lose the answers that are not saved?"
    REPLACE_SAVE "{file} holds another game. Replace it?"
    NOTHING_TO_UNDO "There is nothing to undo."
    UNDONE "Undid \"{answer}\""
    LOADED "Loaded {file}"
    SAVED "Saved to {file}."
    NOT_SAVED "Not saved."
    NOT_LOADED "Not loaded."
    SAVE_FAILED "Not saved: cannot write {file}: {reason}"
    LOAD_FAILED "Not loaded: {reason}"
    IS_RECORDED "--record writes {file} after each answer. For a copy, pick another name."
    NOT_REPLACEABLE "{file} is not a save that this game can replace. Pick another name."
}
