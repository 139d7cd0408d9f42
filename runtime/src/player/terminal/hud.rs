//! The heads-up display: bars, locks and the court record, tracked from events between prompts.

use std::collections::HashMap;

use aacs_core::event::{Item, Notice, Status};
use aacs_core::game::FULL_BAR;
use aacs_core::prompt::{Prompt, PromptOption, Subject};
use aacs_core::story::{Caption, CatalogEntry, Chapter, ItemKind};
use aacs_core::translation::{TextKind, Wording, words};

use super::text::{Row, Style, listed, styled};

const BAR_CELLS: usize = 10;
/// A larger count is shown as a number alone.
const MAX_SYMBOLS: usize = 10;

pub(super) struct RecordEntry {
    pub kind: ItemKind,
    pub name: String,
    pub display: String,
    pub description: Option<String>,
}

impl From<&Item<'_>> for RecordEntry {
    fn from(item: &Item<'_>) -> RecordEntry {
        let description = item.description.map(str::to_owned);
        RecordEntry { kind: item.kind, name: item.name.into(), display: item.display.into(), description }
    }
}

/// The psyche locks that are still whole.
#[derive(Default)]
pub(super) struct Locks {
    pub count: usize,
    pub are_black: bool,
}

#[derive(Default)]
pub(super) struct Hud<'s> {
    pub health: i32,
    pub psyche: i32,
    pub badges: i32,
    pub record: Vec<RecordEntry>,
    pub locks: Locks,
    pub location: Option<String>,
    catalog: &'s [CatalogEntry],
    captions: &'s [Caption],
    wording: Wording<'s>,
}

impl<'s> Hud<'s> {
    pub fn at_start(chapter: Option<&'s Chapter>, wording: Wording<'s>) -> Hud<'s> {
        let Some(chapter) = chapter else { return Hud::default() };
        let catalog: HashMap<_, _> =
            chapter.catalog.iter().map(|entry| ((entry.kind, &entry.name), entry)).collect();
        let record = Vec::from_iter(chapter.record_by_kind().map(|(kind, name)| {
            let entry = catalog.get(&(*kind, name));
            let display = entry.and_then(|entry| entry.display.as_deref()).unwrap_or(name);
            let description = entry.and_then(|entry| entry.description.as_deref());
            RecordEntry::from(&wording.item(Item { kind: *kind, name, display, description }))
        }));
        Hud {
            health: FULL_BAR,
            psyche: FULL_BAR,
            badges: chapter.badges,
            record,
            catalog: &chapter.catalog,
            captions: &chapter.captions,
            wording,
            ..Hud::default()
        }
    }

    pub fn update(&mut self, status: &Status<'_>) {
        (self.health, self.psyche, self.badges) = (status.health, status.psyche, status.badges);
        self.record = status.record.iter().map(|&item| RecordEntry::from(&self.wording.item(item))).collect();
    }

    pub fn apply(&mut self, notice: &Notice<'_>) {
        match notice {
            Notice::Added(item) => {
                let index = self.record.partition_point(|entry| entry.kind <= item.kind);
                self.record.insert(index, item.into());
            }
            Notice::Removed(item) => {
                self.record.retain(|entry| (entry.kind, &*entry.name) != (item.kind, item.name))
            }
            Notice::Health(value) => self.health = *value,
            Notice::Psyche(value) => self.psyche = *value,
            Notice::Badges(value) => self.badges = *value,
            Notice::GameOver => {}
        }
    }

    /// What `case.toml` calls an item, whether or not the record holds it.
    pub fn display_name<'a>(&'a self, kind: ItemKind, name: &'a str) -> &'a str {
        let entry = self.catalog.iter().find(|entry| entry.kind == kind && *entry.name == *name);
        self.wording.text(TextKind::Record, entry.and_then(|entry| entry.display.as_deref()).unwrap_or(name))
    }

    /// What `case.toml` calls the point that an option stands for.
    pub fn caption(&self, prompt: &Prompt<'_>, index: usize) -> Option<&'s str> {
        let (Subject::Investigation { id, .. }, PromptOption::Spot { spot, .. }) =
            (prompt.subject, &prompt.options[index])
        else {
            return None;
        };
        let mut here = self.captions.iter().filter(|caption| *caption.investigation == *id);
        here.find(|caption| caption.point == (spot.x, spot.y))
            .map(|caption| self.wording.text(TextKind::Place, &caption.text))
    }

    pub fn health_gauge(&self) -> Row {
        let style = match self.health {
            51.. => Style::GREEN,
            21.. => Style::YELLOW,
            _ => Style::RED,
        };
        bar(self.wording.word(words::HEALTH), self.health, style)
    }

    pub fn psyche_gauge(&self) -> Row {
        bar(self.wording.word(words::PSYCHE), self.psyche, Style::PURPLE)
    }

    pub fn badge_gauge(&self) -> Row {
        counter(self.wording.word(words::BADGES), self.badges.max(0) as usize, "◆", Style::YELLOW)
    }

    fn lock_gauge(&self) -> Row {
        let (name, style) =
            if self.locks.are_black { (words::BLACK_LOCKS, Style::BOLD) } else { (words::LOCKS, Style::RED) };
        counter(self.wording.word(name), self.locks.count, "■", style)
    }

    /// The gauges under a prompt. `timer` is in milliseconds.
    pub fn gauges(&self, timer: Option<u32>, columns: usize) -> Vec<Row> {
        let seconds = timer.map(|left| left.div_ceil(1000));
        let gauges = [
            Some(self.health_gauge()),
            Some(self.badge_gauge()),
            (self.psyche < FULL_BAR || self.locks.count > 0).then(|| self.psyche_gauge()),
            (self.locks.count > 0).then(|| self.lock_gauge()),
            seconds.map(|left| {
                vec![styled(
                    Style::ALARM,
                    format!("{} {}:{:02}", self.wording.word(words::TIME), left / 60, left % 60),
                )]
            }),
        ];
        listed(gauges.into_iter().flatten(), styled(Style::PLAIN, "   "), columns)
    }
}

fn bar(name: &str, value: i32, style: Style) -> Row {
    let filled = (value.clamp(0, FULL_BAR) as usize * BAR_CELLS).div_ceil(FULL_BAR as usize);
    vec![
        styled(Style::PLAIN, format!("{name} ")),
        styled(style, "█".repeat(filled)),
        styled(Style::DIM, "░".repeat(BAR_CELLS - filled)),
        styled(Style::PLAIN, format!(" {value}")),
    ]
}

fn counter(name: &str, count: usize, symbol: &str, style: Style) -> Row {
    let symbols = if (1..=MAX_SYMBOLS).contains(&count) { symbol.repeat(count) + " " } else { String::new() };
    vec![
        styled(Style::PLAIN, format!("{name} ")),
        styled(style, symbols),
        styled(Style::PLAIN, count.to_string()),
    ]
}
