//! Speech typed out letter by letter, pauses and `Break`.

use std::time::{Duration, Instant};

use aacs_core::ending::Ending;
use aacs_core::event::Speech;
use aacs_core::speech::Color;
use unicode_segmentation::UnicodeSegmentation;

use super::Terminal;
use super::text::{Style, StyledText, indented, styled, wrap};
use super::tty::Key;
use crate::player::segments::Segment;

const MARGIN: &str = "  ";
/// Milliseconds for each letter, unless the script says otherwise.
const DEFAULT_SPEED: u32 = 16;
const NAME_STYLES: [Style; 6] =
    [Style("1;36"), Style("1;33"), Style("1;35"), Style("1;32"), Style("1;94"), Style("1;91")];

impl Terminal<'_> {
    pub(super) fn speak(&mut self, speech: &Speech<'_>) -> Result<(), Ending> {
        let columns = self.screen.columns();
        let margin = styled(Style::PLAIN, MARGIN);
        if !(speech.manner.keep && self.screen.column().is_some()) {
            self.start_speech(speech.speaker, columns);
            self.screen.put(&margin, MARGIN);
        }
        let segments = self.segmenter.segments(speech);
        let parts =
            Vec::from_iter(segments.iter().map(|segment| styled(style(segment.color), &segment.text)));
        let used = self.screen.column().unwrap_or(0).saturating_sub(MARGIN.len());

        let mut is_typing = self.is_animated();
        let mut next_segment = 0;
        for (index, row) in wrap(&parts, used, columns - MARGIN.len()).iter().enumerate() {
            if index > 0 {
                self.screen.end_row();
                self.screen.put(&margin, MARGIN);
            }
            for part in row {
                is_typing = is_typing && self.wait(waits(&segments[next_segment..=part.origin]))?;
                next_segment = part.origin + 1;
                is_typing = self.type_out(part, &segments[part.origin], is_typing)?;
            }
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
            self.screen.print(wrap(&[styled(NAME_STYLES[index % NAME_STYLES.len()], speaker)], 0, columns));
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
            if key != Key::Redraw {
                self.is_skipping = key == Key::Tab;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `Break`.
    pub(super) fn wait_for_key(&mut self) -> Result<(), Ending> {
        let mut hint = if self.has_shown_break_hint { "" } else { " Enter goes on · ? help" };
        while !(self.is_skipping || self.screen.is_holding()) {
            let mark = [styled(Style::ACCENT, "▼"), styled(Style::DIM, hint)];
            self.screen.show_panel(&indented(&mark, self.screen.columns()))?;
            self.has_shown_break_hint = true;
            match self.key(None)? {
                Key::Redraw => {}
                Key::Tab => self.is_skipping = true,
                Key::Character('r' | 'R') => self.browse_record()?,
                Key::Character('?' | 'h' | 'H') => self.browse_help()?,
                Key::Character('q' | 'Q') => self.offer_to_quit()?,
                Key::Character('s' | 'l' | 'u' | 'S' | 'L' | 'U') => {
                    hint = " Save, load and undo work at a choice. Tab skips to the next one.";
                }
                _ => break,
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
