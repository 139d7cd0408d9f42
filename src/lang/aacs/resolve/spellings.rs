//! Reports what the syntax tree does not show: forgiven spellings, and comments that lack their end.

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::aacs::syntax::Spelling;
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn report_notes(&mut self) {
        self.report_comments();
        self.unit.faulty.sort();
        let mut spellings = std::mem::take(&mut self.notes.spellings);
        spellings.retain(|&(spelling, span)| {
            // What follows a block that a mistake closed early is skipped, where its `;` would have been.
            let next = || self.lexer(Span { start: span.end, ..span }).next().span;
            !(self.lies_in_skip(span) || spelling == Spelling::NoSemicolon && self.lies_in_skip(next()))
        });
        spellings.sort();
        spellings.dedup();
        for uses in spellings.chunk_by(|a, b| a.0 == b.0) {
            self.findings.push(advice(uses[0].0, uses[0].1, uses.len() - 1));
        }
    }

    fn lies_in_skip(&self, span: Span) -> bool {
        let before = self.unit.faulty.partition_point(|skip| skip.start <= span.start);
        before > 0 && span.start < self.unit.faulty[before - 1].end
    }

    fn report_comments(&mut self) {
        let opening = |comment: Span| comment.part(0..2);
        if let Some(start) = self.notes.unclosed_comment {
            let end = self.sources.file(start.file).text.trim_end().len() as u32;
            let comment = Span { start: start.end, end: end.max(start.end), ..start };
            let message = format!(
                "this comment is never closed, so the rest of the file is skipped ({})",
                self.lines(comment)
            );
            self.skip(
                comment,
                Diagnostic::new(Code::UnclosedComment, start, message).help("end it with `<-`"),
            );
        }
        for comment in std::mem::take(&mut self.notes.runaway_comments) {
            let message = format!(
                "this comment is not closed before the next one starts, so the instructions between them are skipped ({})",
                self.lines(comment)
            );
            let end = Span { start: comment.end - 2, ..comment };
            let finding = Diagnostic::new(Code::UnclosedComment, opening(comment), message)
                .related(end, "it runs to here");
            self.skip(Span { start: comment.start + 2, ..comment }, finding.help("end it with `<-`"));
        }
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
