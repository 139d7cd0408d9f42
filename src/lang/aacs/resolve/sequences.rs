//! Containers, and the parts and slots of the three kinds of sequence.

use aacs_core::instructions::{Op, Parameter};
use aacs_core::story::ContainerKind;

use super::{Place, Resolver, Verdict};
use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, quoted};
use crate::lang::aacs::script::*;
use crate::lang::aacs::syntax::ast::{self, Call, Compound, Content, Field, Part};
use crate::lang::aacs::syntax::lexer::Token;
use crate::source::Span;

/// The most statements that the original engine reads.
const PORTABLE_CLAIMS: usize = 10;
const SLOTS_HELP: &str =
    "the slots are: what is said, what pressing does, and `PickEvidence`; to do more in one, play a frame";
const INVESTIGATION_PARTS: [&str; 6] =
    ["FirstEntrance", "SecondEntrance", "Talking", "Moving", "Presenting", "Examining"];

impl Resolver<'_> {
    pub(super) fn definition(&mut self, span: Span, container: Compound) -> Option<Definition> {
        let faulty_before = self.unit.faulty.len();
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
                Body::Testimony(self.testimony(parts, Place::MoodMatrix)),
            ),
            Compound::Investigation(head, parts) => (
                ContainerKind::Investigation,
                self.head(span, head, &[ID])?,
                Body::Investigation(self.investigation(parts)),
            ),
            _ => unreachable!("branches and loops are not containers"),
        };
        let is_left_open = self
            .notes
            .unclosed_blocks
            .first()
            .is_some_and(|open| span.range().contains(&(open.start as usize)));
        Some(Definition {
            kind,
            id: head[0],
            body,
            is_whole: self.unit.faulty.len() == faulty_before && !is_left_open,
        })
    }

    fn cross_examination(&mut self, mode: Option<Operand>, parts: Vec<Part>) -> Testimony {
        let testimony = Testimony { mode, ..self.testimony(parts, Place::CrossExamination) };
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
        for Part { span, label, content } in parts {
            match content {
                Content::Skipped(skip) => self.malformed(skip, span, Place::Investigation),
                Content::Block(block) if self.is(label, "FirstEntrance") => {
                    self.hook(&mut first, label, span, block)
                }
                Content::Block(block) if self.is(label, "SecondEntrance") => {
                    self.hook(&mut second, label, span, block)
                }
                Content::Entries(parts) => {
                    parts.into_iter().for_each(|part| self.entry(label, part, &mut entries))
                }
                _ => self.unknown_part(label, span, &INVESTIGATION_PARTS),
            }
        }
        let [first_entrance, second_entrance] = [first, second].map(block_of);
        Investigation { first_entrance, second_entrance, entries }
    }

    /// A container's arguments, of which the first is its ID.
    fn head(&mut self, whole: Span, head: Call, parameters: &[Parameter]) -> Option<Vec<Operand>> {
        let (name, mut arguments) = (head.name(), head.arguments);
        if let Some(id) = arguments.first().filter(|id| id.kind == OperandKind::Variable) {
            let message =
                format!("a definition cannot take its ID from a variable, so {}", self.is_skipped(whole));
            let help = "write the ID out; a variable can choose what to play";
            self.skip(whole, Diagnostic::new(Code::UnfitParameter, id.span, message).help(help));
            return None;
        }
        self.fit_arguments(name, whole, parameters, &mut arguments).then_some(arguments)
    }

    fn testimony(&mut self, parts: Vec<Part>, place: Place) -> Testimony {
        let miss_label = if place == Place::MoodMatrix { "SMF" } else { "SEV" };
        let (mut claims, mut after_last, mut on_miss) = (Vec::new(), None, None);
        for Part { span, label, content } in parts {
            let is_claim = self.lexer(label).next().token == Token::StatementLabel;
            let count = claims.len();
            match content {
                Content::Skipped(skip) if skip.span == span => self.malformed(skip, span, place),
                Content::Skipped(skip) => self.malformed(skip, span, Place::Field(Some(label))),
                Content::Block(slots) if is_claim => claims.push(self.cross_examined(label, slots)),
                Content::Fields(fields) => claims.push(self.felt(label, span, fields)),
                Content::Block(block) if self.is(label, "SCO") => {
                    self.hook(&mut after_last, label, span, block)
                }
                Content::Block(block) if self.is(label, miss_label) => {
                    self.hook(&mut on_miss, label, span, block)
                }
                _ => self.unknown_part(label, span, &["S1", "SCO", miss_label]),
            }
            if count == PORTABLE_CLAIMS && claims.len() > count {
                let message = "the original engine reads only ten statements, though here all of them count";
                self.findings.push(Diagnostic::new(Code::Unportable, label, message).label("the eleventh"));
            }
        }
        Testimony { mode: None, claims, after_last: block_of(after_last), on_miss: block_of(on_miss) }
    }

    /// A statement of a cross-examination.
    fn cross_examined(&mut self, label: Span, slots: ast::Block) -> Claim {
        let mut slots = slots.into_iter();
        let [say, press, mut third] =
            [(); 3].map(|()| slots.next().map_or_else(Vec::new, |slot| self.slot(slot)));
        let misplaced = match &third[..] {
            [Statement::Instruction(other)] if other.op != Op::PickEvidence => Some(other.span),
            [Statement::Set(assignment)] => Some(assignment.span),
            _ => None,
        };
        if let Some(span) = misplaced {
            third.clear();
            let verdict =
                Verdict::new(Code::Misplaced, span, "a statement's third slot can only hold `PickEvidence`");
            let lost = slots.by_ref().fold(span, |lost, slot| lost.to(slot.span()));
            self.displaced(lost, verdict.help(SLOTS_HELP));
        }
        if let Some(extra) = slots.map(|slot| slot.span()).reduce(Span::to) {
            let problem = format!(
                "{} has only three slots, and this comes after them",
                quoted(self.sources.text(label))
            );
            self.displaced(
                extra,
                Verdict::new(Code::ExtraParameter, self.lexer(extra).next().span, problem).help(SLOTS_HELP),
            );
        }
        Claim { say, press, pick: third, ..Claim::default() }
    }

    /// A statement of a mood matrix.
    fn felt(&mut self, label: Span, span: Span, fields: Vec<Field>) -> Claim {
        let form = [FieldForm::Slot, FieldForm::Value(EMOTION), FieldForm::Slot];
        let Some((values, slots)) = self.hybrid(label, span, &form, fields) else { return Claim::default() };
        let mut slots = slots.into_iter();
        let [say, found] = [(); 2].map(|()| slots.next().unwrap_or_default());
        Claim { say, found, emotion: given(&values, 0), ..Claim::default() }
    }

    fn entry(&mut self, section: Span, Part { span, label, content }: Part, entries: &mut Vec<Entry>) {
        let form = ENTRY_FORMS.iter().find(|form| self.is(label, form.name));
        match (content, form) {
            (Content::Skipped(skip), _) if skip.span == span => self.malformed(skip, span, Place::Section),
            (Content::Skipped(skip), _) => self.malformed(skip, span, Place::Field(Some(label))),
            (Content::Fields(fields), Some(form)) if self.is(section, form.section) => {
                // Looking back only to the last of its kind keeps this linear.
                let is_single = form.fields.len() == 1;
                if is_single && entries.iter().rev().any(|entry| entry.form.kind == form.kind) {
                    self.skip(span, self.repeated_part(label, span));
                } else if let Some((values, slots)) = self.hybrid(label, span, form.fields, fields) {
                    entries.push(Entry { form, values, slots });
                }
            }
            _ => {
                let forms = ENTRY_FORMS.iter().filter(|form| self.is(section, form.section));
                self.unknown_part(label, span, &forms.map(|form| form.name).collect::<Vec<_>>());
            }
        }
    }

    pub(super) fn slot(&mut self, statement: ast::Statement) -> Block {
        let (ast::Statement::Compound(span, _) | ast::Statement::Include(span)) = statement else {
            return self.statements(vec![statement]);
        };
        let problem = "a slot holds one regular instruction or `Set`, which this is not";
        let verdict = Verdict::new(Code::Misplaced, self.lexer(span).next().span, problem);
        self.displaced(span, verdict.help("put this in a frame, and play the frame from the slot"));
        Vec::new()
    }

    /// A part that a sequence has at most one of.
    fn hook(&mut self, place: &mut Option<(Span, Block)>, label: Span, span: Span, block: ast::Block) {
        match place {
            Some((first, _)) => {
                self.skip(span, self.repeated_part(label, span).related(*first, "this one counts"))
            }
            None => *place = Some((label, self.block(block))),
        }
    }

    fn repeated_part(&self, label: Span, span: Span) -> Diagnostic {
        let message = format!(
            "only the first {} counts, so {}",
            quoted(self.sources.text(label)),
            self.is_skipped(span)
        );
        Diagnostic::new(Code::Misplaced, label, message)
    }

    fn unknown_part(&mut self, label: Span, span: Span, known: &[&str]) {
        let written = self.sources.text(label);
        let verdict = match ENTRY_FORMS.iter().find(|form| self.is(label, form.name)) {
            Some(form) => Verdict::new(
                Code::Misplaced,
                label,
                format!("`{}` belongs under `{}`", form.name, form.section),
            )
            .help(format!("move it into `{}:< … >` of an investigation", form.section)),
            None => {
                let stem = written.to_lowercase().trim_end_matches('e').to_owned();
                let longer = || {
                    known
                        .iter()
                        .copied()
                        .find(|part| stem.len() > 2 && part.to_lowercase().starts_with(&stem))
                };
                let meant = closest(written, known.iter().copied()).or_else(longer);
                let help = meant
                    .map_or_else(|| format!("what can stand here is `{}`", known.join("`, `")), did_you_mean);
                Verdict::new(
                    Code::UnknownInstruction,
                    label,
                    format!("there is no part {} here", quoted(written)),
                )
                .help(help)
            }
        };
        self.displaced(span, verdict);
    }

    fn is(&self, label: Span, name: &str) -> bool {
        self.sources.text(label).eq_ignore_ascii_case(name)
    }
}

fn block_of(hook: Option<(Span, Block)>) -> Block {
    hook.map(|(_, block)| block).unwrap_or_default()
}
