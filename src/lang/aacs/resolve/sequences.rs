//! Containers, and the parts and slots of the three kinds of sequence.

use aacs_core::instructions::Parameter;
use aacs_core::story::ContainerKind;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::aacs::script::*;
use crate::lang::aacs::syntax::Spelling;
use crate::lang::aacs::syntax::ast::{self, Call, Compound, Content, Field, Part};
use crate::lang::aacs::syntax::forms::{Context, FIRST_STATEMENT, MOOD_STATEMENT, PartKind};
use crate::source::Span;

/// The most statements that the original engine reads.
const PORTABLE_CLAIMS: usize = 10;

/// A part that a sequence has at most one of: its label and its block, once it has been met.
type Hook = Option<(Span, Block)>;

impl Resolver<'_> {
    pub(super) fn definition(&mut self, span: Span, container: Compound) -> Option<Definition> {
        let faulty_before = self.faulty_count();
        let (kind, head, body) = match container {
            Compound::Frame(head, block) => {
                (ContainerKind::Frame, self.head(span, head, &[ID])?, Body::Frame(self.block(block)))
            }
            Compound::CrossExamination(head, parts) => {
                let head = self.head(span, head, &[ID, MODE])?;
                let testimony = self.cross_examination(given(&head, 1), parts);
                (ContainerKind::CrossExamination, head, Body::Testimony(testimony))
            }
            Compound::MoodMatrix(head, parts) => (
                ContainerKind::MoodMatrix,
                self.head(span, head, &[ID])?,
                Body::Testimony(self.testimony(parts, Context::MoodMatrix)),
            ),
            Compound::Investigation(head, parts) => (
                ContainerKind::Investigation,
                self.head(span, head, &[ID])?,
                Body::Investigation(self.investigation(parts)),
            ),
            _ => unreachable!("branches and loops are not containers"),
        };
        let is_whole = self.faulty_count() == faulty_before && !self.errors.is_left_open(span);
        Some(Definition { kind, id: head[0], body, is_whole })
    }

    fn cross_examination(&mut self, mode: Option<Operand>, parts: Vec<Part>) -> Testimony {
        let testimony = Testimony { mode, ..self.testimony(parts, Context::CrossExamination) };
        let mut picks = testimony.claims.iter().filter_map(|claim| match &claim.pick[..] {
            [Statement::Instruction(pick)] => Some(pick.span),
            _ => None,
        });
        if let Some(first) = picks.next() {
            for later in picks {
                let message =
                    "only the first `PickEvidence` of a cross-examination counts, so this is skipped";
                let finding =
                    Diagnostic::new(Code::Misplaced, later, message).related(first, "this one counts");
                self.findings.push(finding.help("give each contradiction a cross-examination of its own"));
            }
        }
        testimony
    }

    fn investigation(&mut self, parts: Vec<Part>) -> Investigation {
        let (mut entries, mut first, mut second) = (Vec::new(), None, None);
        self.each_part(parts, Context::Investigation, &mut |resolver, part| {
            let Part { span, label, kind, .. } = part;
            match (kind, part.content) {
                (_, Content::Skipped(skip)) => resolver.errors.malformed(skip, span),
                (Some(PartKind::FirstEntrance), Content::Block(block)) => {
                    resolver.hook(&mut first, label, span, block)
                }
                (Some(PartKind::SecondEntrance), Content::Block(block)) => {
                    resolver.hook(&mut second, label, span, block)
                }
                (Some(PartKind::Section(section)), Content::Parts(parts)) => {
                    resolver.each_part(parts, Context::Section, &mut |resolver, part| {
                        resolver.entry(section, part, &mut entries)
                    })
                }
                (_, content) => {
                    resolver.errors.unknown_part(&Part { content, ..part }, Context::Investigation, None)
                }
            }
        });
        let [first_entrance, second_entrance] = [first, second].map(block_of);
        Investigation { first_entrance, second_entrance, entries }
    }

    /// A container's arguments, of which the first is its ID.
    fn head(&mut self, whole: Span, head: Call, parameters: &[Parameter]) -> Option<Vec<Operand>> {
        let (name, mut arguments) = (head.name(), head.arguments);
        if let Some(id) = arguments.first().filter(|id| id.kind == OperandKind::Variable) {
            let message = format!(
                "a definition cannot take its ID from a variable, so {}",
                self.what_is_skipped(whole)
            );
            let help = "write the ID out; a variable can choose what to play";
            self.skip(whole, Diagnostic::new(Code::UnfitParameter, id.span, message).help(help));
            return None;
        }
        self.fit_arguments(name, whole, parameters, &mut arguments).then_some(arguments)
    }

    fn testimony(&mut self, parts: Vec<Part>, context: Context) -> Testimony {
        let (mut claims, mut after_last, mut on_miss) = (Vec::new(), None, None);
        let faulty_before = self.faulty_count();
        self.each_part(parts, context, &mut |resolver, part| {
            let Part { span, label, kind, .. } = part;
            let count = claims.len();
            // After a mistake, the true first statement may be in the skipped text.
            let is_first = count == 0 && resolver.faulty_count() == faulty_before;
            if is_first
                && matches!(kind, Some(PartKind::Statement))
                && !resolver.sources.text(label).eq_ignore_ascii_case(FIRST_STATEMENT)
            {
                resolver.errors.spelled(Spelling::FirstLabel, label);
            }
            match (kind.filter(|kind| kind.belongs_in(context)), part.content) {
                (_, Content::Skipped(skip)) => resolver.errors.malformed(skip, span),
                (Some(PartKind::Statement), Content::Block(slots)) => {
                    claims.push(resolver.cross_examined_claim(label, slots))
                }
                (Some(PartKind::Statement), Content::Fields(fields)) => {
                    claims.push(resolver.mood_claim(label, span, fields))
                }
                (Some(PartKind::AfterLast), Content::Block(block)) => {
                    resolver.hook(&mut after_last, label, span, block)
                }
                (Some(PartKind::WrongEvidence | PartKind::WrongEmotion), Content::Block(block)) => {
                    resolver.hook(&mut on_miss, label, span, block)
                }
                (_, content) => resolver.errors.unknown_part(&Part { content, ..part }, context, None),
            }
            if count == PORTABLE_CLAIMS && claims.len() > count {
                let message = "the original engine reads only ten statements, though here all of them count";
                resolver
                    .findings
                    .push(Diagnostic::new(Code::Unportable, label, message).label("the eleventh"));
            }
        });
        Testimony { mode: None, claims, after_last: block_of(after_last), on_miss: block_of(on_miss) }
    }

    fn cross_examined_claim(&mut self, label: Span, slots: ast::Block) -> Claim {
        let faulty_before = self.faulty_count();
        let mut slots = self.statement_slots(label, slots).into_iter();
        // A mistake in one slot may have swallowed the next.
        if slots.len() < 2 && self.faulty_count() == faulty_before {
            self.errors.spelled(Spelling::FewSlots, label);
        }
        let [say, press, pick] = [(); 3].map(|()| slots.next().unwrap_or_default());
        Claim { say, press, pick, ..Claim::default() }
    }

    fn mood_claim(&mut self, label: Span, span: Span, fields: Vec<Field>) -> Claim {
        let Some((values, slots)) = self.hybrid(label, span, &MOOD_STATEMENT, fields) else {
            return Claim::default();
        };
        let mut slots = slots.into_iter();
        let [say, found] = [(); 2].map(|()| slots.next().unwrap_or_default());
        Claim { say, found, emotion: given(&values, 0), ..Claim::default() }
    }

    fn entry(&mut self, section: Section, part: Part, entries: &mut Vec<Entry>) {
        let Part { span, label, kind, .. } = part;
        match (kind, part.content) {
            (_, Content::Skipped(skip)) => self.errors.malformed(skip, span),
            (Some(PartKind::Entry(form)), Content::Fields(fields)) if form.section == section => {
                let (is_short, faulty_before) = (fields.len() < form.fields.len(), self.faulty_count());
                // Looking back only to the last of its kind keeps this linear.
                let is_single = form.fields.len() == 1;
                if is_single && entries.iter().rev().any(|entry| entry.form.kind == form.kind) {
                    self.skip(span, self.repeated_part(label, span));
                } else if let Some((values, slots)) = self.hybrid(label, span, form.fields, fields) {
                    if is_short && form.kind.needs_every_field() && self.faulty_count() == faulty_before {
                        self.errors.spelled(Spelling::FewFields, label);
                    }
                    entries.push(Entry { form, values, slots });
                }
            }
            (_, content) => {
                self.errors.unknown_part(&Part { content, ..part }, Context::Section, Some(section))
            }
        }
    }

    fn hook(&mut self, hook: &mut Hook, label: Span, span: Span, block: ast::Block) {
        match hook {
            Some((first, _)) => {
                self.skip(span, self.repeated_part(label, span).related(*first, "this one counts"))
            }
            None => *hook = Some((label, self.block(block))),
        }
    }

    fn repeated_part(&self, label: Span, span: Span) -> Diagnostic {
        let message = format!(
            "only the first {} counts, so {}",
            quoted(self.sources.text(label)),
            self.what_is_skipped(span)
        );
        Diagnostic::new(Code::Misplaced, label, message)
    }
}

fn block_of(hook: Hook) -> Block {
    hook.map(|(_, block)| block).unwrap_or_default()
}
