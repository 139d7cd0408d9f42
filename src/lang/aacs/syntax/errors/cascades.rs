//! Cascading errors: one lost bracket or quote puts much of what follows out of place. This keeps
//! it one finding.

use super::explanation::{Cascade, Explanation};
use super::loss::{is_one_line, lines};
use super::site::{first_token, token_after};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::aacs::syntax::lookahead;
use crate::source::{Sources, Span};

const MAX_MARKED_SYMPTOMS: usize = 3;

/// Skipped text in words, with the later text that it explains.
pub struct SkippedText {
    pub lost: Span,
    pub explanation: Explanation,
    /// The clause that says what is skipped, but for the lines.
    pub loss: String,
    /// The clause that says what it does to the block around it.
    pub aftermath: String,
    /// Later text that is skipped only because of it.
    pub symptoms: Vec<Span>,
    /// The bracket that cuts it off and ends its block, and that may have been typed by mistake.
    pub sudden_closer: Option<Span>,
}

/// The errors that no earlier one explains, in order. `top_level` is where each statement of the top
/// level starts.
pub fn causes(mut errors: Vec<SkippedText>, sources: &Sources, top_level: &[u32]) -> Vec<SkippedText> {
    errors.sort_by_key(|error| error.lost);
    let mut causes: Vec<SkippedText> = Vec::new();
    // The causes that each explain one closing bracket yet to come.
    let mut lost_openers: Vec<usize> = Vec::new();
    for error in errors {
        let is_block = lookahead::starts_with_block(sources.text(error.lost));
        if let Some(last) = causes.last_mut()
            && (is_block || last.explanation.cascade == Cascade::CutShort)
            && token_after(sources, last.lost).start == error.lost.start
        {
            (last.lost, last.explanation.cascade) = (last.lost.to(error.lost), Cascade::None);
            continue;
        }
        let is_cut_off =
            |last: &SkippedText| last.sudden_closer.is_some_and(|closer| closer.end == error.lost.start);
        let cause = match error.explanation.cascade {
            Cascade::StrayCloser => {
                lost_openers.pop().or_else(|| closed_early(&mut causes, error.lost, sources))
            }
            _ if causes.last().is_some_and(is_cut_off) => Some(causes.len() - 1),
            Cascade::Displaced => lost_openers
                .last()
                .copied()
                .filter(|&cause| are_near(top_level, causes[cause].lost, error.lost)),
            Cascade::LostOpener => {
                lost_openers.push(causes.len());
                None
            }
            _ => None,
        };
        match cause {
            Some(cause) => causes[cause].symptoms.push(error.lost),
            None => causes.push(error),
        }
    }
    causes
}

/// The cause whose sudden closer took the place of the `stray` one. The text that it displaced on the
/// way becomes its symptoms.
fn closed_early(causes: &mut Vec<SkippedText>, stray: Span, sources: &Sources) -> Option<usize> {
    let index = causes.iter().rposition(|cause| cause.explanation.cascade != Cascade::Displaced)?;
    let closer = causes[index].sudden_closer?;
    let is_closer = |span: &Span| sources.text(*span).starts_with(sources.text(closer));
    let has_its_stray = causes[index].symptoms.last().is_some_and(is_closer);
    if has_its_stray || !is_closer(&stray) || !is_one_block(sources.text(Span { end: stray.start, ..closer }))
    {
        return None;
    }
    let displaced = causes.split_off(index + 1);
    causes[index].symptoms.extend(displaced.iter().map(|error| error.lost));
    Some(index)
}

/// Whether the whole lines in `text` are indented further than its last line, as a block's body is.
fn is_one_block(text: &str) -> bool {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let Some((_, later_lines)) = text.split_once('\n') else { return true };
    let (body, last) = later_lines.rsplit_once('\n').unwrap_or(("", later_lines));
    body.lines().all(|line| line.trim().is_empty() || indent(line) > indent(last))
}

/// Whether `later` is in the same statement of the top level as `earlier`, or in the next one if
/// `earlier` has ended its own too soon.
fn are_near(top_level: &[u32], earlier: Span, later: Span) -> bool {
    let place = |span: Span| top_level.partition_point(|&start| start <= span.start);
    let is_nested = top_level[place(earlier).saturating_sub(1)] < earlier.start;
    place(later) <= place(earlier) + usize::from(is_nested)
}

impl SkippedText {
    pub fn new(lost: Span, explanation: Explanation, loss: impl Into<String>) -> SkippedText {
        SkippedText {
            lost,
            explanation,
            loss: loss.into(),
            aftermath: String::new(),
            symptoms: Vec::new(),
            sudden_closer: None,
        }
    }

    /// Its sudden closer, once later text has shown that the block should have gone on.
    pub fn early_closer(&self) -> Option<Span> {
        self.sudden_closer.filter(|_| !self.symptoms.is_empty())
    }

    pub fn into_finding(self, sources: &Sources) -> Diagnostic {
        let early_closer = self.early_closer();
        let SkippedText { lost, mut explanation, loss, aftermath, symptoms, .. } = self;
        if let Some(&closer) = symptoms.last()
            && explanation.code == Code::MissingSemicolon
            && early_closer.is_none()
        {
            explanation = unopened_block(sources, lost, explanation.span, closer);
        }
        let mut message = format!("{}, so {loss}", explanation.problem);
        if !is_one_line(sources, lost) {
            message += &format!(" ({})", lines(sources, lost));
        }
        message += &aftermath;
        if let Some(closer) = early_closer {
            message += &format!("; the {} after it ends the block early", quoted(sources.text(closer)));
        }
        if let (Some(&first), Some(&last)) = (symptoms.first(), symptoms.last()) {
            message +=
                &format!("; what then no longer fits is skipped too ({})", lines(sources, first.to(last)));
        }
        let mut finding = Diagnostic::new(explanation.code, explanation.span, message)
            .help_if(explanation.help)
            .fix(explanation.fix);
        if let Some(rest) = lines_below(sources, explanation.span, lost) {
            finding = finding.related(rest, "skipped too");
        }
        for symptom in symptoms.into_iter().take(MAX_MARKED_SYMPTOMS) {
            finding = finding.related(first_token(sources, symptom), "this no longer fits");
        }
        match explanation.label {
            Some(label) => finding.label(label),
            None => finding,
        }
    }
}

/// After a container's `head`, a missing `;` turns out to be a missing `<` once a stray `closer` follows.
fn unopened_block(sources: &Sources, head: Span, at: Span, closer: Span) -> Explanation {
    let name = quoted(sources.text(first_token(sources, head)));
    Explanation::new(Code::Malformed, at, format!("the block of this {name} is never opened"))
        .label("a `<` should follow this")
        .help(format!("add a `<`, to go with the bracket on line {}", sources.line(closer)))
}

/// What of `lost` lies below the line on which `marked` ends.
fn lines_below(sources: &Sources, marked: Span, lost: Span) -> Option<Span> {
    let file = sources.file(lost.file);
    let below = file.text.get(file.line_range(marked.end).end..lost.end as usize)?.trim_start();
    (!below.is_empty()).then(|| Span { start: lost.end - below.len() as u32, ..lost })
}
