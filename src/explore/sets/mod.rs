//! Searches sets of states at once, so that the orders in which things can be done cost nothing.
//!
//! A state is a *control*, which says where play is, and a code for each *fact*: a variable, a mark, an
//! item, a bar or a task. Controls are the vertices of a graph, and each has its states as a decision
//! diagram. An edge is learned by running one state and noting what it tested and wrote, and then serves
//! every state that passes the same tests. Nothing is approximated, so the sets hold just the states that
//! the search of single states would come to.

mod answers;
mod control;
mod facts;
mod faults;
mod order;
mod picks;
mod playing;
mod reach;
mod rules;
mod run;
mod space;
mod tour;
mod trial;
mod zdd;

use std::collections::BTreeSet;
use std::rc::Rc;

use aacs_core::game::Held;
use aacs_core::instructions::ParameterRole;
use aacs_core::story::Arg;
use fixedbitset::FixedBitSet;

use super::context::Context;
use super::coverage::Coverage;
use super::findings::{self, Candidate};
use super::goal::Sought;
use super::graph::Predecessors;
use super::limits::{Doubt, Limits, Progress};
use super::play::End;
use super::route::Replayer;
use super::{Method, Outcome};
use faults::Faults;
use playing::Player;
use reach::{Layers, Place, Reachable, forward};
use space::{EdgeId, Failure, START, Space, Vertex};
use tour::Tour;

/// Each item that only a variable names makes a search start again.
const MAX_RESTARTS: usize = 100;

/// Searches from the start until `goes_on` says to stop. `None` if it had to give up.
fn search<'w>(
    context: &'w Context<'w>,
    limits: &'w Limits,
    also: Option<&FixedBitSet>,
    mut goes_on: impl FnMut(&Space<'_>, EdgeId) -> bool,
) -> Option<(Space<'w>, Layers)> {
    let mut items = spelled_items(context);
    for _ in 0..MAX_RESTARTS {
        let mut space = Space::new(context, limits, also, &items);
        match forward(&mut space, &Place { vertex: START, state: Vec::new() }, &mut goes_on) {
            Ok(layers) => return Some((space, layers)),
            Err(Failure::NewItem(item)) => items.push(item),
            Err(Failure::GaveUp) => break,
        }
    }
    None
}

fn spelled_items(context: &Context<'_>) -> Vec<Held> {
    let given = context.story.actions.iter().flat_map(|action| action.kind.roles()).filter_map(|argument| {
        match argument {
            (ParameterRole::Item(Some(kind)), Arg::Text(name)) => Some((kind, name)),
            _ => None,
        }
    });
    let at_start =
        context.story.chapters.iter().flat_map(|chapter| &chapter.record).map(|(kind, name)| (*kind, name));
    let all = BTreeSet::from_iter(given.chain(at_start));
    all.into_iter().map(|(kind, name)| Held { kind, name: Rc::from(&**name) }).collect()
}

fn doubts(space: &Space<'_>) -> BTreeSet<Doubt> {
    space.vertices.iter().filter_map(|vertex| vertex.doubt).collect()
}

/// `None` if the sets do not fit the limits, or do not suit the game.
pub fn explore(context: &Context<'_>, limits: &Limits, progress: Progress<'_>) -> Option<Outcome> {
    let (mut space, layers) = search(context, limits, None, |space, _| {
        progress(space.vertices.len());
        true
    })?;
    let reachable = Reachable::new(&mut space, layers).ok()?;
    let mut player = Player::new(context, limits);
    let mut faults = Faults { space: &mut space, reachable: &reachable, player: &mut player };
    let doubts = doubts(faults.space);
    let prompts = faults.prompts();
    let win = faults.states_where(|vertex| vertex.control == Err(End::Win)).pop();
    // Paths and tours head for a win, or else for the furthest prompt.
    let goal = win.or(prompts.last().map(|&(_, furthest)| furthest));
    let onward = reachable.backward(faults.space, goal, |_| true).ok()?;
    let to_goal = goal.map(|goal| faults.play_to(goal)).transpose().ok()?;
    let to_bad_endings = faults.bad_endings().ok()?;
    let soft_locks = if win.is_some() { faults.soft_locks(&onward).ok()? } else { Vec::new() };
    let ending =
        faults.states_where(|vertex| vertex.control.is_err()).into_iter().next().filter(|_| goal.is_none());
    let to_ending = ending.map(|ending| faults.play_to(ending)).transpose().ok()?;
    space.check().ok()?;

    // From here on, only the paths that were played are needed.
    let predecessors = Predecessors::new(player.graph.kinds.len(), &player.graph.edges);
    let mut replayer = Replayer::new(context, &player.graph, &predecessors, player.runner.longest_run);
    let ends = to_bad_endings
        .into_iter()
        .filter_map(|path| Candidate::at_end(context, &player.graph, path, &mut replayer));
    let mut candidates = findings::distinct(ends.collect());
    if win.is_none() && doubts.is_empty() {
        let furthest = prompts.last().map(|&(site, _)| site).zip(to_goal.clone());
        let to_ending = to_ending.unwrap_or_default();
        candidates.push(findings::unwinnable(
            context,
            space.entered.clone(),
            furthest,
            candidates.first(),
            to_ending,
        ));
    }
    candidates.extend(soft_locks);
    let walkthrough = match to_goal.filter(|_| win.is_some()) {
        Some(path) => Some(replayer.route(&path)?),
        None => None,
    };
    let findings = findings::confirm(context, candidates, &mut replayer);
    // The search of single states may yet find a path that does replay.
    if findings.iter().any(|finding| finding.route.is_none()) {
        return None;
    }

    let states = space.vertices.iter().filter(|vertex| vertex.control.is_ok()).count();
    let unreached = doubts.is_empty().then(|| {
        let undecided = context.analysis.dependencies.left_open_by(&context.model, &context.no_cells());
        let mut shown = space.entered.clone();
        // A run takes either side of a branch that only picks words, whether or not a player can.
        shown.difference_with(&undecided);
        let prompts = prompts.iter().map(|&(site, _)| site).collect();
        findings::unreached(context, shown.clone(), &prompts, |wanted| {
            let mut wanted: FixedBitSet =
                wanted.into_iter().filter(|&block| undecided.contains(block)).collect();
            wanted.grow(shown.len());
            let (reached, onward, space, player) = (&reachable.layers, &onward, &mut space, &mut player);
            Tour { space, player, reached, onward, wanted: &mut wanted, shown: &mut shown }.take_all();
            let entered = std::mem::take(&mut space.entered);
            let limits = Limits { bytes: limits.bytes.saturating_sub(space.diagrams.size()), ..*limits };
            recheck(context, &limits, &entered, shown, wanted, progress)
        })
    });
    Some(Outcome { method: Method::Sets, doubts, states, findings, walkthrough, unreached })
}

/// Searches again, telling apart all that decides the wanted blocks. The first search had `entered` these.
fn recheck(
    context: &Context<'_>,
    limits: &Limits,
    entered: &FixedBitSet,
    mut shown: FixedBitSet,
    mut wanted: FixedBitSet,
    progress: Progress<'_>,
) -> Coverage {
    let dependencies = &context.analysis.dependencies;
    wanted.intersect_with(&dependencies.may_run(&context.model, entered));
    let mut found = BTreeSet::new();
    if !wanted.is_clear() {
        let also = dependencies.deciders_of(&context.model, wanted.ones());
        let undecided = dependencies.left_open_by(&context.model, &also);
        let (mut left, mut known) = (wanted.count_ones(..), 0);
        let searched = search(context, limits, Some(&also), |space, _| {
            progress(space.vertices.len());
            let new =
                space.edges.get(std::mem::replace(&mut known, space.edges.len())..).unwrap_or(&space.edges);
            for &block in
                new.iter().flat_map(|edge| &edge.blocks).filter(|&&block| !undecided.contains(block))
            {
                left -= usize::from(!shown.put(block) && wanted.contains(block));
            }
            left > 0
        });
        found = searched.as_ref().map(|(space, _)| doubts(space)).unwrap_or_default();
        wanted.difference_with(&shown);
        if searched.is_some() && found.is_empty() || wanted.is_clear() {
            (wanted, found) = Default::default();
        }
    }
    Coverage { shown, undecided: wanted.ones().collect(), doubts: found }
}

/// Looks for a way to the context's goal. `None` as for [`explore`].
pub fn seek(context: &Context<'_>, limits: &Limits, progress: Progress<'_>) -> Option<Sought> {
    let is_goal = |vertex: &Vertex| vertex.control == Err(End::Goal);
    let (mut space, layers) = search(context, limits, None, |space, edge| {
        progress(space.vertices.len());
        !is_goal(&space.vertices[space.edges[edge].to])
    })?;
    if !space.vertices.iter().any(is_goal) {
        return Some(Sought::NotFound { doubt: doubts(&space).pop_first(), run: space.entered });
    }
    let reachable = Reachable::new(&mut space, layers).ok()?;
    let mut player = Player::new(context, limits);
    let mut faults = Faults { space: &mut space, reachable: &reachable, player: &mut player };
    let goal = faults.states_where(is_goal).pop()?;
    let path = faults.play_to(goal).ok()?;
    let predecessors = Predecessors::new(player.graph.kinds.len(), &player.graph.edges);
    let route =
        Replayer::new(context, &player.graph, &predecessors, player.runner.longest_run).route(&path)?;
    Some(Sought::Found(Box::new(route)))
}
