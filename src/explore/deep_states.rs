//! Finds out which of the states that were too deeply nested to follow cannot win.
//!
//! A player who is stuck in a retry that grows the stack has states without end, but never returns
//! to the calls below. So this searches on with only the top of the stack: if no path wins or
//! returns past it, what lies below makes no difference.

use aacs_core::game::Activity;

use super::context::Context;
use super::graph::{Predecessors, StateGraph};
use super::limits::Limits;
use super::play::{Chooser, End, Runner};
use super::state::{KeyMaker, Pause, Paused, Position, StateId, StateStore};

const KEPT_CALLS: usize = 5;
const MAX_STATES: usize = 100_000;

/// Those of `states` from which it is proved that no path wins.
pub fn proved_lost(
    context: &Context<'_>,
    graph: &StateGraph<'_>,
    states: &[StateId],
    limits: &Limits,
) -> Vec<StateId> {
    let cells = &context.analysis.steering.cells;
    let (mut runner, mut chooser) = (Runner::new(context, cells, 0), Chooser::new(context, cells));
    let (mut keys, mut store) = (KeyMaker::new(context, None), StateStore::new(context));
    let mut add = |store: &mut StateStore<'_>, position: &mut Position| {
        truncate_stack(context, position);
        let key = keys.of(position);
        let has_room = store.len() < MAX_STATES.min(limits.states) && store.size() < limits.bytes / 4;
        store.find(key).or_else(|| has_room.then(|| store.add(key, Some(position))))
    };
    let (mut here, mut next) = (Position::start(context), Position::start(context));
    let tops: Vec<_> = (states.iter())
        .map(|&state| {
            graph.store.unpack(state, &mut here);
            add(&mut store, &mut here)
        })
        .collect();

    let (mut edges, mut may_win_from) = (Vec::new(), Vec::new());
    let mut state = 0;
    while (state as usize) < store.len() {
        store.unpack(state, &mut here);
        let choices = chooser.at(&here);
        let mut may_win = choices.doubt.is_some() || here.has_alarm();
        for choice in &choices.all {
            next.restore(context, &here);
            match runner.choose(&mut next, choice, |_| {}) {
                None if let Some(target) = add(&mut store, &mut next) => edges.push([state, target]),
                Some(End::GameOver | End::Error(_) | End::Hang(_)) => {}
                // Returning past the top looks like the script's end.
                _ => may_win = true,
            }
        }
        may_win_from.extend(may_win.then_some(state));
        state += 1;
    }
    let to_win = Predecessors::new(store.len(), &edges).distances_to(may_win_from);
    let proved = states.iter().zip(tops).filter(|(_, top)| top.is_some_and(|top| !to_win.has_path(top)));
    proved.map(|(&state, _)| state).collect()
}

fn truncate_stack(context: &Context<'_>, position: &mut Position) {
    let dropped = position.machine.stack.len().saturating_sub(KEPT_CALLS);
    let is_interrupted =
        position.game().activities.iter().any(|activity| matches!(activity, Activity::Interrupted(_)));
    if position.pause != Pause::Prompt || is_interrupted {
        return;
    }
    // The prompt has an activity, and so has each return to the rules.
    let kept = 1 + position.returns(context).skip(dropped).filter(Option::is_none).count();
    let machine = &mut position.machine;
    machine.stack.drain(..dropped);
    // Of the sequences below, the rules ask only whether there is one, and whether it is an investigation.
    let activities = &mut machine.game.activities;
    let below: Vec<_> = activities.drain(..activities.len().saturating_sub(kept)).collect();
    let visit = below.iter().find(|activity| matches!(activity, Activity::Visit(_)));
    let sequence = visit.or_else(|| below.iter().find(|activity| matches!(activity, Activity::Testimony(_))));
    activities.splice(..0, sequence.cloned());
}
