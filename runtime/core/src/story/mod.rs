//! The part of a program that is data: its variables, dialogue, containers and chapters.
//!
//! The compiler builds a [`Story`] beside the code. The interpreter reads it as it is, and an
//! executable carries it in serialised form.

mod containers;
mod effects;
mod landmarks;

use serde::{Deserialize, Serialize};

use crate::assets::Manifest;
pub use crate::ids::*;
pub use crate::instructions::Arg;
use crate::instructions::Op;
use crate::speech::Piece;
use crate::translation::Translation;
pub use crate::value::Literal;
pub use containers::*;
pub use landmarks::{Anchor, Digest, Fingerprint, Landmark, Sketch};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Story {
    pub title: Option<String>,
    /// The name of its folder, if its first file has only the name that every case starts with.
    pub folder: Option<String>,
    /// Tells this game from others, whatever it is called. From `case.toml`.
    pub id: Option<String>,
    /// Whether the program only prints and reads lines, and so has no use for the terminal player.
    pub line_based: bool,
    /// The source files' names, as messages show them.
    pub files: Vec<String>,
    pub variables: Vec<Variable>,
    pub actions: Vec<Action>,
    pub containers: Vec<Container>,
    pub definitions: Vec<Definition>,
    /// Never empty. Play starts in the first, unless [`ActionKind::ChapterMenu`] picks another.
    pub chapters: Vec<Chapter>,
    pub landmarks: Vec<Landmark>,
    pub assets: Manifest,
    pub translations: Vec<Translation>,
    /// From the optimiser.
    pub mirrors: Vec<Mirror>,
}

/// A variable that compiled code keeps as a Number, because it only ever holds one of a few literals.
/// The runtime brings it up to date before anything else reads it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Mirror {
    pub variable: Slot,
    /// Holds how many slots after `first_literal` the variable's value is.
    pub code: Slot,
    /// Holds the code for which the variable was last set.
    pub last_code: Slot,
    pub first_literal: Slot,
}

impl Story {
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).expect("a story is plain data")
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Story> {
        postcard::from_bytes(bytes).ok()
    }

    pub fn add_variable(&mut self, role: Role, initial: Literal) -> Slot {
        self.variables.push(Variable { role, initial, used_flag: None });
        Slot::new(self.variables.len() - 1)
    }

    /// What to call the game: its title, or else its folder or first file.
    pub fn name(&self) -> &str {
        let file = self.files.first().map_or("", |file| file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        self.title.as_deref().or(self.folder.as_deref()).unwrap_or(file)
    }

    /// The game's name, in a form that any system takes for a file's.
    pub fn file_stem(&self) -> String {
        let name = self.name().to_lowercase();
        let words = Vec::from_iter(
            name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()),
        );
        if words.is_empty() { "game".to_owned() } else { words.join("-").chars().take(50).collect() }
    }

    /// The name of a site's file.
    pub fn file(&self, site: Site) -> &str {
        self.files.get(site.file as usize).map_or("script", String::as_str)
    }

    pub fn action(&self, id: ActionId) -> &Action {
        &self.actions[id.index()]
    }

    /// See [`chapter_index`].
    pub fn chapter_index(&self, number: i32) -> Option<usize> {
        chapter_index(self.chapters.iter().map(|chapter| chapter.number), number)
    }
}

/// The chapter that a script means by `number`: the one whose own number it is, or else the one that
/// it reaches by counting from 1.
pub fn chapter_index(
    mut own_numbers: impl ExactSizeIterator<Item = Option<i32>>,
    number: i32,
) -> Option<usize> {
    let counted = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
    let counted = counted.filter(|&index| index < own_numbers.len());
    own_numbers.position(|own| own == Some(number)).or(counted)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub role: Role,
    pub initial: Literal,
    /// A Boolean variable that the code sets to true wherever it sets this one or reads it as an
    /// operand or parameter. Only variables that `GenerateRandom` may name need one.
    pub used_flag: Option<Slot>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// The author's: reachable by name, and shown by `--dump-vars`.
    Named(Box<str>),
    /// The compiler's, such as a loop's count of rounds.
    Hidden,
    /// The compiler's, and always written before it is read within one basic block.
    Temporary,
    /// Never written.
    Constant,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Action {
    pub site: Site,
    pub kind: ActionKind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ActionKind {
    Say(Say),
    /// Any instruction of the table that has no kind of its own here, with one argument for each
    /// parameter. `PlayFrame` has exactly one; `LoadScene` has any number.
    Instruction {
        op: Op,
        args: Box<[Arg]>,
    },
    /// `PickEvidence` with one parameter.
    PickRecord {
        mode: Arg,
    },
    /// Running past a definition, which binds its ID to it.
    Define(DefinitionId),
    /// Lets the player pick chapters until they quit.
    ChapterMenu,
    /// Reads a line of input as a String, which is empty at the end of input.
    ReadLine {
        into: Slot,
    },
    /// Draws a Number between two others, inclusive.
    Draw {
        into: Slot,
        low: i32,
        high: i32,
    },
}

/// `DisplayText`, and any other way to print.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Say {
    pub speaker: Arg,
    pub words: Words,
    /// `None` if all are at their defaults, as they nearly always are.
    pub manner: Option<Box<MannerArgs>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Words {
    /// Literal speech, scanned for codes by the compiler.
    Scanned(Box<[Piece]>),
    /// Speech from a variable, scanned when it is shown.
    Variable(Slot),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MannerArgs {
    pub still: Arg,
    pub typewriter: Arg,
    pub keep: Arg,
    pub silent: Arg,
    pub position: Arg,
}

/// What starts afresh together. A single script is one chapter.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Chapter {
    /// Its label in the chapter menu.
    pub name: String,
    /// The number in its folder's name, if every chapter has one of its own.
    pub number: Option<i32>,
    pub entry: FunctionId,
    /// The definitions that are bound when it starts.
    pub bindings: Vec<DefinitionId>,
    /// The starting court record, in order.
    pub record: Vec<(ItemKind, Box<str>)>,
    pub catalog: Vec<CatalogEntry>,
    pub captions: Vec<Caption>,
    pub badges: i32,
}

impl Chapter {
    pub const DEFAULT_BADGES: i32 = 5;

    /// The starting record as it is held: evidence, then profiles.
    pub fn record_by_kind(&self) -> impl Iterator<Item = &(ItemKind, Box<str>)> {
        let of_kind = |wanted| self.record.iter().filter(move |(kind, _)| *kind == wanted);
        of_kind(ItemKind::Evidence).chain(of_kind(ItemKind::Profile))
    }

    pub fn caption(&self, investigation: &str, point: (i32, i32)) -> Option<&str> {
        let is_it = |caption: &&Caption| *caption.investigation == *investigation && caption.point == point;
        self.captions.iter().find(is_it).map(|caption| &*caption.text)
    }

    pub fn new(name: String, entry: FunctionId) -> Chapter {
        Chapter {
            name,
            number: None,
            entry,
            bindings: Vec::new(),
            record: Vec::new(),
            catalog: Vec::new(),
            captions: Vec::new(),
            badges: Chapter::DEFAULT_BADGES,
        }
    }
}

/// How an item of the court record is shown.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CatalogEntry {
    pub kind: ItemKind,
    pub name: Box<str>,
    pub display: Option<Box<str>>,
    pub description: Option<Box<str>>,
}

/// What is at a point of an investigation, for players who see no picture.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Caption {
    pub investigation: Box<str>,
    pub point: (i32, i32),
    pub text: Box<str>,
}
