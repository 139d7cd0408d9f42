//! Blocks that the file leaves open, and the faults that follow from that.

use super::{Echo, Report, closing};
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::aacs::resolve::Resolver;
use crate::source::Span;

impl Resolver<'_> {
    /// Takes the reports that are only symptoms out of `reports`.
    pub(super) fn report_unclosed_blocks(&mut self, reports: &mut Vec<Report>) {
        let unclosed = self.notes.unclosed_blocks.clone();
        let Some((&innermost, outer)) = unclosed.split_first() else { return };
        let is_inside = |report: &Report| report.lost.start > innermost.start;
        let is_symptom = |report: &mut Report| {
            is_inside(report) && matches!(report.verdict.echo, Echo::StrayCloser | Echo::Displaced)
        };
        let symptoms: Vec<_> = reports.extract_if(.., is_symptom).map(|report| report.lost).collect();
        if let Some(cause) =
            reports.iter_mut().find(|report| is_inside(report) && report.verdict.echo == Echo::TookCloser)
        {
            let (line, closer) = (self.sources.line(innermost), closing(self.sources.text(innermost)));
            cause.aftermath = format!(
                "; the block from line {line} loses its `{closer}`, and takes in the rest of the file"
            );
            return cause.echoes.extend(symptoms);
        }
        // Where something was skipped, the closing brackets of the outer blocks were too.
        let others = if symptoms.is_empty() { outer } else { &[] };
        for &bracket in std::iter::once(&innermost).chain(others) {
            let finding = self.unclosed_block(bracket, &symptoms);
            self.findings.push(finding);
        }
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
