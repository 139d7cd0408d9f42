//! What a gate needs of the game: an item, an entry that is shown, a task, a chapter. And why that is lacking.

use std::collections::BTreeSet;

use aacs_core::game::{Mark, MarkKind};
use aacs_core::instructions::{Bar, Effect, List, ParameterRole, Question};
use aacs_core::ir::Site;
use aacs_core::story::{
    Action, Arg, Body, ContainerId, ContainerKind, Definition, DefinitionId, ItemKind, Weakness,
};

use super::index::Entry;
use super::{Cause, Inquiry, Likelihood, Want, likeliest};
use crate::diagnostic::{counted, quoted};
use crate::explore::model::NodeId;
use crate::explore::state::Paused;

/// A line that changes something, with its block.
pub type Line = (NodeId, Site);

pub struct Need {
    pub want: Want,
    pub is_met_now: bool,
    pub givers: Vec<Line>,
    pub takers: Vec<Line>,
    /// What a giver does, as in "cannot reveal", and what a taker does, as in "line 7 hides".
    pub verbs: [&'static str; 2],
    /// A line that looks meant to give it, and what that does instead.
    pub slip: Option<(Site, String)>,
}

fn lines<'a>(actions: impl IntoIterator<Item = &'a (NodeId, &'a Action)>) -> Vec<Line> {
    actions.into_iter().map(|&(block, action)| (block, action.site)).collect()
}

fn literal(action: &Action, role: ParameterRole) -> Option<&str> {
    if let Some(Arg::Text(text)) = action.kind.with_role(role) { Some(text) } else { None }
}

fn number(action: &Action, role: ParameterRole) -> Option<i32> {
    action
        .kind
        .with_role(role)
        .and_then(|arg| if let Arg::Number(number) = arg { Some(*number) } else { None })
}

/// How many slips of the keyboard turn one name into the other, if they are few.
pub fn slips(meant: &str, typed: &str) -> Option<usize> {
    let distance = strsim::damerau_levenshtein(&meant.to_lowercase(), &typed.to_lowercase());
    (distance <= (1 + meant.chars().count() / 5).min(3)).then_some(distance)
}

fn item_of(action: &Action) -> Option<(ItemKind, &Arg)> {
    action.kind.roles().find_map(|(role, name)| {
        if let ParameterRole::Item(Some(kind)) = role { Some((kind, name)) } else { None }
    })
}

fn noun(kind: Option<ItemKind>) -> &'static str {
    kind.map_or("item", |kind| if kind == ItemKind::Evidence { "evidence" } else { "profile" })
}

impl Inquiry<'_, '_> {
    pub(super) fn why_lacking(&mut self, need: Need) -> Option<Cause> {
        let Need { want, is_met_now, givers, takers, verbs: [give, takes], slip } = need;
        let latest = |lines: &[Line]| {
            lines.iter().filter_map(|&line| Some((self.last_run(line.0)?, line.1, line.0))).max()
        };
        let (given, taken) = (latest(&givers), latest(&takers).filter(|_| !is_met_now));
        let can_be_given = givers.iter().any(|giver| self.can_run(giver.0));
        let cause =
            |likelihood, want, reason| Some(Cause { likelihood, want, reason, consequences: Vec::new() });
        // With no losing step, the future holds the past too.
        let is_for_good = !can_be_given || self.future.losing_step.is_none();
        if let Some((_, site, block)) = taken.filter(|_| is_for_good && given < taken) {
            let is_certain = self.ran_in_losing_step(block);
            // What is meant to be given later may well be taken away first.
            if given.is_some() || is_certain && givers.is_empty() {
                let likelihood = if is_certain { Likelihood::Certain } else { Likelihood::Plain };
                return cause(likelihood, want, format!("which {} {takes}", self.line(site)));
            }
        }
        if is_met_now || can_be_given {
            let &(_, site) = takers.iter().find(|taker| self.can_run(taker.0))?;
            return cause(Likelihood::Possible, want, format!("which {} {takes}", self.line(site)));
        }
        let lost = taken.map(|(_, site, _)| format!("{} {takes} and ", self.line(site))).unwrap_or_default();
        let slip = slip.map(|(site, instead)| format!(" ({} {instead})", self.line(site)));
        let Some(&(_, first)) = givers.first() else {
            let reason = format!("which {lost}no line can {give}{}", slip.unwrap_or_default());
            return cause(Likelihood::Plain, want, reason);
        };
        let behind = givers.iter().filter_map(|&(block, site)| Some((self.why_not_run(block)?, site)));
        match behind.reduce(|best, next| if next.0.likelihood > best.0.likelihood { next } else { best }) {
            Some((mut cause, site)) => {
                cause.likelihood = cause.likelihood.max(Likelihood::Missed);
                cause.consequences.push((want, site, give));
                Some(cause)
            }
            None => {
                let why = if self.future.losing_step.is_some() {
                    "play can no longer get there"
                } else {
                    "no path gets there in time"
                };
                let reason = format!("which {lost}{} would {give}, but {why}", self.line(first));
                cause(Likelihood::Missed, want, reason)
            }
        }
    }

    /// `None` unless the action asks for one item.
    pub(super) fn lacks_item_for(&mut self, chapter: usize, action: &Action) -> Option<Cause> {
        let name = literal(action, ParameterRole::Item(None))
            .filter(|_| action.kind.effects() == [Effect::Asks(Question::Item)])?;
        let kind = number(action, ParameterRole::ItemMode).and_then(ItemKind::of_mode);
        self.lacks_item(chapter, kind, name, action.site)
    }

    fn lacks_item(
        &mut self,
        chapter: usize,
        kind: Option<ItemKind>,
        name: &str,
        site: Site,
    ) -> Option<Cause> {
        let context = self.context;
        let is_it =
            |other_kind: ItemKind, other: &str| kind.is_none_or(|kind| kind == other_kind) && other == name;
        let names_it = |(_, action): &&(NodeId, &Action)| match item_of(action) {
            Some((kind, Arg::Text(other))) => is_it(kind, other),
            _ => true,
        };
        let [adding, removing] = [Effect::AddsItem, Effect::RemovesItem]
            .map(|effect| self.index.with_effect(context, Some(chapter), effect));
        let similar = adding.iter().filter_map(|(_, action)| {
            let (kind, Arg::Text(other)) = item_of(action)? else { return None };
            Some((slips(name, other)?, action.site, format!("gives {} {}", noun(Some(kind)), quoted(other))))
        });
        let game = self.past.position.game();
        let is_met_now = match game.chapter == chapter && !self.past.position.is_at_chapter_menu() {
            true => game.record.iter().any(|held| is_it(held.kind, &held.name)),
            false => context.story.chapters[chapter].record.iter().any(|(kind, name)| is_it(*kind, name)),
        };
        let mut need = Need {
            want: Want { what: format!("{} {}", noun(kind), quoted(name)), site },
            is_met_now,
            givers: lines(adding.iter().filter(names_it)),
            takers: lines(removing.iter().filter(names_it)),
            verbs: ["give", "takes out of the court record"],
            slip: similar.min().map(|(_, site, instead)| (site, instead)),
        };
        // The chapter's start gives it.
        let entry = context.model.entry(context.story.chapters[chapter].entry);
        if context.story.chapters[chapter].record.iter().any(|(kind, name)| is_it(*kind, name)) {
            need.givers.push((entry, Site { line: 0, ..site }));
        }
        self.why_lacking(need)
    }

    /// `site` is that of the slot, or of the right answer.
    pub(super) fn lacks_for_entry(&mut self, id: DefinitionId, entry: Entry, site: Site) -> Option<Cause> {
        let context = self.context;
        let (definition, chapter) =
            (&context.story.definitions[id.index()], context.names.chapter_of_definition[id.index()]);
        match (&definition.body, entry) {
            (Body::Testimony(testimony), Entry::Statement(index) | Entry::Objection(index)) => {
                let is_mood =
                    context.story.containers[definition.container.index()].kind == ContainerKind::MoodMatrix;
                let list = if is_mood { List::MoodStatements } else { List::Statements };
                let (item, site) = match (entry, &testimony.statements[index].weakness) {
                    (Entry::Objection(_), Some(Weakness::Evidence(action))) => {
                        let action = context.story.action(*action);
                        (self.lacks_item_for(chapter, action), action.site)
                    }
                    _ => (None, site),
                };
                let what = format!("statement S{}", index + 1);
                likeliest([item, self.lacks_entry(id, list, index, &Arg::Absent, Want { what, site })])
            }
            (Body::Investigation(room), Entry::Topic(index)) => {
                let what = format!("topic {}", self.label(&room.topics[index].label));
                self.lacks_entry(
                    id,
                    List::Topics,
                    index,
                    &room.topics[index].starts_hidden,
                    Want { what, site },
                )
            }
            (Body::Investigation(room), Entry::Move(index)) => {
                let what = format!("move {}", self.label(&room.moves[index].label));
                self.lacks_entry(
                    id,
                    List::Moves,
                    index,
                    &room.moves[index].starts_hidden,
                    Want { what, site },
                )
            }
            (Body::Investigation(room), Entry::Reaction(index)) => {
                let Arg::Text(name) = &room.reactions[index].name else { return None };
                self.lacks_item(chapter, Some(room.reactions[index].kind), name, site)
            }
            _ => None,
        }
    }

    fn label(&self, label: &Arg) -> String {
        quoted(&label.text(&self.past.position.machine.variables.slots))
    }

    fn lacks_entry(
        &mut self,
        id: DefinitionId,
        list: List,
        index: usize,
        starts_hidden: &Arg,
        mut want: Want,
    ) -> Option<Cause> {
        let (context, position) = (self.context, &self.past.position);
        let container = context.story.definitions[id.index()].container;
        let (kind, name) = (list.container(), &context.story.containers[container.index()].id);
        let (chapter, written) =
            (context.names.chapter_of_definition[id.index()], index as i32 + list.first_index());
        let target = |action: &'_ Action| {
            (
                literal(action, ParameterRole::Names(kind)).map(str::to_owned),
                number(action, ParameterRole::Index(list)),
            )
        };
        let names_it = |(_, action): &&(NodeId, &Action)| {
            let (id, number) = target(action);
            id.is_none_or(|id| *id == **name) && number.is_none_or(|number| number == written)
        };
        let [revealing, hiding] = [Effect::Reveals(list), Effect::Hides(list)]
            .map(|effect| self.index.with_effect(context, Some(chapter), effect));
        // A line that reveals a neighbour which needs no revealing, or an entry of no sequence at all.
        let slip = revealing.iter().find_map(|(_, action)| {
            let (Some(id), Some(number)) = target(action) else { return None };
            let is_hidden = hiding.iter().any(|(_, other)| target(other) == (Some(id.clone()), Some(number)));
            match context.rules.container(kind, &id) {
                Some(other)
                    if other == container
                        && !is_hidden
                        && !self.starts_hidden(container, chapter, list, number) =>
                {
                    Some((action.site, format!("reveals number {number}, but this is number {written}")))
                }
                None => slips(name, &id).map(|_| (action.site, format!("names {}", quoted(&id)))),
                Some(_) => None,
            }
        });
        let mark_kind = match list {
            List::Statements | List::MoodStatements => MarkKind::StatementHidden,
            List::Topics => MarkKind::TopicHidden,
            List::Moves => MarkKind::MoveHidden,
        };
        let mark = position.game().marks.get(&Mark { container, kind: mark_kind, index }).copied();
        let is_hidden_at_first = starts_hidden.boolean(&position.machine.variables.slots).unwrap_or(false);
        let mut givers = lines(revealing.iter().filter(names_it));
        let takers = lines(hiding.iter().filter(names_it));
        // A statement that the testimony hides as it begins has no mark before then.
        let will_be_hidden = mark.is_none()
            && takers.iter().any(|taker| self.can_run(taker.0))
            && mark_kind == MarkKind::StatementHidden
            && !givers.iter().any(|giver| self.last_run(giver.0).is_some());
        let taker = takers.first().map(|&(_, site)| site).filter(|_| will_be_hidden);
        let hidden = taker.map(|site| format!(" (hidden at {})", self.line(site))).unwrap_or_default();
        want.what += &format!(" of {} {}{hidden}", kind.noun(), quoted(name));
        givers.sort_unstable_by_key(|&(_, site)| site);
        let is_met_now = !will_be_hidden && !mark.unwrap_or(is_hidden_at_first);
        self.why_lacking(Need { want, is_met_now, givers, takers, verbs: ["reveal", "hides"], slip })
    }

    fn starts_hidden(&self, container: ContainerId, chapter: usize, list: List, number: i32) -> bool {
        let Ok(index) = usize::try_from(number.saturating_sub(list.first_index())) else { return false };
        self.context.names.definitions(chapter, container).iter().any(|id| {
            let Body::Investigation(room) = &self.context.story.definitions[id.index()].body else {
                return false;
            };
            let hiding = match list {
                List::Topics => room.topics.get(index).map(|topic| &topic.starts_hidden),
                _ => room.moves.get(index).map(|entry| &entry.starts_hidden),
            };
            hiding.is_some_and(|hiding| !matches!(hiding, Arg::Absent | Arg::Boolean(false)))
        })
    }

    /// Why the list that an action makes is never finished.
    pub(super) fn lacks_tasks(&mut self, block: NodeId, making: &Action) -> Option<Cause> {
        /// A longer list is surely a slip, and its first gaps say so.
        const MAX_TASKS: i32 = 1_000;
        let (name, count) =
            (literal(making, ParameterRole::TaskList)?, number(making, ParameterRole::TaskCount)?);
        let finishing =
            self.index.with_effect(self.context, Some(self.context.chapter_of(block)), Effect::FinishesTask);
        let (own, others): (Vec<&(NodeId, &Action)>, Vec<_>) = finishing.iter().partition(|(_, action)| {
            literal(action, ParameterRole::TaskList).is_none_or(|list| list == name)
        });
        let index_of = |action: &Action| number(action, ParameterRole::TaskIndex);
        let numbers = BTreeSet::from_iter(own.iter().filter_map(|(_, action)| index_of(action)));
        let done = self.past.position.game().task_lists.get(name).map(|list| &list.finished);
        let causes = (0..count.min(MAX_TASKS)).map(|task| {
            let misnamed =
                others.iter().filter(|(_, action)| index_of(action) == Some(task)).find_map(|(_, action)| {
                    let list = literal(action, ParameterRole::TaskList)?;
                    let is_made = !self.context.names.task_frames(&Arg::Text(list.into())).is_empty();
                    slips(name, list)
                        .filter(|_| !is_made)
                        .map(|_| (action.site, format!("names {}", quoted(list))))
                });
            let mut seen = BTreeSet::new();
            let misnumbered = own.iter().find_map(|(_, action)| {
                let number = index_of(action)
                    .filter(|&number| !(0..count).contains(&number) || !seen.insert(number))?;
                Some((action.site, format!("finishes task {number}")))
            });
            let too_long = format!(
                "makes the list {} long, counting from 0, but the script finishes {}",
                counted(count as usize, "task"),
                numbers.len()
            );
            self.why_lacking(Need {
                want: Want { what: format!("task {task} of task list {}", quoted(name)), site: making.site },
                is_met_now: done.is_some_and(|done| done.contains(&task)),
                givers: lines(
                    own.iter()
                        .copied()
                        .filter(|(_, action)| index_of(action).is_none_or(|number| number == task)),
                ),
                takers: Vec::new(),
                verbs: ["finish", "undoes"],
                slip: misnamed.or(misnumbered).or(Some((making.site, too_long))),
            })
        });
        likeliest(causes)
    }

    pub(super) fn lacks_chapter(&mut self, chapter: usize) -> Option<Cause> {
        let story = self.context.story;
        let names_it = |(_, action): &&(NodeId, &Action)| {
            number(action, ParameterRole::Chapter)
                .is_none_or(|number| story.chapter_index(number) == Some(chapter))
        };
        let [givers, takers] = [Effect::UnlocksChapter, Effect::LocksChapter]
            .map(|effect| lines(self.index.with_effect(self.context, None, effect).iter().filter(names_it)));
        // The finding's own help says so.
        if givers.is_empty() && takers.is_empty() {
            return None;
        }
        let site = self.context.program.functions[story.chapters[chapter].entry.index()].site;
        let want = Want { what: format!("chapter {}", quoted(&story.chapters[chapter].name)), site };
        let is_met_now = self.past.position.game().unlocked.contains(&chapter);
        self.why_lacking(Need { want, is_met_now, givers, takers, verbs: ["unlock", "locks"], slip: None })
    }

    pub(super) fn no_way_out(&self, room: &Definition, site: Site) -> Cause {
        let what = format!(
            "investigation {} to end",
            quoted(&self.context.story.containers[room.container.index()].id)
        );
        let reason = "but nothing that it plays finishes an investigation".to_owned();
        Cause { likelihood: Likelihood::Plain, want: Want { what, site }, reason, consequences: Vec::new() }
    }

    /// If the losing step lowered a bar, says so, with a later line that lowers it too.
    pub(super) fn low_bar(&self) -> Option<String> {
        [(Bar::Health, "health"), (Bar::Badges, "badges"), (Bar::Psyche, "psyche")].into_iter().find_map(
            |(bar, name)| {
                let lowering = lines(&self.index.with_effect(self.context, None, Effect::Lowers(bar)));
                let &(block, site) = lowering.iter().find(|line| self.ran_in_losing_step(line.0))?;
                // One that play never gets past, if there is one.
                let is_fatal = |&&(other, _): &&Line| {
                    self.context.model.nodes[other].next.iter().all(|&next| !self.can_run(next))
                };
                let later = || lowering.iter().filter(|line| self.can_run(line.0) && line.0 != block);
                let &(_, last) = later().find(is_fatal).or(later().next())?;
                Some(format!(
                    "{} leaves the {name} too low for what {} takes",
                    self.line(site),
                    self.line(last)
                ))
            },
        )
    }
}
