//! Notices, and the stage instructions that a reader needs to see.

use aacs_core::ending::Ending;
use aacs_core::event::{Given, Notice};
use aacs_core::instructions::Op;
use aacs_core::wording::counted;

use super::Terminal;
use super::text::{Row, Style, hanging, indented, row_width, span, wrap};
use crate::player::wording::{kind_name, stage_line};

/// Milliseconds for which a popup has the screen to itself.
const POPUP_TIME: u32 = 500;
const MOST_LOCKS: i32 = 5;
const RULE_WIDTH: usize = 60;

impl Terminal<'_> {
    pub(super) fn stage(&mut self, op: Op, args: &[Given<'_>]) -> Result<(), Ending> {
        let room = self.screen.room();
        if self.shows_stage {
            self.screen.print(indented(&[span(Style::DIM, stage_line(op, args))], room));
        }
        match (op, args) {
            (Op::DisplayPopup | Op::DisplayPopupWait, [Given::Text(name), ..]) => {
                self.aside(boxed(name, Style::ALARM, room));
                self.wait(POPUP_TIME)?;
            }
            (Op::LoadLocation | Op::LoadScene, [Given::Text(name), ..])
                if self.standing.place.as_deref() != Some(name) =>
            {
                self.standing.place = Some(name.to_string());
                // Unbroken locks stay behind with whoever has them.
                self.standing.locks = 0;
                self.aside(rule(name, Style::BOLD, room));
            }
            (Op::PsycheLock, [Given::Number(locks)]) => {
                self.standing.locks = (*locks).clamp(1, MOST_LOCKS) as usize;
                self.show_locks(0, &counted(self.standing.locks, "psyche lock"))?;
            }
            (Op::BreakLock, [Given::Boolean(all)]) => {
                let broken = if *all { self.standing.locks.max(1) } else { 1 };
                self.standing.locks = self.standing.locks.saturating_sub(broken);
                self.show_locks(broken, if broken == 1 { "A lock breaks!" } else { "The locks break!" })?;
            }
            (Op::DisplayEvidence, [Given::Text(name), ..]) => {
                let entry = self.standing.record.iter().find(|entry| entry.name == *name);
                let display = span(Style::BOLD, entry.map_or(&**name, |entry| &entry.display));
                self.aside(hanging(span(Style::DIM, "  Shown: "), &[display], room));
            }
            (Op::PulsateEmoji, [Given::Text(emotion), Given::Number(1..)]) => {
                self.aside(indented(&[span(Style::PURPLE, format!("((( {emotion} )))"))], room));
            }
            (Op::ShowNoise, [Given::Number(from), Given::Number(to)]) => {
                self.aside(indented(&[span(Style::PURPLE, format!("Noise {from}% → {to}%"))], room));
            }
            _ => {}
        }
        Ok(())
    }

    fn show_locks(&mut self, broken: usize, caption: &str) -> Result<(), Ending> {
        let chain = [
            span(Style::ALARM, "═[■]═".repeat(self.standing.locks)),
            span(Style::DIM, " ] [ ".repeat(broken)),
            span(Style::BOLD, format!("  {caption}")),
        ];
        self.aside(indented(&chain, self.screen.room()));
        self.wait(POPUP_TIME).map(drop)
    }

    pub(super) fn notice(&mut self, notice: &Notice<'_>) {
        let room = self.screen.room();
        let before = (self.standing.health, self.standing.psyche, self.standing.badges);
        self.standing.apply(notice);
        let changed = |mut gauge: Row, change: i64| {
            if change != 0 {
                gauge.push(span(
                    if change < 0 { Style::ALARM } else { Style::GREEN },
                    format!("  {change:+}"),
                ));
            }
            indented(&gauge, room)
        };
        let change = |now: &i32, before: i32| i64::from(*now) - i64::from(before);
        let rows = match notice {
            Notice::Added(item) => {
                let kind = span(Style::GREEN, format!("{} added: ", kind_name(item.kind)));
                let mut text = vec![kind, span(Style::BOLD, item.display)];
                text.extend(item.description.map(|description| span(Style::DIM, format!("\n{description}"))));
                hanging(span(Style::GREEN, "  + "), &text, room)
            }
            Notice::Removed(item) => {
                let text = span(Style::DIM, format!("{} removed: {}", kind_name(item.kind), item.display));
                hanging(span(Style::DIM, "  - "), &[text], room)
            }
            Notice::Health(now) => changed(self.standing.health_gauge(), change(now, before.0)),
            Notice::Psyche(now) => changed(self.standing.psyche_gauge(), change(now, before.1)),
            Notice::Badges(now) => changed(self.standing.badge_gauge(), change(now, before.2)),
            Notice::GameOver => boxed("Game over", Style::BOLD, room),
        };
        self.aside(rows);
    }

    /// Prints something that is not speech, set apart from it.
    pub(super) fn aside(&mut self, rows: Vec<Row>) {
        self.screen.gap();
        self.screen.print(rows);
        self.speaker = None;
        self.after_answer = false;
    }
}

pub(super) fn boxed(text: &str, style: Style, room: usize) -> Vec<Row> {
    let rows = wrap(&[span(style, text)], 0, room.saturating_sub(8).max(2));
    let inner = rows.iter().map(|row| row_width(row)).max().unwrap_or(0);
    let edge = |left, right| vec![span(style, format!("  {left}{}{right}", "━".repeat(inner + 4)))];
    let framed = rows.into_iter().map(|row| {
        let right = format!("{}  ┃", " ".repeat(inner - row_width(&row)));
        [vec![span(style, "  ┃  ")], row, vec![span(style, right)]].concat()
    });
    [edge('┏', '┓')].into_iter().chain(framed).chain([edge('┗', '┛')]).collect()
}

/// A heading in a horizontal line.
pub(super) fn rule(text: &str, style: Style, room: usize) -> Vec<Row> {
    let mut rows = hanging(span(Style::DIM, "── "), &[span(style, text)], room);
    if let Some(row) = rows.last_mut()
        && let Some(left) = room.min(RULE_WIDTH).checked_sub(row_width(row) + 1)
    {
        row.push(span(Style::DIM, format!(" {}", "─".repeat(left))));
    }
    rows
}
