//! Frames and sequences that are played but never defined, or defined but never played.

use std::borrow::Cow;
use std::cell::LazyCell;

use aacs_core::instructions::{INSTRUCTIONS, ParameterRole, Presence, SPECIAL_FRAMES, Trigger};
use aacs_core::story::ContainerKind::{self, *};
use rustc_hash::FxHashSet;

use super::arguments::{GivenArgument, given_arguments};
use super::choices;
use super::context::LintContext;
use super::names::{ChapterSet, Name, NameTable};
use super::variables::VariableTable;
use crate::diagnostic::suggest::{closest, did_you_mean};
use crate::diagnostic::{Code, Diagnostic, Findings, Fix, quoted};
use crate::lang::aacs::script::{Definition, Instruction, Operand, Statement};
use crate::source::Span;

const KINDS: [ContainerKind; 4] = [Frame, CrossExamination, MoodMatrix, Investigation];

/// What an instruction does with an ID.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    /// Without a definition, nothing happens.
    #[default]
    Mentions,
    PlaysIfBound,
    Plays,
}

fn use_of(role: ParameterRole) -> Option<(ContainerKind, Use)> {
    match role {
        ParameterRole::Names(kind) => Some((kind, Use::Mentions)),
        ParameterRole::Plays(kind, Trigger::TimeUp) => Some((kind, Use::PlaysIfBound)),
        ParameterRole::Plays(kind, _) => Some((kind, Use::Plays)),
        _ => None,
    }
}

fn play_instruction(kind: ContainerKind) -> &'static str {
    let row = INSTRUCTIONS.iter().find(|row| row.role_at(0) == ParameterRole::Plays(kind, Trigger::Now));
    row.expect("each kind of container can be played").name
}

struct Containers<'s, 'a> {
    context: &'s LintContext<'a>,
    /// By kind, each ID with its use of the greatest consequence.
    ids: [NameTable<'a, Use>; 4],
    /// By kind, the variables that choose what to play.
    dynamic_ids: [Vec<Operand>; 4],
}

pub fn report(context: &LintContext, variables: &VariableTable, findings: &mut Findings) {
    let mut containers =
        Containers { context, ids: KINDS.map(|_| NameTable::new()), dynamic_ids: Default::default() };
    context.walk_logic(|statement, chapters| {
        if let Statement::Define(definition) = statement {
            containers.ids[definition.kind as usize].define(
                definition.name(context.sources),
                definition.id.span,
                chapters,
            );
        }
    });
    for placed in context.logic() {
        if let Statement::Instruction(instruction) = placed.statement {
            containers.note_instruction(instruction, placed.container, placed.chapters, findings);
        }
    }
    SPECIAL_FRAMES.iter().for_each(|id| containers.may_play(Frame, id));
    let any_may_be_played = KINDS.map(|kind| containers.note_dynamic_ids(kind, variables));
    let explained = containers.report_undefined(findings);
    for kind in KINDS.into_iter().filter(|&kind| !any_may_be_played[kind as usize]) {
        let unused = containers.ids[kind as usize].all.iter().filter(|id| id.is_unused());
        for id in unused.filter(|id| !explained.contains(&*id.text) && !context.has_finding_for(&id.text)) {
            findings.push_with(Code::NeverPlayed, || never_played(kind, id));
        }
    }
}

impl<'a> Containers<'_, 'a> {
    fn note_instruction(
        &mut self,
        instruction: &Instruction,
        container: Option<&Definition>,
        chapters: ChapterSet,
        findings: &mut Findings,
    ) {
        let sources = self.context.sources;
        let is_frame = |id: &str| self.ids[Frame as usize].get(id).is_some_and(|id| id.defined_at.is_some());
        if !choices::report(instruction, is_frame, sources, findings) {
            instruction
                .arguments
                .iter()
                .filter_map(|id| id.text(sources))
                .for_each(|id| self.may_play(Frame, &id));
            return self.dynamic_ids[Frame as usize].extend(&instruction.arguments);
        }
        for GivenArgument { role, presence, operand: argument } in given_arguments(instruction) {
            let Some((kind, usage)) = use_of(role) else { continue };
            match argument.text(sources) {
                Some(id) if id.is_empty() && presence == Presence::Optional => {}
                Some(id) => {
                    // Playing itself does not get a container started.
                    let is_own = container
                        .is_some_and(|own| own.is_whole && own.kind == kind && own.name(sources) == id);
                    let id = self.ids[kind as usize].add_use(id, argument.span, chapters);
                    id.data = id.data.max(usage);
                    if usage != Use::Mentions && !is_own {
                        id.may_be_used(chapters);
                    }
                }
                None if usage == Use::Mentions => {}
                None => self.dynamic_ids[kind as usize].push(argument),
            }
        }
    }

    fn may_play(&mut self, kind: ContainerKind, id: &str) {
        self.ids[kind as usize].get_mut(id).into_iter().for_each(|id| id.may_be_used(ChapterSet::ALL));
    }

    /// True if a variable may name any container of this kind.
    fn note_dynamic_ids(&mut self, kind: ContainerKind, variables: &VariableTable) -> bool {
        let indexes = FxHashSet::from_iter(
            self.dynamic_ids[kind as usize].iter().filter_map(|&id| variables.index(id)),
        );
        for index in indexes {
            let Some(ids) = variables.texts(index, self.context) else { return true };
            ids.iter().for_each(|id| self.may_play(kind, id));
        }
        false
    }

    /// Gives the IDs that were probably meant, whose never being played is the same mistake.
    fn report_undefined(&self, findings: &mut Findings) -> FxHashSet<Cow<'_, str>> {
        let mut explained = FxHashSet::default();
        for (kind, ids) in KINDS.into_iter().zip(&self.ids) {
            let defined = LazyCell::new(|| ids.dictionary(|id| id.defined_at.is_some()));
            for id in ids.all.iter().filter(|id| !self.context.has_finding_for(&id.text)) {
                let Some(at) = id.undefined_use else { continue };
                let defines = |other: &ContainerKind| {
                    self.ids[*other as usize].get(&id.text).is_some_and(|id| id.defined_at.is_some())
                };
                findings.push_with(Code::UndefinedId, || {
                    let finding = undefined(kind, id, at);
                    if let Some(other) =
                        KINDS.iter().filter(|&&other| other != kind).find(|other| defines(other))
                    {
                        explained.insert(Cow::from(&*id.text));
                        return finding.help(format!(
                            "to play the {} with this ID, write `{}`",
                            other.noun(),
                            play_instruction(*other)
                        ));
                    }
                    let Some(meant) = defined.nearest(&id.text) else { return finding };
                    explained.insert(meant.into());
                    let definition = ids.get(meant).and_then(|meant| meant.defined_at).unwrap_or(at);
                    finding.related(definition, "this is defined").meant(meant, &id.text)
                });
            }
        }
        explained
    }
}

fn undefined(kind: ContainerKind, id: &Name<Use>, at: Span) -> Diagnostic {
    let outcome = match id.data {
        Use::Mentions => "this does nothing",
        Use::PlaysIfBound => "nothing happens when the timer runs out",
        Use::Plays => "playing it stops the game with an error",
    };
    if id.text.is_empty() {
        let message =
            format!("the {} is missing: its ID is empty, so {outcome}{}", kind.noun(), id.other_uses());
        return Diagnostic::new(Code::UndefinedId, at, message).help("write the ID between the quotes");
    }
    let chapter = if id.defined_at.is_some() { " in this chapter" } else { "" };
    let message = format!(
        "the {} {} is never defined{chapter}, so {outcome}{}",
        kind.noun(),
        quoted(&id.text),
        id.other_uses()
    );
    Diagnostic::new(Code::UndefinedId, at, message).help("define it, or `@Include` the file that does")
}

fn never_played(kind: ContainerKind, id: &Name<Use>) -> Diagnostic {
    let message = format!("the {} {} is defined but never played", kind.noun(), quoted(&id.text));
    let special = closest(&id.text, SPECIAL_FRAMES).filter(|_| kind == Frame);
    let help = match special {
        Some(special) => format!("{} The game plays that frame by itself", did_you_mean(special)),
        None => format!(
            "defining runs nothing: play it with {}",
            quoted(&format!("{}:[\"{}\"];", play_instruction(kind), id.text))
        ),
    };
    Diagnostic::new(Code::NeverPlayed, id.defined_at.expect("it is defined"), message)
        .help(help)
        .fix(special.map(|special| Fix::respell(special, &id.text)))
}
