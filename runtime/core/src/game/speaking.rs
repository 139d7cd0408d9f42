//! `DisplayText`.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Outcome, Step, Turn, View};
use crate::ending::{Ending, Fault};
use crate::event::{Event, Manner, Speech};
use crate::speech::{self, MAX_SPACES, Piece};
use crate::story::{ActionId, MannerArgs, Say, Site, Slot, Words};
use crate::value::{MAX_TEXT_BYTES, Scratch, Value};

/// The last short speech scanned from each of a few variables, since it is often shown again.
#[derive(Default)]
pub(super) struct Scans([RefCell<Scan>; 16]);

#[derive(Default)]
struct Scan {
    speech: String,
    pieces: Rc<[Piece]>,
}

const LONGEST_KEPT_SCAN: usize = 1_000;

impl Turn<'_> {
    #[inline]
    pub(super) fn say(&mut self, action: ActionId, say: &Say, site: Site) -> Outcome {
        match &say.words {
            Words::Scanned(pieces) => self.say_pieces(action, say, pieces, site),
            Words::Variable(slot) => match self.view().scan_variable(*slot, site)? {
                Some(pieces) => self.say_pieces(action, say, &pieces, site),
                None => self.say_pieces(action, say, &[Piece::Insert(*slot)], site),
            },
        }
    }

    #[inline]
    fn say_pieces(&mut self, action: ActionId, say: &Say, pieces: &[Piece], site: Site) -> Outcome {
        let view = View { rules: self.rules, game: self.game, variables: self.variables };
        let unusual;
        let manner = match &say.manner {
            None => const { &Manner::USUAL },
            Some(args) => {
                let Some(manner) = view.manner(args) else { return Ok(Step::Done) };
                unusual = manner;
                &unusual
            }
        };
        let speaker = &view.text(&say.speaker);
        self.host.show(&Event::Speech(Speech {
            action,
            site,
            speaker,
            pieces,
            values: &view.variables.slots,
            manner,
        }))?;
        if self.game.timer.is_none() {
            return Ok(Step::Done);
        }
        let waited =
            pieces.iter().map(|piece| if let Piece::Wait(time) = piece { u64::from(*time) } else { 0 });
        Ok(self.advance_clock(waited.sum()).map_or(Step::Done, Step::Finally))
    }
}

impl<'a> View<'a> {
    fn manner(self, args: &'a MannerArgs) -> Option<Manner<'a>> {
        Some(Manner {
            still: self.boolean(&args.still)?,
            typewriter: self.boolean(&args.typewriter)?,
            keep: self.boolean(&args.keep)?,
            silent: self.boolean(&args.silent)?,
            position: self.text(&args.position),
        })
    }

    /// The pieces of speech held in a variable, or `None` if it can hold no code.
    fn scan_variable(self, slot: Slot, site: Site) -> Result<Option<Rc<[Piece]>>, Ending> {
        let Value::Text(text) = &self.variables.slots[slot.index()] else { return Ok(None) };
        let text = text.as_str();
        if memchr::memchr2(b'#', b'\\', text.as_bytes()).is_none() {
            return Ok(None);
        }
        let mut kept = self.rules.scans.0[slot.index() % self.rules.scans.0.len()].borrow_mut();
        if kept.speech == text {
            return Ok(Some(kept.pieces.clone()));
        }
        // Any of them might stand for that many spaces.
        if memchr::memchr2_iter(b'#', b'\\', text.as_bytes()).count() > MAX_TEXT_BYTES / MAX_SPACES as usize {
            return Err(Fault::StringTooLong.at(site));
        }
        let mut can_keep = text.len() <= LONGEST_KEPT_SCAN;
        let pieces: Rc<[Piece]> = Rc::from(speech::scan(text, |name| match self.rules.variable(name) {
            Some(slot) => Piece::Insert(slot),
            None => {
                can_keep = false;
                let value = self.variables.unlisted.get(name).cloned().unwrap_or_default();
                Piece::Text(value.spoken(&mut Scratch::default()).into())
            }
        }));
        if can_keep {
            text.clone_into(&mut kept.speech);
            kept.pieces = pieces.clone();
        }
        Ok(Some(pieces))
    }
}
