//! Advice on the spellings that are forgiven here.

use super::site::token_after;
use crate::diagnostic::{Code, Diagnostic, Findings};
use crate::lang::aacs::syntax::notes::{ParseNotes, Spelling};
use crate::source::{Sources, Span};

/// Leaves out the spellings in `faulty` text, which is sorted.
pub fn report(notes: ParseNotes, faulty: &[Span], sources: &Sources, findings: &mut Findings) {
    let is_faulty = |span: Span| {
        let before = faulty.partition_point(|skip| skip.start <= span.start);
        before > 0 && span.start < faulty[before - 1].end
    };
    let mut spellings = notes.spellings;
    spellings.retain(|&(spelling, span)| match spelling {
        _ if is_faulty(span) => false,
        // A block that ends in the wrong place parts a `;` from its bracket, or a statement from its slots.
        Spelling::ExtraSemicolon | Spelling::NoSemicolon | Spelling::FewSlots
            if !notes.unclosed_blocks.is_empty() =>
        {
            false
        }
        Spelling::NoSemicolon => faulty.is_empty() || !is_faulty(token_after(sources, span)),
        _ => true,
    });
    spellings.sort();
    spellings.dedup();
    for uses in spellings.chunk_by(|a, b| a.0 == b.0) {
        findings.push(advice(uses[0].0, uses[0].1, uses.len() - 1));
    }
}

/// One finding stands for all the uses of a spelling in a file.
fn advice(spelling: Spelling, first: Span, others: usize) -> Diagnostic {
    let (what, help) = match spelling {
        Spelling::SquareBrackets => ("square brackets around a condition or count", "leave them out"),
        Spelling::NoColon => ("a name without its colon", "put a `:` right after the name"),
        Spelling::BranchBrackets => ("`{ }` around the block of a branch or loop", "use `( )`"),
        Spelling::ContainerBrackets => ("these brackets around the block of a container", "use `< >`"),
        Spelling::HybridBrackets => ("`( )` around these parameters", "use `{ }`"),
        Spelling::NoSemicolon => ("a block with no `;` after it", "add a `;` after the closing bracket"),
        Spelling::ExtraSemicolon => ("a `;` that ends nothing", "remove it"),
        Spelling::LineNumber => ("a pasted line number", "remove it"),
        Spelling::CommentDashes => ("extra dashes at the end of a comment", "end it with `<-`"),
        Spelling::CurlyQuotes => ("curly quotes around a string", "use straight ones: `\"`"),
        Spelling::NoBrackets => (
            "an instruction without the brackets for its parameters",
            "give them in `:[…]`, as in `Shake:[10|200];`; only `HideTextBox` and `BreakLock` may leave them out",
        ),
        Spelling::BarInSpeech => ("a `|` in speech", "write `\\P` for it"),
        Spelling::FewSlots => (
            "a statement with fewer than two slots",
            "give it one instruction for what is said and one for what pressing does",
        ),
        Spelling::FirstLabel => ("a first statement that is not `S1`", "number the statements from `S1`"),
        Spelling::FewFields => (
            "a `Topic`, `Move` or `Point` with parameters left out",
            "give them all: `Topic:{label|first|later|false}`, `Move:{label|slot|false}`, `Point:{x|y|offset|first|later}`",
        ),
    };
    let is_certain = matches!(
        spelling,
        Spelling::NoBrackets
            | Spelling::BarInSpeech
            | Spelling::FewSlots
            | Spelling::FirstLabel
            | Spelling::FewFields
    );
    let verb = if is_certain { "will" } else { "may" };
    let more = if others == 0 { String::new() } else { format!(" ({others} more in this file)") };
    let message = format!("the original engine {verb} not accept {what}{more}");
    Diagnostic::new(Code::Unportable, first, message).label("works as meant here").help(help)
}
