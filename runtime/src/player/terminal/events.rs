//! Notices, and the stage instructions that a reader needs to see.

use aacs_core::ending::Ending;
use aacs_core::event::{Given, Notice};
use aacs_core::instructions::Op;
use aacs_core::story::ItemKind;
use aacs_core::translation::{TextKind, words};

use super::Terminal;
use super::hud::Locks;
use super::text::{Row, Style, boxed, hanging, indented, rule, styled};
use crate::player::wording::stage_line;

/// Milliseconds for which a popup has the screen to itself.
const POPUP_TIME: u32 = 500;
const MAX_LOCKS: i32 = 5;
/// The modes of `PsycheLock` that are not a count.
const BLACK_LOCKS: i32 = 6;
const HIDE_LOCKS: i32 = 7;

impl Terminal<'_> {
    pub(super) fn stage(&mut self, op: Op, args: &[Given<'_>]) -> Result<(), Ending> {
        let (columns, wording) = (self.screen.columns(), self.wording);
        if self.shows_stage {
            self.screen.print(indented(&[styled(Style::DIM, stage_line(op, args))], columns));
        }
        match (op, args) {
            (Op::DisplayPopup | Op::DisplayPopupWait, [Given::Text(name), ..]) => {
                self.print_block(boxed(wording.text(TextKind::Popup, name), Style::ALARM, columns));
                self.wait(POPUP_TIME)?;
            }
            (Op::LoadLocation | Op::LoadScene, [Given::Text(name), ..])
                if self.hud.location.as_deref() != Some(name) =>
            {
                self.hud.location = Some(name.to_string());
                // Unbroken locks stay behind with whoever has them.
                self.hud.locks = Locks::default();
                self.print_block(rule(wording.text(TextKind::Place, name), Style::BOLD, columns));
            }
            (Op::PsycheLock, [Given::Number(HIDE_LOCKS)]) if self.hud.locks.count == 0 => {}
            (Op::PsycheLock, [Given::Number(HIDE_LOCKS)]) => {
                self.hud.locks = Locks::default();
                self.print_block(indented(&[styled(Style::DIM, wording.word(words::LOCKS_FADE))], columns));
            }
            (Op::PsycheLock, [Given::Number(mode)]) => {
                let (count, are_black) = ((*mode).clamp(1, MAX_LOCKS) as usize, *mode == BLACK_LOCKS);
                self.hud.locks = Locks { count, are_black };
                let caption = match (count, are_black) {
                    (_, true) => words::SOME_BLACK_LOCKS,
                    (1, false) => words::ONE_LOCK,
                    (_, false) => words::SOME_LOCKS,
                };
                self.show_locks(0, &wording.phrase(caption, &[&count]))?;
            }
            (Op::BreakLock, [Given::Boolean(all)]) => {
                let locks = &mut self.hud.locks;
                let broken = if *all && locks.are_black { locks.count.max(1) } else { 1 };
                locks.count = locks.count.saturating_sub(broken);
                self.show_locks(
                    broken,
                    wording.word(if broken == 1 { words::LOCK_BREAKS } else { words::LOCKS_BREAK }),
                )?;
            }
            (Op::DisplayEvidence, [Given::Text(name), mode]) => {
                let (kind, heading) = match mode {
                    Given::Number(mode) if ItemKind::of_mode(*mode) == Some(ItemKind::Profile) => {
                        (ItemKind::Profile, words::PROFILE_SHOWN)
                    }
                    _ => (ItemKind::Evidence, words::SHOWN),
                };
                let display = styled(Style::BOLD, self.hud.display_name(kind, name));
                self.print_block(hanging(
                    styled(Style::DIM, format!("  {}: ", wording.word(heading))),
                    &[display],
                    columns,
                ));
            }
            (Op::PulsateEmoji, [Given::Text(emotion), Given::Number(1..)]) => {
                self.print_block(indented(
                    &[styled(
                        Style::PURPLE,
                        format!("((( {} )))", wording.text(TextKind::Interface, emotion)),
                    )],
                    columns,
                ));
            }
            (Op::ShowNoise, [Given::Number(from), Given::Number(to)]) => {
                self.print_block(indented(
                    &[styled(Style::PURPLE, format!("{} {from}% → {to}%", wording.word(words::NOISE)))],
                    columns,
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn show_locks(&mut self, broken: usize, caption: &str) -> Result<(), Ending> {
        let chain = [
            styled(
                if self.hud.locks.are_black { Style::BOLD } else { Style::ALARM },
                "═[■]═".repeat(self.hud.locks.count),
            ),
            styled(Style::DIM, " ] [ ".repeat(broken)),
            styled(Style::BOLD, format!("  {caption}")),
        ];
        self.print_block(indented(&chain, self.screen.columns()));
        self.wait(POPUP_TIME).map(drop)
    }

    pub(super) fn notice(&mut self, notice: &Notice<'_>) {
        let columns = self.screen.columns();
        let before = (self.hud.health, self.hud.psyche, self.hud.badges);
        self.hud.apply(notice);
        let changed = |mut gauge: Row, change: i64| {
            if change != 0 {
                gauge.push(styled(
                    if change < 0 { Style::ALARM } else { Style::GREEN },
                    format!("  {change:+}"),
                ));
            }
            indented(&gauge, columns)
        };
        let change = |now: &i32, before: i32| i64::from(*now) - i64::from(before);
        let rows = match notice {
            Notice::Added(item) => {
                let kind = styled(
                    Style::GREEN,
                    format!("{}: ", self.wording.word(words::record_change(item.kind, true))),
                );
                let mut text = vec![kind, styled(Style::BOLD, item.display)];
                text.extend(
                    item.description.map(|description| styled(Style::DIM, format!("\n{description}"))),
                );
                hanging(styled(Style::GREEN, "  + "), &text, columns)
            }
            Notice::Removed(item) => {
                let text = styled(
                    Style::DIM,
                    format!(
                        "{}: {}",
                        self.wording.word(words::record_change(item.kind, false)),
                        item.display
                    ),
                );
                hanging(styled(Style::DIM, "  - "), &[text], columns)
            }
            Notice::Health(now) => changed(self.hud.health_gauge(), change(now, before.0)),
            Notice::Psyche(now) => changed(self.hud.psyche_gauge(), change(now, before.1)),
            Notice::Badges(now) => changed(self.hud.badge_gauge(), change(now, before.2)),
            Notice::GameOver => boxed(self.wording.word(words::GAME_OVER), Style::BOLD, columns),
        };
        self.print_block(rows);
    }

    /// Prints something that is not speech, set apart from it.
    pub(super) fn print_block(&mut self, rows: Vec<Row>) {
        self.screen.gap();
        self.screen.print(rows);
        self.speaker = None;
        self.after_answer = false;
    }
}
