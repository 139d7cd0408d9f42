//! Gathers what a file skips, and reports it once the whole file is known.

use super::cascades::{self, SkippedText};
use super::explain::explain;
use super::explanation::{Cascade, Explanation};
use super::site::{ErrorSite, first_token};
use super::{blocks, loss, placement, spellings};
use crate::diagnostic::{Code, Findings, MAX_SHOWN};
use crate::lang::aacs::limits::MAX_MALFORMED;
use crate::lang::aacs::syntax::ast::{Content, Part, Skip};
use crate::lang::aacs::syntax::forms::{Context, Section};
use crate::lang::aacs::syntax::lexer::comment_opener;
use crate::lang::aacs::syntax::notes::{ParseNotes, Spelling};
use crate::lang::aacs::syntax::tree::Tree;
use crate::source::{Sources, Span};

/// How many errors of a file get a search for the name that was meant, which is slow.
const MAX_GUESSES: usize = 5 * MAX_SHOWN;

pub struct ErrorLog<'a> {
    sources: &'a Sources,
    notes: ParseNotes,
    /// Where each statement or part of the top level starts.
    top_level: Vec<u32>,
    skipped: Vec<SkippedText>,
    /// The codes of the errors past the first [`MAX_MALFORMED`], which are only counted.
    overflow: Vec<Code>,
    /// All text with a finding, this log's or another.
    faulty: Vec<Span>,
}

impl<'a> ErrorLog<'a> {
    /// Takes a tree apart into its nodes and a log for what they skip.
    pub fn split(tree: Tree, sources: &'a Sources) -> (Content, ErrorLog<'a>) {
        let top_level = tree.root.starts();
        let (skipped, faulty) = Default::default();
        (tree.root, ErrorLog { sources, notes: tree.notes, top_level, skipped, faulty, overflow: Vec::new() })
    }

    /// Records text that the grammar refused. `lost` adds what falls with it: the `Else`s after it, or
    /// the hybrid around it.
    pub fn malformed(&mut self, skip: Skip, lost: Span) {
        let site = ErrorSite::new(self.sources, skip, lost, self.skipped.len() < MAX_GUESSES);
        let explanation = explain(&site);
        let loss = loss::describe(&site, &explanation);
        self.record(SkippedText {
            sudden_closer: site.sudden_closer(),
            ..SkippedText::new(lost, explanation, loss)
        });
    }

    pub fn stray_else(&mut self, lost: Span) {
        self.misplaced(lost, placement::stray_else(self.sources, lost));
    }

    /// Records a statement that no slot can hold.
    pub fn unfit_for_slot(&mut self, lost: Span) {
        self.misplaced(lost, placement::unfit_for_slot(self.sources, lost));
    }

    /// Records a third slot that is not `PickEvidence`. `lost` adds what follows it.
    pub fn unfit_for_third_slot(&mut self, slot: Span, lost: Span) {
        self.misplaced(lost, placement::unfit_for_third_slot(slot));
    }

    /// Records what follows the last slot of the statement `label`.
    pub fn extra_slots(&mut self, label: Span, lost: Span) {
        self.misplaced(lost, placement::extra_slots(self.sources, label, lost));
    }

    /// Records what follows the one instruction that a hybrid's slot holds.
    pub fn extra_instructions(&mut self, lost: Span) {
        self.misplaced(lost, placement::second_instruction(first_token(self.sources, lost)));
    }

    /// Records a part that is not one of `context`, or of `section` if it stands in one.
    pub fn unknown_part(&mut self, part: &Part, context: Context, section: Option<Section>) {
        self.misplaced(part.span, placement::unknown_part(self.sources, part, context, section));
    }

    /// Records `Name;[…];`, of which the part in brackets is about to be skipped.
    pub fn semicolon_for_colon(&mut self, name: Span) {
        let semicolon = Span { start: name.end, end: name.end + 1, ..name };
        let explanation =
            Explanation::new(Code::Malformed, semicolon, "a `;` ends this instruction before its parameters")
                .help("write `:` instead")
                .fix(semicolon, ":")
                .cascade(Cascade::CutShort);
        self.record(SkippedText::new(name.to(semicolon), explanation, "they are skipped"));
    }

    /// Notes a spelling that only shows once names are resolved.
    pub fn spelled(&mut self, spelling: Spelling, span: Span) {
        self.notes.spellings.push((spelling, span));
    }

    /// Marks text whose finding comes from elsewhere, so that no advice on its spelling is added.
    pub fn mark_faulty(&mut self, span: Span) {
        self.faulty.push(span);
    }

    pub fn faulty_count(&self) -> usize {
        self.faulty.len()
    }

    /// Whether the innermost block that the file leaves open lies in `span`.
    pub fn is_left_open(&self, span: Span) -> bool {
        self.notes.unclosed_blocks.first().is_some_and(|open| span.range().contains(&(open.start as usize)))
    }

    /// Reports everything, and returns the text that has a finding, in written order.
    pub fn finish(mut self, findings: &mut Findings) -> Vec<Span> {
        self.record_open_comments();
        let mut causes = cascades::causes(self.skipped, self.sources, &self.top_level);
        // What such a comment swallowed may well have held the closing brackets.
        if self.notes.unclosed_comment.is_none() {
            blocks::report_unclosed(&self.notes, &mut causes, self.sources, findings);
        }
        for cause in causes {
            self.faulty.extend(cause.early_closer());
            findings.push(cause.into_finding(self.sources));
        }
        self.overflow.into_iter().for_each(|code| findings.count_unshown(code));
        self.faulty.sort();
        spellings::report(self.notes, &self.faulty, self.sources, findings);
        self.faulty
    }

    /// Records well-formed text that is skipped for standing where it does.
    fn misplaced(&mut self, lost: Span, explanation: Explanation) {
        self.record(SkippedText::new(lost, explanation.cascade(Cascade::Displaced), "it is skipped"));
    }

    fn record(&mut self, error: SkippedText) {
        self.faulty.push(error.lost);
        if self.skipped.len() < MAX_MALFORMED {
            self.skipped.push(error);
        } else {
            self.overflow.push(error.explanation.code);
        }
    }

    fn record_open_comments(&mut self) {
        for comment in std::mem::take(&mut self.notes.runaway_comments) {
            let problem = "this comment is not closed before the next one starts";
            self.record_open_comment(comment, problem, "the instructions between them are skipped");
        }
        if let Some(opener) = self.notes.unclosed_comment {
            let comment = Span { end: self.sources.file(opener.file).text.trim_end().len() as u32, ..opener };
            self.record_open_comment(
                comment,
                "this comment is never closed",
                "the rest of the file is skipped",
            );
        }
    }

    fn record_open_comment(&mut self, comment: Span, problem: &str, loss: &str) {
        let opener = comment_opener(self.sources.text(comment)).expect("a comment starts with its arrow");
        let inside = comment.part(opener..comment.range().len());
        let code = self.sources.text(inside).rsplit_once("->").map_or("", |(code, _)| code);
        let explanation = Explanation::new(Code::UnclosedComment, comment.part(0..opener), problem);
        let explanation = explanation.help("end it with `<-`").cascade(Cascade::of_lost_brackets(code));
        self.record(SkippedText::new(inside, explanation, loss));
    }
}
