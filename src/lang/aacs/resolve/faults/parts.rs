//! Faults in the parts of sequences, and in the parameters of hybrids.

use super::{Echo, Place, Scene, Verdict, beginnings, parameters, quotes};
use crate::diagnostic::{Code, quoted};
use crate::lang::aacs::script::ENTRY_FORMS;
use crate::lang::aacs::syntax::lexer::Token;
use crate::source::Span;

pub fn begins_part(scene: &Scene, index: usize) -> bool {
    home(scene, index).is_some()
        && (scene.token(index + 1) == Token::Colon || scene.token(index + 1).closer().is_some())
}

/// Where the part that a token names belongs.
fn home(scene: &Scene, index: usize) -> Option<String> {
    let place = match scene.token(index) {
        Token::StatementLabel => "in a cross-examination or a mood matrix",
        Token::Section => "directly in an investigation",
        _ if scene.is_any(index, &["SCO", "SEV", "SMF"]) => "in a cross-examination or a mood matrix",
        _ if scene.is_any(index, &["FirstEntrance", "SecondEntrance"]) => "directly in an investigation",
        _ => {
            let form = ENTRY_FORMS.iter().find(|form| scene.is(index, form.name))?;
            return Some(format!("under `{}` in an investigation", form.section));
        }
    };
    Some(place.to_owned())
}

pub fn outside_its_sequence(scene: &Scene) -> Option<Verdict> {
    let opens = scene.token(1).closer().or(scene.token(2).closer()).is_some();
    (begins_part(scene, 0) && opens).then(|| displaced(scene))
}

fn displaced(scene: &Scene) -> Verdict {
    let problem = format!("{} belongs {}", scene.quoted(0), home(scene, 0).unwrap_or_default());
    Verdict::new(Code::Misplaced, scene.span(0), problem)
        .help("move it there, or check the brackets above it")
        .echo(Echo::Displaced)
}

/// A fault where a part was expected.
pub fn fault(scene: &Scene) -> Verdict {
    use Token::*;
    let (holder, usage) = match scene.place() {
        Place::CrossExamination => ("a cross-examination", "S1:< …; …; >"),
        Place::MoodMatrix => ("a mood matrix", "S1:{ … | \"Happy\" | … }"),
        Place::Investigation => ("an investigation", "FirstEntrance:< …; >"),
        _ => ("a section", "Topic:{\"Label\"|…|…};"),
    };
    if let Some(verdict) = beginnings::punctuation(scene) {
        return verdict;
    }
    if begins_part(scene, 0) {
        let (is_at_home, brackets) = match (scene.place(), scene.token(0)) {
            (Place::MoodMatrix, StatementLabel) => (true, "{ }"),
            (Place::CrossExamination | Place::MoodMatrix, first) => {
                (first == StatementLabel || scene.is_any(0, &["SCO", "SEV", "SMF"]), "< >")
            }
            (Place::Investigation, first) => {
                (first == Section || scene.is_any(0, &["FirstEntrance", "SecondEntrance"]), "< >")
            }
            _ => (ENTRY_FORMS.iter().any(|form| scene.is(0, form.name)), "{ }"),
        };
        if !is_at_home {
            return displaced(scene);
        }
        let problem = format!("in {holder}, what follows {} goes between `{brackets}`", scene.quoted(0));
        let help = format!(
            "write it like {}",
            quoted(&format!("{}:{}", scene.text(0), brackets.replace(' ', " … ")))
        );
        return Verdict::new(Code::Malformed, scene.span(scene.stuck), problem)
            .help(help)
            .echo(Echo::LostOpener);
    }
    if scene.begins_instruction(0) {
        return Verdict::new(
            Code::Misplaced,
            scene.span(0),
            format!("an instruction cannot stand directly in {holder}"),
        )
        .help(format!("put it in a part, such as `{usage}`, or outside the sequence"))
        .echo(Echo::Displaced);
    }
    if scene.token(0).is_word() && scene.token(1) == Colon && scene.token(2).closer().is_some() {
        return Verdict::new(
            Code::UnknownInstruction,
            scene.span(0),
            format!("{holder} has no part {}", scene.quoted(0)),
        )
        .help(format!("a part looks like `{usage}`"));
    }
    beginnings::prose(scene)
}

/// A fault in a parameter of a hybrid, unless it is one that any instruction could have. `cut` is
/// the label of a hybrid that the fault leaves without its closing bracket.
pub fn in_field(scene: &Scene, cut: Option<Span>) -> Option<Verdict> {
    use Token::*;
    let stuck = scene.stuck;
    if let Some(verdict) = quotes::fault(scene) {
        return Some(verdict);
    }
    if matches!(scene.token(0), If | Else | Loop) && stuck == 1 {
        let verdict =
            Verdict::new(Code::Misplaced, scene.span(0), "a slot holds one regular instruction or `Set`");
        return Some(verdict.help("put this in a frame, and play the frame from the slot"));
    }
    let is_whole = stuck > 0
        && match scene.token(0) {
            Set => stuck > 3 && (scene.is_operand(stuck - 1) || scene.token(stuck - 1) == Semicolon),
            first if first.is_word() => {
                matches!(scene.token(stuck - 1), CloseSquare | Semicolon) || stuck == 1
            }
            _ => true,
        };
    match cut {
        None if !scene.is_skipped(0) => Some(parameters::empty(scene.span(0))),
        Some(_) if is_whole && scene.is_known_instruction(stuck) && !scene.is_skipped(stuck) => Some(
            Verdict::new(Code::Misplaced, scene.span(stuck), "a slot holds only one instruction")
                .help("put them in a frame, and play the frame from the slot")
                .echo(Echo::CutShort),
        ),
        Some(label) if is_whole || !scene.is_skipped(0) => Some(
            Verdict::new(Code::UnclosedBracket, label, "the bracket around these parameters is never closed")
                .help("end them with `}`"),
        ),
        _ if !is_whole => None,
        _ if scene.text(stuck) == "," => Some(parameters::wrong_separator(scene)),
        _ if stuck == 1 && scene.token(0) == Word && scene.token(1) == Word => Some(
            Verdict::new(Code::Malformed, scene.span(1), "text of more than one word has no quotes")
                .help("put text between double quotes: `\"…\"`"),
        ),
        _ if stuck == 1 && scene.is_known_instruction(0) => None,
        _ => (scene.is_operand(stuck) || scene.token(stuck) == Set).then(|| parameters::missing_bar(scene)),
    }
}
