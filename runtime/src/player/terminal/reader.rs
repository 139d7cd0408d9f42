//! The thread that reads the terminal, and tells pasted text from typed keys.
//!
//! Most terminals mark a paste with escape sequences (bracketed paste). The others, Windows consoles
//! among them, send it as keys, which only their speed tells from typing.

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyEventKind};

use super::keys::{Key, Paste};

/// Keys that are closer together than this form a burst. Nobody types that fast.
const BURST_GAP: Duration = Duration::from_millis(8);
/// A long paste may arrive in pieces, this far apart.
const PASTE_GAP: Duration = Duration::from_millis(40);
/// Keys past this many in one burst are dropped.
const MAX_BURST: usize = 1_000;

pub(super) struct Press {
    pub key: Key,
    pub time: Instant,
}

impl Press {
    pub fn now(key: Key) -> Press {
        Press { key, time: Instant::now() }
    }
}

/// Drops what was typed before the game started.
pub(super) fn discard_pending() -> io::Result<()> {
    for _ in 0..MAX_BURST {
        if !event::poll(Duration::ZERO)? {
            break;
        }
        event::read()?;
    }
    Ok(())
}

/// Passes on keys until the terminal fails.
pub(super) fn read_keys(mut send: impl FnMut(Press)) -> io::Result<()> {
    loop {
        let mut burst = Vec::new();
        let mut next = event::read()?;
        let time = Instant::now();
        loop {
            match next {
                Event::Resize(..) => send(Press::now(Key::Redraw)),
                Event::Paste(text) => send(Press::now(paste(&text, false))),
                Event::Key(event) if event.kind != KeyEventKind::Release => match Key::from_event(event) {
                    Some(Key::Interrupt) => send(Press::now(Key::Interrupt)),
                    key => burst.extend(key.filter(|_| burst.len() < MAX_BURST)),
                },
                _ => {}
            }
            if burst.is_empty() || !event::poll(if is_text(&burst) { PASTE_GAP } else { BURST_GAP })? {
                break;
            }
            next = event::read()?;
        }
        // Crossterm reads 1,024 bytes at a time, and would leave the rest until the next key came.
        #[cfg(unix)]
        if rustix::io::ioctl_fionread(io::stdin()).is_ok_and(|unread| unread > 0) && is_text(&burst) {
            rustix::termios::tcflush(io::stdin(), rustix::termios::QueueSelector::IFlush)?;
        }
        interpret(burst).into_iter().for_each(|key| send(Press { key, time }));
    }
}

/// One character, even repeated or among spaces, is still a key: a slow connection bunches keys up.
fn is_text(burst: &[Key]) -> bool {
    let mut characters =
        burst.iter().filter(|key| matches!(key, Key::Character(character) if *character != ' '));
    characters.next().is_some_and(|first| characters.any(|other| other != first))
}

fn interpret(burst: Vec<Key>) -> Vec<Key> {
    if !is_text(&burst) {
        return burst;
    }
    let character = |key: &Key| match key {
        Key::Character(character) => Some(*character),
        Key::Enter => Some('\n'),
        _ => None,
    };
    let text: String = burst.iter().filter_map(character).collect();
    vec![paste(&text, text.find('\n') == Some(text.len() - 1))]
}

fn paste(text: &str, ends_with_enter: bool) -> Key {
    let line = text.split(['\r', '\n']).find(|line| !line.is_empty()).unwrap_or_default();
    let text = line.chars().filter(|character| !character.is_control()).take(MAX_BURST).collect();
    Key::Paste(Paste { text, ends_with_enter })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(text: &str) -> Vec<Key> {
        text.chars()
            .map(|character| if character == '\r' { Key::Enter } else { Key::Character(character) })
            .collect()
    }

    #[test]
    fn a_burst_of_different_characters_is_text() {
        for typed in ["q", "s\r", "jjj", " 1", "\r\r"] {
            assert_eq!(interpret(keys(typed)), keys(typed));
        }
        for (pasted, text, ends_with_enter) in
            [("so", "so", false), ("1,2\r", "1,2", true), ("\ra\rb\r", "a", false)]
        {
            assert_eq!(interpret(keys(pasted)), [Key::Paste(Paste { text: text.into(), ends_with_enter })]);
        }
    }
}
