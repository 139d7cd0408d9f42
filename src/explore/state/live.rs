//! The cells that a paused game may still read.

use aacs_core::game::{Activity, Game, GameOverPhase, Room, Step};
use aacs_core::instructions::GAME_OVER_FRAME;
use aacs_core::story::{ContainerId, ContainerKind};
use fixedbitset::FixedBitSet;

use super::{Pause, Paused};
use crate::explore::analysis::Liveness;
use crate::explore::context::Context;
use crate::explore::model::{Cell, NodeId};

pub fn find(paused: &impl Paused, context: &Context<'_>, liveness: &Liveness, live: &mut FixedBitSet) {
    let (game, model) = (paused.game(), &context.model);
    live.clear();
    paused.returns(context).flatten().for_each(|block| liveness.precede(block, live));
    let mut top = match paused.pause() {
        Pause::Start => Some(model.entry(context.program.main)),
        Pause::Draw(block) => Some(block),
        Pause::Prompt => None,
    };
    for activity in &game.activities {
        match activity {
            Activity::Question(action) if Some(activity) == game.activities.last() => {
                top = Some(model.actions[action]);
            }
            Activity::Question(action) => liveness.add(model.actions[action], live),
            Activity::Testimony(testimony) => liveness.add(model.definition(testimony.definition), live),
            Activity::Visit(visit) => add_rooms(game, context, liveness, visit.here, live),
            Activity::Interrupted(Step::Call(function) | Step::Finally(function)) => {
                liveness.add(model.entry(*function), live);
            }
            // Each chapter starts afresh.
            Activity::Interrupted(_) | Activity::ChapterMenu(_) | Activity::GameOver => {}
        }
    }
    top.into_iter().for_each(|node| liveness.precede(node, live));
    // These may cut in before anything is overwritten.
    for frame in waiting_frames(game, context) {
        definitions(game, context, frame).for_each(|node| liveness.add(node, live));
        live.extend(model.cells.id(Cell::Binding(frame)));
    }
    settle_earlier_rooms(game, context, liveness, live);
}

fn waiting_frames(game: &Game, context: &Context<'_>) -> impl Iterator<Item = ContainerId> {
    let is_lost = matches!(game.game_over, GameOverPhase::Pending { .. });
    let game_over = is_lost.then(|| context.rules.container(ContainerKind::Frame, GAME_OVER_FRAME)).flatten();
    game_over.into_iter().chain(game.timer.as_ref().and_then(|timer| timer.frame))
}

fn definitions<'a>(
    game: &Game,
    context: &'a Context<'a>,
    id: ContainerId,
) -> impl Iterator<Item = NodeId> + use<'a> {
    context.names.definitions(game.chapter, id).iter().map(|&definition| context.model.definition(definition))
}

fn add_rooms(
    game: &Game,
    context: &Context<'_>,
    liveness: &Liveness,
    here: ContainerId,
    live: &mut FixedBitSet,
) {
    current_rooms(game, context, here).for_each(|room| liveness.add(room, live));
}

/// The room whose slot is running, and the one that comes next.
fn current_rooms<'a>(
    game: &'a Game,
    context: &'a Context<'a>,
    here: ContainerId,
) -> impl Iterator<Item = NodeId> {
    let next = game.rooms.last().map(|room| room.container).filter(|&next| next != here);
    next.into_iter().chain([here]).flat_map(move |room| definitions(game, context, room))
}

/// The order in which rooms were visited matters only if finishing one can lead back to another.
fn settle_earlier_rooms(game: &Game, context: &Context<'_>, liveness: &Liveness, live: &mut FixedBitSet) {
    let Some(earlier) = context.model.cells.id(Cell::EarlierRooms).filter(|&cell| live.contains(cell)) else {
        return;
    };
    let may_finish = |activity: &Activity| match activity {
        Activity::Visit(visit) => {
            context.names.timed
                || current_rooms(game, context, visit.here).any(|room| liveness.reads(room, earlier))
        }
        _ => false,
    };
    if !game.activities.iter().any(may_finish) {
        return live.remove(earlier);
    }
    let rooms =
        rooms_that_matter(context, game).iter().flat_map(|room| definitions(game, context, room.container));
    rooms.for_each(|room| liveness.add(room, live));
}

/// The open rooms that play may come back to. One that cannot be finished by itself hides all before it.
pub fn rooms_that_matter<'g>(context: &Context<'_>, game: &'g Game) -> &'g [Room] {
    let lasting = game.rooms.iter().rposition(|room| !context.names.may_be_finished(room.container));
    &game.rooms[lasting.unwrap_or(0)..]
}
