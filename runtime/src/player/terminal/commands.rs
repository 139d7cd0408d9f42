//! The commands that work at any prompt, such as save, load, undo and quit.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use aacs_core::ending::Ending;
use aacs_core::story::Story;
use aacs_core::translation::words::{self, Word};

use super::keys::Key;
use super::text::{Row, Style, indented, styled};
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
const SHORTCUTS: [(Shortcut, char, Word); 6] = [
    (Shortcut::Record, 'r', words::COURT_RECORD),
    (Shortcut::Save, 's', words::SAVE),
    (Shortcut::Load, 'l', words::LOAD),
    (Shortcut::Undo, 'u', words::UNDO),
    (Shortcut::Quit, 'q', words::QUIT),
    (Shortcut::Help, '?', words::HELP),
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
            Key::Escape | Key::Menu => {
                self.pick(words::MENU, &SHORTCUTS.map(|(_, key, name)| (key, name)))?
            }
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
        if self.may_drop_play(words::QUIT_UNSAVED)? { Err(Ending::Left) } else { Ok(()) }
    }

    fn remark(&self, word: Word, values: &[&dyn Display]) -> Option<String> {
        Some(self.wording.phrase(word, values))
    }

    fn may_drop_play(&mut self, question: Word) -> Result<bool, Ending> {
        Ok(!self.has_unsaved_answers || self.confirm(self.wording.word(question))?)
    }

    fn undo(&mut self, journal: &mut Journal) -> Result<Option<String>, Ending> {
        let Some(step) = journal.play().last_answer() else {
            return Ok(self.remark(words::NOTHING_TO_UNDO, &[]));
        };
        self.banner = ReplayBanner::undone(self.wording, &step.label());
        if let Err(problem) = journal.undo() {
            journal.remarks.push(problem);
        }
        Err(Ending::Restart)
    }

    fn save(&mut self, journal: &Journal) -> Result<Option<String>, Ending> {
        let Some(name) = self.ask_for_file(words::SAVE, &saves_in(&self.saves_folder))? else {
            return Ok(None);
        };
        let (path, save) = (&*self.saves_folder.join(expand_home(&name)), &journal.play().save());
        if journal.records_to(path) {
            return Ok(self.remark(words::IS_RECORDED, &[&name]));
        }
        if !save_file::is_vacant(path) {
            let Ok(old) = save_file::read(path) else {
                return Ok(self.remark(words::NOT_REPLACEABLE, &[&name]));
            };
            let loses_nothing = journal.play().index.accept(&old).is_ok() && save.continues(&old);
            if !loses_nothing && !self.confirm(&self.wording.phrase(words::REPLACE_SAVE, &[&name]))? {
                return Ok(self.remark(words::NOT_SAVED, &[]));
            }
        }
        if let Err(error) =
            fs::create_dir_all(&self.saves_folder).and_then(|()| save_file::replace(path, save))
        {
            return Ok(self.remark(words::SAVE_FAILED, &[&name, &error]));
        }
        self.has_unsaved_answers = false;
        let message = self.wording.phrase(words::SAVED, &[&self.saves_folder.join(&name).display()]);
        self.save_name = name;
        Ok(Some(message))
    }

    fn load(&mut self, journal: &mut Journal) -> Result<Option<String>, Ending> {
        let Some(name) = self.ask_for_file(words::LOAD, &saves_in(&self.saves_folder))? else {
            return Ok(None);
        };
        let save =
            match save_file::read_own(&self.saves_folder.join(expand_home(&name)), &journal.play().index) {
                Ok(save) => save,
                Err(problem) => return Ok(self.remark(words::LOAD_FAILED, &[&problem])),
            };
        if !self.may_drop_play(words::LOAD_UNSAVED)? {
            return Ok(self.remark(words::NOT_LOADED, &[]));
        }
        journal.load(&save);
        self.banner = ReplayBanner::loaded(self.wording, &name);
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
            panel.extend(self.hints(&[
                words::KEY_UNDO_LAST,
                words::KEY_LOAD_SAVE,
                words::ENTER_QUITS,
                words::ESC_MENU,
            ]));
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
    saves.sort_unstable();
    saves
}
