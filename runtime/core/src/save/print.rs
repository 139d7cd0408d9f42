//! A save as text.

use std::fmt::{self, Display, Formatter, Write};

use super::entry::*;
use crate::ids::ItemKind;
use crate::story::{Digest, Fingerprint};
use crate::wording::json_string;

impl Display for Save {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}{VERSION}\nseed {}", self.seed)?;
        if let Some(game) = &self.game {
            writeln!(f, "game {}", json_string(&game.name))?;
            game.id.iter().try_for_each(|id| writeln!(f, "id {}", json_string(id)))?;
            writeln!(f, "sample {}:{}", Digests(&game.speech), Digests(&game.containers))?;
        }
        self.outlines
            .iter()
            .try_for_each(|(group, members)| writeln!(f, "{}", outline_line(group, members)))?;
        self.entries.iter().try_for_each(|entry| writeln!(f, "{entry}"))?;
        self.bookmark.iter().try_for_each(|bookmark| writeln!(f, "{bookmark}"))
    }
}

pub fn outline_line(group: &Group, members: &[Fingerprint]) -> String {
    let mut line = format!("outline {group}");
    for Fingerprint { shape, holder, words, detail, earlier, sketch } in members {
        _ = write!(line, " {}:{:x}:{:x}:{:x}", Digests(shape), holder.0, words.0, detail.0);
        if *earlier != [Digest::NONE; 2] || sketch.0 != 0 {
            _ = write!(line, ":{:x}:{:x}:{:x}", earlier[0].0, earlier[1].0, sketch.0);
        }
    }
    line
}

struct Digests<'a>(&'a [Digest]);

impl Display for Digests<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let separators = std::iter::once("").chain(std::iter::repeat(","));
        separators.zip(self.0).try_for_each(|(separator, digest)| write!(f, "{separator}{:x}", digest.0))
    }
}

impl Display for Group {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, _) =
            GroupKind::NAMES.iter().find(|(_, kind)| *kind == self.kind).expect("each has a name");
        if self.kind.has_id() { write!(f, "{name} {}", json_string(&self.id)) } else { f.write_str(name) }
    }
}

impl Display for Bookmark {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "reading {} {:x}", self.count, self.words.0)
    }
}

impl Display for Entry {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Entry::Draws(Draws { by, first, count }) => {
                write!(f, "draw {count} from {first}")?;
                by.iter().try_for_each(|by| write!(f, " by {}", by + 1))
            }
            Entry::Prompt { id, cue } => {
                write!(f, "prompt {} in {}", id.kind.name(), id.group)?;
                id.member.iter().try_for_each(|member| write!(f, " at {}", member + 1))?;
                cue.iter().try_for_each(|cue| write!(f, " cue {:x} of {}", cue.words.0, cue.of))
            }
            Entry::Answer(answer) => answer.fmt(f),
        }
    }
}

impl Display for SavedAnswer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.waited > 0 {
            write!(f, "after {}ms ", self.waited)?;
        }
        if let Some((x, y)) = self.point {
            write!(f, "point {x},{y}{}", if self.pick == Pick::Anywhere { "" } else { " " })?;
        }
        match &self.pick {
            Pick::Command(command) => f.write_str(command.name()),
            Pick::Button { label, frame, nth, of } => {
                write!(f, "button {} plays {}", json_string(label), json_string(frame))?;
                if *of > 1 { write!(f, " {} of {of}", nth + 1) } else { Ok(()) }
            }
            Pick::Item(ItemKind::Evidence, name) => write!(f, "evidence {}", json_string(name)),
            Pick::Item(ItemKind::Profile, name) => write!(f, "profile {}", json_string(name)),
            Pick::Emotion(name) => write!(f, "emotion {}", json_string(name)),
            Pick::Member(member, label) => {
                write!(f, "entry {} {}", member.map_or(0, |member| member + 1), json_string(label))
            }
            Pick::Spot => f.write_str("spot"),
            Pick::Anywhere => Ok(()),
            Pick::Label { label, earlier: 0 } => write!(f, "choose {}", json_string(label)),
            Pick::Label { label, earlier } => write!(f, "choose {} {}", json_string(label), earlier + 1),
            Pick::Typed(line) => write!(f, "type {}", json_string(line)),
        }
    }
}
