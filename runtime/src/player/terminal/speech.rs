//! Speech typed out letter by letter, pauses and `Break`.

use std::time::{Duration, Instant};

use aacs_core::ending::Ending;
use aacs_core::event::Speech;
use aacs_core::speech::Color;
use aacs_core::translation::words;
use unicode_segmentation::UnicodeSegmentation;

use super::Terminal;
use super::commands::Shortcut;
use super::keys::Key;
use super::text::{Style, StyledText, indented, row_width, styled, wrap};
use aacs_core::segments::Segment;

const MARGIN: &str = "  ";
/// Milliseconds for each letter, unless the script says otherwise.
const DEFAULT_SPEED: u32 = 16;
const NAME_STYLES: [Style; 6] =
    [Style("1;36"), Style("1;33"), Style("1;35"), Style("1;32"), Style("1;94"), Style("1;91")];

impl Terminal<'_> {
    pub(super) fn speak(&mut self, speech: &Speech<'_>) -> Result<(), Ending> {
        let columns = self.screen.columns();
        let margin = styled(Style::PLAIN, MARGIN);
        if !(speech.manner.keep && self.screen.has_open_row()) {
            self.start_speech(speech.speaker, columns);
            self.screen.put(&margin, MARGIN);
            self.open_row.clear();
        }
        // The open row is wrapped again with the new text, which may pull its last word down.
        let mut parts = std::mem::take(&mut self.open_row);
        let (old_parts, old_width) = (parts.len(), row_width(&parts));
        let segments = self.segmenter.segments(speech);
        parts.extend(segments.iter().map(|segment| styled(style(segment.color), &segment.text)));
        let mut rows = wrap(&parts, columns - MARGIN.len());
        let kept = rows[0].partition_point(|part| part.origin < old_parts);
        if row_width(&rows[0][..kept]) < old_width && rows.len() > 1 {
            self.screen.truncate_row(MARGIN.len() + row_width(&rows[0][..kept]));
        }

        let mut is_typing = self.is_animated();
        let mut next_segment = 0;
        for (index, row) in rows.iter().enumerate() {
            if index > 0 {
                self.screen.end_row();
                self.screen.put(&margin, MARGIN);
            }
            for part in &row[if index == 0 { kept } else { 0 }..] {
                let Some(segment) = part.origin.checked_sub(old_parts) else {
                    self.screen.put(part, part.text());
                    continue;
                };
                is_typing = is_typing && self.wait(waits(&segments[next_segment..=segment]))?;
                next_segment = segment + 1;
                is_typing = self.type_out(part, &segments[segment], is_typing)?;
            }
        }
        self.open_row = rows.pop().unwrap_or_default();
        // A full row drops its final space, which still ends a word.
        let ends_with_space =
            |parts: &[StyledText]| parts.last().is_some_and(|part| part.text().ends_with(' '));
        if ends_with_space(&parts) && !ends_with_space(&self.open_row) {
            self.open_row.push(styled(Style::PLAIN, " "));
        }
        if is_typing {
            self.wait(waits(&segments[next_segment..]))?;
        }
        Ok(())
    }

    /// Starts a row of speech, under a name if someone else spoke last.
    fn start_speech(&mut self, speaker: &str, columns: usize) {
        if self.speaker.as_deref() == Some(speaker) {
            return self.screen.end_row();
        }
        self.screen.gap();
        if !speaker.is_empty() {
            let count = self.speaker_order.len();
            let index = *self.speaker_order.entry(speaker.to_owned()).or_insert(count);
            self.screen.print(wrap(&[styled(NAME_STYLES[index % NAME_STYLES.len()], speaker)], columns));
        }
        self.speaker = Some(speaker.to_owned());
        self.after_answer = false;
    }

    /// Shows a part of a row at its segment's pace, and returns false once a key has cut that short.
    fn type_out(
        &mut self,
        part: &StyledText,
        segment: &Segment,
        mut is_typing: bool,
    ) -> Result<bool, Ending> {
        let mut rest = part.text();
        while is_typing && !rest.is_empty() {
            let unit = match segment.word_by_word {
                true => rest.split_inclusive(' ').next(),
                false => rest.graphemes(true).next(),
            };
            let unit = unit.unwrap_or(rest);
            self.screen.put(part, unit);
            rest = &rest[unit.len()..];
            let letters = unit.graphemes(true).count() as u32;
            is_typing = self.wait(segment.speed.unwrap_or(DEFAULT_SPEED).saturating_mul(letters))?;
        }
        if !rest.is_empty() {
            self.screen.put(part, rest);
        }
        Ok(is_typing)
    }

    fn is_animated(&self) -> bool {
        !(self.is_fast || self.is_skipping || self.screen.is_holding())
    }

    /// Waits for `time` milliseconds. Returns false if a key ends the wait.
    pub(super) fn wait(&mut self, time: u32) -> Result<bool, Ending> {
        if time == 0 || !self.is_animated() {
            return Ok(true);
        }
        self.screen.flush()?;
        let deadline = Instant::now() + Duration::from_millis(time.into());
        while Instant::now() < deadline {
            let key = self.key(Some(deadline))?;
            if !matches!(key, Key::Redraw | Key::Paste(_)) {
                self.is_skipping = key == Key::Tab;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `Break`.
    pub(super) fn wait_for_key(&mut self) -> Result<(), Ending> {
        let keys = [words::ENTER_GOES_ON, words::KEY_HELP, words::ESC_MENU].map(|key| self.wording.word(key));
        let mut hint =
            if self.has_shown_break_hint { String::new() } else { format!(" {}", keys.join(" · ")) };
        while !(self.is_skipping || self.screen.is_holding()) {
            let mark = [styled(Style::ACCENT, "▼"), styled(Style::DIM, &hint)];
            self.screen.show_panel(&indented(&mark, self.screen.columns()))?;
            self.has_shown_break_hint = true;
            let key = self.key(None)?;
            match (self.shortcut(&key, true)?, key) {
                (Some(Shortcut::Record), _) => self.browse_record()?,
                (Some(Shortcut::Help), _) => self.browse_help()?,
                (Some(Shortcut::Quit), _) => self.offer_to_quit()?,
                (Some(Shortcut::Save | Shortcut::Load | Shortcut::Undo), _) => {
                    hint = format!(" {}", self.wording.word(words::ONLY_AT_A_CHOICE));
                }
                (None, Key::Redraw | Key::Paste(_) | Key::Escape | Key::Menu) => {}
                (None, Key::Tab) => self.is_skipping = true,
                (None, _) => break,
            }
        }
        self.screen.erase_panel();
        Ok(())
    }
}

fn waits(segments: &[Segment]) -> u32 {
    segments.iter().fold(0, |sum, segment| sum.saturating_add(segment.wait))
}

fn style(color: Option<Color>) -> Style {
    match color {
        // White is the usual colour of a text box, and would not show on a light terminal.
        None | Some(Color::White) => Style::PLAIN,
        Some(Color::Green) => Style::GREEN,
        Some(Color::Red) => Style::RED,
        Some(Color::Blue) => Style::BLUE,
        Some(Color::Yellow) => Style::YELLOW,
        Some(Color::Purple) => Style::PURPLE,
    }
}
