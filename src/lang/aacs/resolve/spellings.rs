//! Reports what the syntax tree does not show: forgiven spellings, and what the file leaves open.

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::aacs::syntax::Spelling;
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn report_notes(&mut self) {
        self.unit.skipped.sort();
        // What a comment or a skip swallowed may well have held the closing bracket.
        if let Some(opening) = self.notes.unclosed_comment {
            let message = "this comment is never closed, so the rest of the file is skipped";
            let end = self.sources.file(opening.file).text.len() as u32;
            let finding = Diagnostic::new(Code::UnclosedComment, opening, message).help("end it with `<-`");
            self.skip(Span { start: opening.end, end, ..opening }, finding);
        } else if let Some(bracket) = self.notes.unclosed_block {
            self.unclosed_block(bracket);
        }
        let mut spellings = std::mem::take(&mut self.notes.spellings);
        spellings.retain(|&(_, span)| !self.lies_in_skip(span));
        spellings.sort();
        spellings.dedup();
        for uses in spellings.chunk_by(|a, b| a.0 == b.0) {
            self.findings.push(advice(uses[0].0, uses[0].1, uses.len() - 1));
        }
    }

    fn lies_in_skip(&self, span: Span) -> bool {
        let before = self.unit.skipped.partition_point(|skip| skip.start <= span.start);
        before > 0 && span.start < self.unit.skipped[before - 1].end
    }

    fn unclosed_block(&mut self, bracket: Span) {
        let opening = self.sources.text(bracket);
        let message = format!("this `{opening}` is never closed, so its block takes in the rest of the file");
        let help = format!("end the block with `{};`", super::faults::closing(opening));
        self.findings.push(Diagnostic::new(Code::UnclosedBracket, bracket, message).help(help));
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
    };
    let more = if others == 0 { String::new() } else { format!(" ({others} more in this file)") };
    let message = format!("the original engine may not accept {what}{more}");
    Diagnostic::new(Code::Unportable, first, message).label("works as meant here").help(help)
}
