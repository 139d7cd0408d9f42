//! The commands that work at any prompt, such as save, load, undo and quit.

use std::fs;
use std::path::{Path, PathBuf};

use aacs_core::ending::Ending;
use aacs_core::story::Story;

use super::keys::Key;
use super::text::{Row, Style, hints, indented, styled};
use super::{ReplayBanner, Terminal};
use crate::player::journal::Journal;
use crate::player::save_file;

const EXTENSION: &str = "save";

#[derive(Clone, Copy)]
pub(super) enum Shortcut {
    Record,
    Save,
    Load,
    Undo,
    Quit,
    Help,
}

/// With its key, and its entry in the menu of commands.
const SHORTCUTS: [(Shortcut, char, &str); 6] = [
    (Shortcut::Record, 'r', "Court record"),
    (Shortcut::Save, 's', "Save"),
    (Shortcut::Load, 'l', "Load"),
    (Shortcut::Undo, 'u', "Undo"),
    (Shortcut::Quit, 'q', "Quit"),
    (Shortcut::Help, '?', "Help"),
];

pub(super) fn default_save_name(story: &Story) -> String {
    format!("{}.{EXTENSION}", save_file::stem(story))
}

impl Terminal<'_> {
    /// In place of the current folder.
    pub fn keep_saves_in(&mut self, folder: Option<PathBuf>) {
        self.saves_folder = folder.unwrap_or_default();
    }

    /// The command that `key` stands for, or that is picked from the menu that it opens.
    pub(super) fn shortcut(
        &mut self,
        key: &Key,
        escape_opens_menu: bool,
    ) -> Result<Option<Shortcut>, Ending> {
        let index = match *key {
            Key::Character('h') => return Ok(Some(Shortcut::Help)),
            Key::Character(letter) => SHORTCUTS.iter().position(|&(_, key, _)| key == letter),
            Key::Escape if !escape_opens_menu => None,
            Key::Escape | Key::Menu => self.pick("Menu", &SHORTCUTS.map(|(_, key, name)| (key, name)))?,
            _ => None,
        };
        Ok(index.map(|index| SHORTCUTS[index].0))
    }

    /// Gives what to say about the result.
    pub(super) fn run(
        &mut self,
        shortcut: Shortcut,
        journal: &mut Journal,
    ) -> Result<Option<String>, Ending> {
        match shortcut {
            Shortcut::Record => self.browse_record().map(|()| None),
            Shortcut::Help => self.browse_help().map(|()| None),
            Shortcut::Quit => self.offer_to_quit().map(|()| None),
            Shortcut::Save => self.save(journal),
            Shortcut::Load => self.load(journal),
            Shortcut::Undo => self.undo(journal),
        }
    }

    pub(super) fn offer_to_quit(&mut self) -> Result<(), Ending> {
        if self.may_drop_play("Quit without saving?")? { Err(Ending::Left) } else { Ok(()) }
    }

    fn may_drop_play(&mut self, question: &str) -> Result<bool, Ending> {
        Ok(!self.has_unsaved_answers || self.confirm(question)?)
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
        let Some(name) = self.ask_for_file("Save", &saves_in(&self.saves_folder))? else { return Ok(None) };
        let (path, save) = (&*self.saves_folder.join(expand_home(&name)), &journal.play().save());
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
        if let Err(error) =
            fs::create_dir_all(&self.saves_folder).and_then(|()| save_file::replace(path, save))
        {
            return Ok(Some(format!("Not saved: cannot write {name}: {error}")));
        }
        self.has_unsaved_answers = false;
        let message = format!("Saved to {}.", self.saves_folder.join(&name).display());
        self.save_name = name;
        Ok(Some(message))
    }

    fn load(&mut self, journal: &mut Journal) -> Result<Option<String>, Ending> {
        let Some(name) = self.ask_for_file("Load", &saves_in(&self.saves_folder))? else { return Ok(None) };
        let save =
            match save_file::read_own(&self.saves_folder.join(expand_home(&name)), &journal.play().index) {
                Ok(save) => save,
                Err(problem) => return Ok(Some(format!("Not loaded: {problem}"))),
            };
        if !self.may_drop_play("Load, and lose the answers that are not saved?")? {
            return Ok(Some("Not loaded.".to_owned()));
        }
        journal.load(&save);
        self.banner = ReplayBanner::loaded(&name);
        self.has_unsaved_answers = false;
        self.save_name = name;
        Err(Ending::Restart)
    }

    /// After a game over. Ends with `Restart` if the player takes the offer.
    pub(super) fn offer_another_try(&mut self, journal: &mut Journal) -> Result<(), Ending> {
        let mut message = None;
        self.tty.keyboard.ignore_earlier_keys();
        loop {
            let columns = self.screen.columns();
            let mut panel = vec![Row::new()];
            panel.extend(hints(
                ["u undo the last answer", "l load a save", "Enter quit", "Esc menu"],
                columns,
            ));
            panel.extend(
                message.iter().flat_map(|message| indented(&[styled(Style::YELLOW, message)], columns)),
            );
            self.screen.show_panel(&panel)?;
            let shortcut = match self.key(None)? {
                Key::Enter => Some(Shortcut::Quit),
                key => self.shortcut(&key, true)?,
            };
            if let Some(shortcut) = shortcut {
                message = self.run(shortcut, journal)?;
            }
        }
    }
}

/// Reads a leading `~` as the home folder, as shells do.
fn expand_home(name: &str) -> PathBuf {
    match (Path::new(name).strip_prefix("~"), save_file::home_folder()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => name.into(),
    }
}

fn saves_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let names = entries.map(|entry| PathBuf::from(entry.file_name()));
    let saves = names.filter(|name| name.extension().is_some_and(|extension| extension == EXTENSION));
    let mut saves = Vec::from_iter(saves.filter_map(|name| name.into_os_string().into_string().ok()));
    saves.sort();
    saves
}
