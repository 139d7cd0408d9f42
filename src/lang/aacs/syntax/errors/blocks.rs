//! Blocks that the file leaves open, and the errors that follow from that.

use super::cascades::SkippedText;
use super::explanation::Cascade;
use super::loss::lines;
use super::site::first_token;
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::lang::aacs::syntax::notes::ParseNotes;
use crate::lang::aacs::syntax::token::Bracket;
use crate::source::{Sources, Span};

/// Reports the open blocks, and takes their symptoms out of `errors`.
pub fn report_unclosed(
    notes: &ParseNotes,
    errors: &mut Vec<SkippedText>,
    sources: &Sources,
    findings: &mut Findings,
) {
    let Some((&innermost, outer)) = notes.unclosed_blocks.split_first() else { return };
    let is_inside = |error: &SkippedText| error.lost.start > innermost.start;
    let is_symptom = |error: &mut SkippedText| {
        is_inside(error) && matches!(error.explanation.cascade, Cascade::StrayCloser | Cascade::Displaced)
    };
    let symptoms: Vec<_> = errors.extract_if(.., is_symptom).map(|error| error.lost).collect();
    if let Some(cause) =
        errors.iter_mut().find(|error| is_inside(error) && error.explanation.cascade == Cascade::TookCloser)
    {
        let (line, closer) = (sources.line(innermost), closer_of(sources, innermost));
        cause.aftermath =
            format!("; the block from line {line} loses its `{closer}`, and takes in the rest of the file");
        return cause.symptoms.extend(symptoms);
    }
    // Where something was skipped, the closing brackets of the outer blocks were too.
    let others = if symptoms.is_empty() { outer } else { &[] };
    for &bracket in std::iter::once(&innermost).chain(others) {
        findings.push(unclosed_block(notes, sources, bracket, &symptoms));
    }
}

fn unclosed_block(notes: &ParseNotes, sources: &Sources, bracket: Span, symptoms: &[Span]) -> Diagnostic {
    let opener = sources.text(bracket);
    // An inner block that lacks its closing bracket takes that of the block around it.
    let is_inner = |inner: &&Span| inner.start > bracket.start && sources.text(**inner) == opener;
    let inner = notes.outdented_blocks.iter().find(is_inner);
    let block = match inner {
        Some(_) => format!("the block from line {}", sources.line(bracket)),
        None => "its block".to_owned(),
    };
    let mut message = format!("this `{opener}` is never closed, so {block} takes in the rest of the file");
    if let (Some(&first), Some(&last)) = (symptoms.first(), symptoms.last()) {
        message += &format!(", and what does not fit there is skipped ({})", lines(sources, first.to(last)));
    }
    let finding = Diagnostic::new(Code::UnclosedBracket, *inner.unwrap_or(&bracket), message)
        .help(format!("end the block with `{};`", closer_of(sources, bracket)));
    match symptoms.first() {
        Some(&first) => finding.related(first_token(sources, first), "it is still open here"),
        None => finding,
    }
}

fn closer_of(sources: &Sources, opener: Span) -> char {
    Bracket::at_start_of(sources.text(opener)).expect("a block starts with a bracket").closer()
}
