//! Choices whose parameters do not go together.

use aacs_core::instructions::Question;

use super::arguments::{buttons, given_arguments, missing_coordinate};
use super::labels;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted, shortened};
use crate::lang::aacs::script::{Instruction, Operand};
use crate::source::Sources;

/// Reports what is wrong with a choice, and gives false if it is unclear which arguments are its frames.
pub fn report(
    instruction: &Instruction,
    is_frame: impl Fn(&str) -> bool,
    sources: &Sources,
    findings: &mut Findings,
) -> bool {
    let finding = match instruction.op.describe().question() {
        Some(Question::Button) => {
            let filled = |given: Option<Operand>| {
                given.filter(|given| given.text(sources).is_none_or(|text| !text.is_empty()))
            };
            let buttons: Vec<_> =
                buttons(instruction).map(|[label, frame]| (filled(label), filled(frame))).collect();
            let finding = unpaired(instruction, &buttons, is_frame, sources);
            if finding.is_none() {
                labels::report_buttons(
                    &Vec::from_iter(buttons.iter().filter_map(|(label, _)| *label)),
                    sources,
                    findings,
                );
            }
            finding
        }
        Some(Question::Point) => spot(instruction),
        Some(Question::Item) | None => None,
    };
    let Some(finding) = finding else { return true };
    findings.push(finding);
    false
}

fn spot(instruction: &Instruction) -> Option<Diagnostic> {
    let missing = missing_coordinate(instruction)?.name;
    given_arguments(instruction).next().map(|_| {
        let message = format!(
            "`SelectSpot` is missing its parameter `{missing}`, so it has no spot and plays no frame"
        );
        Diagnostic::new(Code::MissingParameter, instruction.span, message)
            .help("give `x|y|offset|right|wrong`, or write `SelectSpot:[-];` to only ask for a point")
    })
}

/// `buttons` has each one's label and frame, unless that is left out or empty.
fn unpaired(
    instruction: &Instruction,
    buttons: &[(Option<Operand>, Option<Operand>)],
    is_frame: impl Fn(&str) -> bool,
    sources: &Sources,
) -> Option<Diagnostic> {
    let names_frame = |given: &Operand| given.text(sources).is_some_and(|id| is_frame(&id));
    let pairs = buttons.iter().copied();
    let given: Vec<_> = pairs
        .clone()
        .filter_map(|(label, _)| label)
        .chain(pairs.clone().filter_map(|(_, frame)| frame))
        .collect();
    let is_skipped = !pairs.clone().any(|(label, frame)| label.is_some() && frame.is_some());
    let outcome = |partly: &'static str| if is_skipped { "the whole choice is skipped" } else { partly };
    let (span, message) = match pairs.into_iter().find(|(label, frame)| label.is_some() != frame.is_some()) {
        Some((Some(label), _)) => {
            let written = quoted(sources.text(label.span));
            (label.span, format!("the label {written} has no frame, so {}", outcome("it is not offered")))
        }
        Some((_, Some(frame))) => {
            let written = quoted(sources.text(frame.span));
            (frame.span, format!("the frame {written} has no label, so {}", outcome("it is not offered")))
        }
        _ if given.is_empty() => (instruction.span, "this choice has no labels, so it is skipped".to_owned()),
        _ if given.len() == 2 * buttons.len()
            && given.chunks(2).all(|pair| !names_frame(&pair[0]) && names_frame(&pair[1])) =>
        {
            (given[1].span, "labels and frames take turns here, so frames are offered as labels".to_owned())
        }
        _ => return None,
    };
    let (frames, labels): (Vec<_>, Vec<_>) = given.into_iter().partition(names_frame);
    let help = match labels.len() == frames.len() && !labels.is_empty() {
        true => {
            let written = |half: &[Operand], index: usize| {
                half.get(index).map_or("-".to_owned(), |given| shortened(sources.text(given.span)))
            };
            let all: Vec<_> = [labels, frames]
                .iter()
                .flat_map(|half| (0..buttons.len()).map(|index| written(half, index)))
                .collect();
            format!("four labels come first, then their four frames: `[{}]`", all.join("|"))
        }
        false => {
            "four labels come first, then their four frames, with `-` for each that is not used".to_owned()
        }
    };
    Some(Diagnostic::new(Code::UnpairedChoice, span, message).help(help))
}
