//! Blocks that the file leaves open, and the faults that follow from that.

use super::{Echo, Report, closing};
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::aacs::resolve::Resolver;
use crate::source::Span;

impl Resolver<'_> {
    /// Takes the reports that are only symptoms out of `reports`.
    pub(super) fn report_unclosed_blocks(&mut self, reports: &mut Vec<Report>) {
        let mut unclosed = self.notes.unclosed_blocks.clone();
        unclosed.retain(|&bracket| !self.blame_open_string(bracket, reports));
        let Some((&innermost, outer)) = unclosed.split_first() else { return };
        let is_symptom = |report: &mut Report| {
            report.lost.start > innermost.start
                && matches!(report.verdict.echo, Echo::StrayCloser | Echo::Displaced)
        };
        let mut symptoms: Vec<_> = reports.extract_if(.., is_symptom).map(|report| report.lost).collect();
        symptoms.append(&mut self.trapped_elses);
        symptoms.sort();
        let finding = self.unclosed_block(innermost, &symptoms);
        self.findings.push(finding);
        // Where something was skipped, the closing brackets of the outer blocks were too.
        if symptoms.is_empty() {
            for &bracket in outer {
                let finding = self.unclosed_block(bracket, &[]);
                self.findings.push(finding);
            }
        }
    }

    /// Whether a string that is never closed has swallowed what closes `bracket`, and now says so.
    fn blame_open_string(&self, bracket: Span, reports: &mut [Report]) -> bool {
        let closer = closing(self.sources.text(bracket));
        let has_closer = |string: Span| {
            let end = self.sources.text(string).rsplit(']').next().unwrap_or_default();
            string.start > bracket.start && end.contains(closer)
        };
        let Some(report) = reports.iter_mut().find(|report| report.open_string.is_some_and(has_closer))
        else {
            return false;
        };
        let line = self.sources.line(bracket);
        report.loss += &format!(
            ", and the block from line {line} loses its `{closer}` and takes in the rest of the file"
        );
        true
    }

    fn unclosed_block(&self, bracket: Span, symptoms: &[Span]) -> Diagnostic {
        let opening = self.sources.text(bracket);
        // An inner block that lacks its closing bracket takes that of the block around it.
        let is_inner = |inner: &&Span| inner.start > bracket.start && self.sources.text(**inner) == opening;
        let thief = self.notes.outdented_blocks.iter().find(is_inner);
        let block = match thief {
            Some(_) => format!("the block from line {}", self.sources.line(bracket)),
            None => "its block".to_owned(),
        };
        let mut message =
            format!("this `{opening}` is never closed, so {block} takes in the rest of the file");
        if let (Some(&first), Some(&last)) = (symptoms.first(), symptoms.last()) {
            message += &format!(", and what does not fit there is skipped ({})", self.lines(first.to(last)));
        }
        let finding = Diagnostic::new(Code::UnclosedBracket, *thief.unwrap_or(&bracket), message)
            .help(format!("end the block with `{};`", closing(opening)));
        match symptoms.first() {
            Some(&first) => finding.related(self.lexer(first).next().span, "it is still open here"),
            None => finding,
        }
    }
}
