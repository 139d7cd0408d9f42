//! Numbers that name no statement, topic, move, task or chapter, and emotions that are none.

use std::borrow::Cow;

use aacs_core::game::EMOTIONS;
use aacs_core::instructions::{Effect, List, ParameterRole};
use aacs_core::story::{ContainerKind, chapter_index};
use rustc_hash::FxHashMap;

use super::arguments::{given_arguments, with_role};
use super::context::LintContext;
use crate::diagnostic::suggest::closest;
use crate::diagnostic::{Code, Diagnostic, Findings, counted, quoted, shortened};
use crate::lang::aacs::script::{Body, Definition, EntryKind, Instruction, Operand, Statement};

/// How many task lists get searched for the one that was meant.
const MAX_GUESSED_LISTS: usize = 100;

/// What an index counts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Indexed {
    Entries(List),
    Tasks,
}

impl Indexed {
    /// What an argument with this role counts, and the role of the argument that names the list.
    fn by(role: ParameterRole) -> Option<(Indexed, ParameterRole)> {
        match role {
            ParameterRole::Index(list) => {
                Some((Indexed::Entries(list), ParameterRole::Names(list.container())))
            }
            ParameterRole::TaskIndex => Some((Indexed::Tasks, ParameterRole::TaskList)),
            _ => None,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Indexed::Entries(List::Statements | List::MoodStatements) => "statement",
            Indexed::Entries(List::Topics) => "topic",
            Indexed::Entries(List::Moves) => "move",
            Indexed::Tasks => "task",
        }
    }

    fn first_index(self) -> i32 {
        if let Indexed::Entries(list) = self { list.first_index() } else { 0 }
    }
}

struct Lists<'s, 'a> {
    context: &'s LintContext<'a>,
    /// The greatest length that each can have; `usize::MAX` if that is not known.
    lengths: FxHashMap<(Indexed, Cow<'a, str>), usize>,
    task_lists: Vec<Cow<'a, str>>,
    /// Whether a task list takes its name from a variable.
    has_unnamed_tasks: bool,
}

pub fn report(context: &LintContext, findings: &mut Findings) {
    let mut lists =
        Lists { context, lengths: FxHashMap::default(), task_lists: Vec::new(), has_unnamed_tasks: false };
    context.walk_logic(|statement, _| match statement {
        Statement::Define(definition) => lists.note_definition(definition, findings),
        Statement::Instruction(instruction) if instruction.op.describe().has(Effect::MakesTasks) => {
            lists.note_tasks(instruction)
        }
        _ => {}
    });
    context.walk_logic(|statement, _| {
        if let Statement::Instruction(instruction) = statement
            && instruction.op.describe().parameters.iter().any(|parameter| is_index(parameter.role))
            && let Some(finding) = lists.check(instruction).or_else(|| check_chapter(instruction, context))
        {
            findings.push(finding);
        }
    });
}

fn is_index(role: ParameterRole) -> bool {
    matches!(role, ParameterRole::Chapter) || Indexed::by(role).is_some()
}

impl<'a> Lists<'_, 'a> {
    fn note(&mut self, list: Indexed, id: Cow<'a, str>, length: Option<usize>) {
        let greatest = self.lengths.entry((list, id)).or_default();
        *greatest = length.unwrap_or(usize::MAX).max(*greatest);
    }

    fn note_definition(&mut self, definition: &Definition, findings: &mut Findings) {
        let context = self.context;
        let mut note = |list, length| {
            self.note(
                Indexed::Entries(list),
                definition.name(context.sources),
                definition.is_whole.then_some(length),
            )
        };
        match &definition.body {
            Body::Frame(_) => {}
            Body::Testimony(testimony) => {
                let is_mood = definition.kind == ContainerKind::MoodMatrix;
                note(if is_mood { List::MoodStatements } else { List::Statements }, testimony.claims.len());
                let unknown =
                    testimony.claims.iter().filter_map(|claim| check_emotion(claim.emotion?, context));
                unknown.for_each(|finding| findings.push(finding));
            }
            Body::Investigation(room) => {
                for (list, kind) in [(List::Topics, EntryKind::Topic), (List::Moves, EntryKind::Move)] {
                    note(list, room.entries.iter().filter(|entry| entry.form.kind == kind).count());
                }
            }
        }
    }

    fn note_tasks(&mut self, instruction: &Instruction) {
        let sources = self.context.sources;
        let Some(name) = with_role(instruction, ParameterRole::TaskList).and_then(|name| name.text(sources))
        else {
            return self.has_unnamed_tasks = true;
        };
        let count =
            with_role(instruction, ParameterRole::TaskCount).map_or(Some(1), |count| count.number(sources));
        self.task_lists.push(name.clone());
        self.note(Indexed::Tasks, name, count.map(|count| count.max(0) as usize));
    }

    fn check(&self, instruction: &Instruction) -> Option<Diagnostic> {
        let sources = self.context.sources;
        let ((list, name), index) =
            given_arguments(instruction).find_map(|given| Some((Indexed::by(given.role)?, given.operand)))?;
        let name =
            with_role(instruction, name).filter(|_| list != Indexed::Tasks || !self.has_unnamed_tasks)?;
        let id = name.text(sources).filter(|id| !self.context.has_finding_for(id))?;
        let Some(&length) = self.lengths.get(&(list, id.clone())) else {
            // An empty name has a finding of its own.
            return (list == Indexed::Tasks && !id.is_empty()).then(|| {
                let meant = closest(&id, self.task_lists.iter().take(MAX_GUESSED_LISTS).map(|name| &**name));
                let message = format!("the task list {} is never made, so this does nothing", quoted(&id));
                Diagnostic::new(Code::UndefinedId, name.span, message)
                    .help("make it with `MakeTaskList`")
                    .meant(meant, &id)
            });
        };
        out_of_range(index, index.number(sources)?, &quoted(&id), list.noun(), list.first_index(), length)
    }
}

fn out_of_range(
    index: Operand,
    number: i32,
    container: &str,
    noun: &str,
    first: i32,
    length: usize,
) -> Option<Diagnostic> {
    if usize::try_from(i64::from(number) - i64::from(first)).is_ok_and(|index| index < length) {
        return None;
    }
    let (message, help) = match length {
        0 => (format!("{container} has no {noun}s"), None),
        usize::MAX => (format!("there is no {noun} {number}"), Some(format!("{noun}s count from {first}"))),
        _ => (
            format!("there is no {noun} {number}: {container} has {}", counted(length, noun)),
            Some(format!("{noun}s count from {first}, so the last is {}", length - 1 + first as usize)),
        ),
    };
    Some(Diagnostic::new(Code::OutOfRange, index.span, message + ", so this does nothing").help_if(help))
}

fn check_chapter(instruction: &Instruction, context: &LintContext) -> Option<Diagnostic> {
    let index = with_role(instruction, ParameterRole::Chapter).filter(|_| context.project.has_menu)?;
    let (number, chapters) = (index.number(context.sources)?, &context.project.chapters);
    let own_numbers = || chapters.iter().map(|chapter| chapter.number);
    if chapter_index(own_numbers(), number).is_some() {
        return None;
    }
    let listed = Vec::from_iter(own_numbers().flatten().map(|number| number.to_string())).join(", ");
    let help = (!listed.is_empty())
        .then(|| format!("the chapters' folders have the numbers {}", shortened(&listed)));
    Some(out_of_range(index, number, "the game", "chapter", 1, chapters.len())?.help_if(help))
}

fn check_emotion(emotion: Operand, context: &LintContext) -> Option<Diagnostic> {
    let text = emotion.text(context.sources).filter(|text| !context.lookalikes.contains(text))?;
    (!text.is_empty() && !EMOTIONS.iter().any(|known| known.eq_ignore_ascii_case(&text))).then(|| {
        let message = format!("{} is not an emotion, so the player can never pinpoint it", quoted(&text));
        let help = format!("the emotions are `{}`", EMOTIONS.join("`, `"));
        Diagnostic::new(Code::UnfitParameter, emotion.span, message)
            .help(help)
            .meant(closest(&text, EMOTIONS), &text)
    })
}
