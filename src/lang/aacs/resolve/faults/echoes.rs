//! One lost bracket or quote puts much of what follows out of place. This keeps it one finding.

use super::{Echo, Verdict, parameters};
use crate::diagnostic::Diagnostic;
use crate::lang::aacs::resolve::Resolver;
use crate::source::Span;

const MAX_MARKED_ECHOES: usize = 3;

/// Skipped text in words, with the later text that it explains.
pub struct Report {
    pub lost: Span,
    pub verdict: Verdict,
    /// Says what is skipped, but for the lines.
    pub loss: String,
    /// What it does to the block around it.
    pub aftermath: String,
    pub echoes: Vec<Span>,
}

impl Resolver<'_> {
    /// The reports that no earlier one explains, in order.
    pub(super) fn causes(&self, mut reports: Vec<Report>) -> Vec<Report> {
        reports.sort_by_key(|report| report.lost);
        let mut causes: Vec<Report> = Vec::new();
        // Those that each explain one closing bracket yet to come.
        let mut owing: Vec<usize> = Vec::new();
        for report in reports {
            let is_block = self.sources.text(report.lost).starts_with(['(', '{', '<']);
            if let Some(last) = causes.last_mut()
                && (is_block || last.verdict.echo == Echo::CutShort)
                && self.token_after(last.lost) == report.lost.start
            {
                (last.lost, last.verdict.echo) = (last.lost.to(report.lost), Echo::None);
                continue;
            }
            let cause = match report.verdict.echo {
                Echo::StrayCloser => owing.pop(),
                Echo::Displaced => {
                    owing.last().copied().filter(|&cause| self.are_near(causes[cause].lost, report.lost))
                }
                Echo::LostOpener => {
                    owing.push(causes.len());
                    None
                }
                _ => None,
            };
            match cause {
                Some(cause) => causes[cause].echoes.push(report.lost),
                None => causes.push(report),
            }
        }
        causes
    }

    /// Whether `later` is in the same statement of the top level as `earlier`, or in the next one
    /// if `earlier` has ended its own too soon.
    fn are_near(&self, earlier: Span, later: Span) -> bool {
        let place = |span: Span| self.top_level.partition_point(|&start| start <= span.start);
        let is_nested = self.top_level[place(earlier).saturating_sub(1)] < earlier.start;
        place(later) <= place(earlier) + usize::from(is_nested)
    }

    /// What of `lost` lies below the line on which `marked` ends.
    fn lines_below(&self, marked: Span, lost: Span) -> Option<Span> {
        let file = self.sources.file(lost.file);
        let below = file.text.get(file.line_range(marked.end).end..lost.end as usize)?.trim_start();
        (!below.is_empty()).then(|| Span { start: lost.end - below.len() as u32, ..lost })
    }

    pub(super) fn worded(&self, Report { lost, mut verdict, loss, aftermath, echoes }: Report) -> Diagnostic {
        if let Some(&closer) = echoes.last() {
            parameters::blame_missing_block(&mut verdict, self.sources, lost, closer);
        }
        let mut message = format!("{}, so {loss}", verdict.problem);
        if !self.is_one_line(lost) {
            message += &format!(" ({})", self.lines(lost));
        }
        message += &aftermath;
        if let (Some(&first), Some(&last)) = (echoes.first(), echoes.last()) {
            message += &format!("; what then no longer fits is skipped too ({})", self.lines(first.to(last)));
        }
        let mut finding = Diagnostic::new(verdict.code, verdict.span, message).help_if(verdict.help);
        if let Some(rest) = self.lines_below(verdict.span, lost) {
            finding = finding.related(rest, "skipped too");
        }
        for echo in echoes.into_iter().take(MAX_MARKED_ECHOES) {
            finding = finding.related(self.lexer(echo).next().span, "this no longer fits");
        }
        match verdict.label {
            Some(label) => finding.label(label),
            None => finding,
        }
    }
}
