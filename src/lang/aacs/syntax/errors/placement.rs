//! Explanations for well-formed text that stands where it cannot.

use super::explanation::{Cascade, Explanation};
use super::site::first_token;
use crate::diagnostic::suggest::closest;
use crate::diagnostic::{Code, quoted};
use crate::lang::aacs::syntax::ast::Part;
use crate::lang::aacs::syntax::forms::{Context, PartKind, Section};
use crate::source::{Sources, Span};

pub const SLOT_HELP: &str = "put this in a frame, and play the frame from the slot";
const THREE_SLOTS_HELP: &str =
    "the slots are: what is said, what pressing does, and `PickEvidence`; to do more in one, play a frame";

pub fn stray_else(sources: &Sources, span: Span) -> Explanation {
    let problem = "this `Else` does not directly follow an `If` or `Else If`";
    Explanation::new(Code::StrayElse, first_token(sources, span), problem)
        .help("move it to just after the block of its `If`, with nothing in between")
}

pub fn unfit_for_slot(sources: &Sources, span: Span) -> Explanation {
    let problem = "a slot holds one regular instruction or `Set`, which this is not";
    Explanation::new(Code::Misplaced, first_token(sources, span), problem).help(SLOT_HELP)
}

pub fn unfit_for_third_slot(span: Span) -> Explanation {
    Explanation::new(Code::Misplaced, span, "a statement's third slot can only hold `PickEvidence`")
        .help(THREE_SLOTS_HELP)
}

pub fn extra_slots(sources: &Sources, label: Span, extra: Span) -> Explanation {
    let problem = format!("{} has only three slots, and this comes after them", quoted(sources.text(label)));
    Explanation::new(Code::ExtraParameter, first_token(sources, extra), problem).help(THREE_SLOTS_HELP)
}

pub fn second_instruction(span: Span) -> Explanation {
    Explanation::new(Code::Misplaced, span, "a slot holds only one instruction")
        .help("put them in a frame, and play the frame from the slot")
}

/// A part that the grammar refused, since it belongs in another kind of block.
pub fn displaced_part(sources: &Sources, label: Span, kind: PartKind) -> Explanation {
    let home = match kind {
        PartKind::Entry(form) => format!("under `{}` in an investigation", form.section.name()),
        _ if kind.is_of_testimony() => "in a cross-examination or a mood matrix".to_owned(),
        _ => "directly in an investigation".to_owned(),
    };
    Explanation::new(Code::Misplaced, label, format!("{} belongs {home}", quoted(sources.text(label))))
        .help("move it there, or check the brackets above it")
        .cascade(Cascade::Displaced)
}

/// A part that the grammar took, but whose label does not fit `context` and `section`.
pub fn unknown_part(
    sources: &Sources,
    part: &Part,
    context: Context,
    section: Option<Section>,
) -> Explanation {
    if let Some(PartKind::Entry(form)) = part.kind {
        let home = form.section.name();
        return Explanation::new(
            Code::Misplaced,
            part.label,
            format!("`{}` belongs under `{home}`", form.name),
        )
        .help(format!("move it into `{home}:< … >` of an investigation"));
    }
    let fits = |kind| match kind {
        PartKind::Entry(form) => Some(form.section) == section,
        _ => kind.belongs_in(context),
    };
    let known = Vec::from_iter(PartKind::all().filter(|&(_, kind)| fits(kind)).map(|(label, _)| label));
    let written = sources.text(part.label);
    // `Talk` and `Examine` are too far from their sections to count as typos.
    let stem = written.to_lowercase().trim_end_matches('e').to_owned();
    let longer =
        || known.iter().copied().find(|label| stem.len() > 2 && label.to_lowercase().starts_with(&stem));
    let meant = closest(written, known.iter().copied()).or_else(longer);
    Explanation::new(
        Code::UnknownInstruction,
        part.label,
        format!("there is no part {} here", quoted(written)),
    )
    .help(format!("what can stand here is `{}`", known.join("`, `")))
    .meant(meant)
}
