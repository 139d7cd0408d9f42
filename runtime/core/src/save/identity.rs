//! Tells a game's own saves from another game's. Titles and file names change and are not unique, so
//! a save also holds a sample of the game's text, and a game that still has enough of it is the same.

use std::fmt;

use super::entry::GameId;
use crate::story::{ActionKind, Digest, Say, Story, Words};
use crate::wording::shortened;

const SAMPLE_SIZE: usize = 24;
/// So many IDs in common are no coincidence, as "Yes", "No" and "Start" might be.
const TELLING_CONTAINERS: usize = 6;

/// Why a save was refused.
#[derive(Debug, PartialEq, Eq)]
pub struct ForeignSave {
    saved: String,
    this: String,
}

impl fmt::Display for ForeignSave {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [saved, this] = [&self.saved, &self.this].map(|name| shortened(name));
        if saved == this {
            write!(f, "it is a save of another game, which is also called \"{saved}\"")
        } else {
            write!(f, "it is a save of another game, \"{saved}\", and this one is \"{this}\"")
        }
    }
}

/// Digests of all of a game's text, each list sorted.
pub(super) struct Contents {
    speech: Vec<Digest>,
    containers: Vec<Digest>,
    pub id: GameId,
}

impl Contents {
    pub fn of(story: &Story) -> Contents {
        let speech = distinct(story.actions.iter().filter_map(|action| match &action.kind {
            ActionKind::Say(Say { words: Words::Scanned(pieces), .. }) => Some(Digest::of_speech(pieces)),
            _ => None,
        }));
        // Any game may number its frames.
        let named = story.containers.iter().filter(|container| container.id.parse::<i32>().is_err());
        let containers = distinct(named.map(|container| Digest::of(&container.id)));
        // The lowest digests are a fair sample, and one that small edits leave alone.
        let sample = |all: &[Digest]| all[..all.len().min(SAMPLE_SIZE)].to_vec();
        let id = GameId {
            name: story.name().to_owned(),
            id: story.id.clone(),
            speech: sample(&speech),
            containers: sample(&containers),
        };
        Contents { speech, containers, id }
    }

    pub fn accept(&self, saved: &GameId) -> Result<(), ForeignSave> {
        let kept = |sample: &[Digest], all: &[Digest]| {
            (sample.iter().filter(|digest| all.binary_search(digest).is_ok()).count(), sample.len())
        };
        let (speech, of_speech) = kept(&saved.speech, &self.speech);
        let (containers, of_containers) = kept(&saved.containers, &self.containers);
        let is_own = match (&saved.id, &self.id.id) {
            (Some(saved), Some(own)) => saved == own,
            _ if saved.name == self.id.name => {
                speech * 4 >= of_speech.max(1)
                    || containers * 2 >= of_containers.max(1)
                    || of_speech + of_containers == 0
            }
            _ => {
                let keeps_speech =
                    speech * 2 > of_speech || (speech * 2 == of_speech && containers == of_containers.max(1));
                keeps_speech || (containers >= TELLING_CONTAINERS && containers * 4 >= of_containers * 3)
            }
        };
        if is_own {
            Ok(())
        } else {
            Err(ForeignSave { saved: saved.name.clone(), this: self.id.name.clone() })
        }
    }
}

fn distinct(digests: impl Iterator<Item = Digest>) -> Vec<Digest> {
    let mut all = Vec::from_iter(digests.filter(|&digest| digest != Digest::NONE));
    all.sort_unstable();
    all.dedup();
    all
}
