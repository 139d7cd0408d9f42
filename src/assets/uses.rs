//! What a chapter's script asks for, as a front end describes it.

use super::kind::Kind;
use crate::source::Span;

/// A name as it is written, and where.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Default)]
pub struct Uses {
    pub files: Vec<(Kind, Name, Need)>,
    /// The kinds for which some name comes from a variable.
    pub open_kinds: Vec<Kind>,
    /// The strings that the script assigns to variables.
    pub values: Vec<String>,
    pub speakers: Vec<String>,
    pub has_variable_speaker: bool,
    pub has_typewriter: bool,
    /// Those who are put on the stage.
    pub characters: Vec<Name>,
    pub has_variable_character: bool,
    pub emotes: Vec<EmoteUse>,
}

/// Whether a missing file is worth a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    Required,
    /// Only in a case that has other files of the kind.
    LikeOthers,
    Optional,
}

pub struct EmoteUse {
    pub emote: EmoteName,
    /// Every character whom it may be for; `None` stands for one named by a variable.
    pub characters: Vec<Option<String>>,
    /// The one whom it is for, where that is plain to see.
    pub known_character: Option<String>,
}

pub enum EmoteName {
    /// None is given, so the character appears at rest.
    Resting,
    Literal(Name),
    Variable,
}
