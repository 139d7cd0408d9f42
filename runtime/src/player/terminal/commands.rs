//! The keys that work at any prompt: save, load, undo and quit.

use std::path::{Path, PathBuf};

use aacs_core::ending::Ending;
use aacs_core::story::Story;

use super::menu::window;
use super::text::{Row, Style, hints, indented, rule, styled};
use super::tty::Key;
use super::{ReplayBanner, Terminal};
use crate::player::journal::Journal;
use crate::player::save_file;

const EXTENSION: &str = "save";
const MAX_NAME_BYTES: usize = 1_000;
const LISTED_SAVES: usize = 6;

/// A file in the current folder, named after the game.
pub(super) fn default_save_name(story: &Story) -> String {
    let title = story.name().to_lowercase();
    let words =
        Vec::from_iter(title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()));
    let name: String = words.join("-").chars().take(50).collect();
    format!("{}.{EXTENSION}", if name.is_empty() { "game" } else { &name })
}

impl Terminal<'_> {
    /// Acts on `key` if it is a command, and gives what to say about it.
    pub(super) fn command(&mut self, key: Key, journal: &mut Journal) -> Result<Option<String>, Ending> {
        let Key::Character(letter) = key else { return Ok(None) };
        match letter.to_ascii_lowercase() {
            'r' => self.browse_record()?,
            '?' | 'h' => self.browse_help()?,
            'q' => self.offer_to_quit()?,
            's' => return self.save(journal),
            'l' => return self.load(journal),
            'u' => return self.undo(journal),
            _ => {}
        }
        Ok(None)
    }

    pub(super) fn offer_to_quit(&mut self) -> Result<(), Ending> {
        if self.has_unsaved_answers && !self.confirm("Quit without saving?")? {
            Ok(())
        } else {
            Err(Ending::Left)
        }
    }

    fn undo(&mut self, journal: &mut Journal) -> Result<Option<String>, Ending> {
        let Some(step) = journal.play().last_answer() else {
            return Ok(Some("There is nothing to undo.".to_owned()));
        };
        self.banner = ReplayBanner::undone(&step.label());
        if let Err(problem) = journal.undo() {
            journal.remarks.push(problem);
        }
        Err(Ending::Restart)
    }

    fn save(&mut self, journal: &Journal) -> Result<Option<String>, Ending> {
        let Some(name) = self.ask_for_file("Save")? else { return Ok(None) };
        let (path, save) = (Path::new(&name), &journal.play().save());
        if journal.records_to(path) {
            return Ok(Some(format!(
                "--record writes {name} after each answer. For a copy, pick another name."
            )));
        }
        if !save_file::is_vacant(path) {
            let Ok(old) = save_file::read(path) else {
                return Ok(Some(format!(
                    "{name} is not a save that this game can replace. Pick another name."
                )));
            };
            let loses_nothing = journal.play().index.accept(&old).is_ok() && save.continues(&old);
            if !loses_nothing && !self.confirm(&format!("{name} holds another game. Replace it?"))? {
                return Ok(Some("Not saved.".to_owned()));
            }
        }
        if let Err(error) = save_file::replace(path, save) {
            return Ok(Some(format!("Not saved: cannot write {name}: {error}")));
        }
        self.has_unsaved_answers = false;
        self.save_name = name;
        Ok(Some(format!("Saved to {}.", self.save_name)))
    }

    fn load(&mut self, journal: &mut Journal) -> Result<Option<String>, Ending> {
        let Some(name) = self.ask_for_file("Load")? else { return Ok(None) };
        let save = match save_file::read_own(Path::new(&name), &journal.play().index) {
            Ok(save) => save,
            Err(problem) => return Ok(Some(format!("Not loaded: {problem}"))),
        };
        journal.load(&save);
        self.banner = ReplayBanner::loaded(&name);
        self.has_unsaved_answers = false;
        self.save_name = name;
        Err(Ending::Restart)
    }

    fn confirm(&mut self, question: &str) -> Result<bool, Ending> {
        loop {
            let text = [styled(Style::YELLOW, question), styled(Style::DIM, " y/n")];
            self.screen.show_panel(&[vec![Row::new()], indented(&text, self.screen.columns())].concat())?;
            match self.key(None)? {
                Key::Redraw => {}
                key => return Ok(matches!(key, Key::Character('y' | 'Y'))),
            }
        }
    }

    /// A field for a file's name. Typing replaces the suggestion, and the arrows go through the saves here.
    fn ask_for_file(&mut self, title: &str) -> Result<Option<String>, Ending> {
        let saves = saves_here();
        let mut name = self.save_name.clone();
        let mut is_suggestion = true;
        loop {
            let columns = self.screen.columns();
            let listed = saves.iter().position(|save| *save == name);
            let mut panel = vec![Row::new()];
            panel.extend(rule(title, Style::ACCENT, columns));
            panel.extend(indented(
                &[styled(Style::PLAIN, "File: "), styled(Style::BOLD, format!("{name}_"))],
                columns,
            ));
            panel.extend(window(saves.len(), listed.unwrap_or(0), LISTED_SAVES, |index| {
                let mark = if listed == Some(index) { '❯' } else { ' ' };
                indented(&[styled(Style::DIM, format!("    {mark} {}", saves[index]))], columns)
            }));
            panel.extend(hints(["Type a name", "Enter confirms", "Esc cancels"], columns));
            self.screen.show_panel(&panel)?;
            match self.key(None)? {
                Key::Enter if !name.trim().is_empty() => return Ok(Some(name.trim().to_owned())),
                Key::Escape => return Ok(None),
                Key::Character(character) if name.len() < MAX_NAME_BYTES => {
                    if std::mem::take(&mut is_suggestion) {
                        name.clear();
                    }
                    name.push(character);
                }
                Key::Backspace => {
                    name.pop();
                    is_suggestion = false;
                }
                Key::ClearLine => name.clear(),
                key @ (Key::Up | Key::Down) if !saves.is_empty() => {
                    let step = if key == Key::Down { 1 } else { saves.len() - 1 };
                    name.clone_from(&saves[listed.map_or(0, |index| (index + step) % saves.len())]);
                    is_suggestion = true;
                }
                _ => {}
            }
        }
    }

    /// After a game over. Fails with `Restart` if the player takes the offer.
    pub(super) fn offer_another_try(&mut self, journal: &mut Journal) -> Result<(), Ending> {
        let mut message = None;
        loop {
            let columns = self.screen.columns();
            let mut panel = vec![Row::new()];
            panel.extend(hints(["u undo the last answer", "l load a save", "Enter quit"], columns));
            panel.extend(
                message.iter().flat_map(|message| indented(&[styled(Style::YELLOW, message)], columns)),
            );
            self.screen.show_panel(&panel)?;
            match self.key(None)? {
                Key::Enter | Key::Escape | Key::Character('q' | 'Q' | ' ') => return Ok(()),
                Key::Redraw => {}
                key => message = self.command(key, journal)?,
            }
        }
    }
}

fn saves_here() -> Vec<String> {
    let entries = std::fs::read_dir(".").into_iter().flatten().flatten();
    let names = entries.map(|entry| PathBuf::from(entry.file_name()));
    let saves = names.filter(|name| name.extension().is_some_and(|extension| extension == EXTENSION));
    let mut saves = Vec::from_iter(saves.filter_map(|name| name.into_os_string().into_string().ok()));
    saves.sort();
    saves
}
