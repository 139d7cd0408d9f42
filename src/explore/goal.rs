//! Finds a way to a line, for `aacsc run --from`.

use aacs_core::ending::Ending;
use aacs_core::event::{Event, Host};
use aacs_core::interp::{Machine, Stop};
use aacs_core::ir::{ActionId, Exit, Inst, Program, Role, Site};
use aacs_core::random::Random;
use aacs_core::save::{Bookmark, Save};
use aacs_core::story::{ActionKind, Body, Digest, Weakness};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::blockers::Blockers;
use super::context::Context;
use super::findings::Future;
use super::graph::Predecessors;
use super::limits::{Doubt, Limits, Progress};
use super::model::{Model, NodeId};
use super::play::End;
use super::route::{Past, Replayer, Route};
use super::search::Search;
use super::state::Position;
use super::{FEW_STATES, coverage, sets, with_context};

pub struct Goal {
    /// The line that was asked for, or the next that does anything.
    pub site: Site,
    pub blocks: FixedBitSet,
}

pub enum Sought {
    Found(Box<Route>),
    /// With the blocks that can run, which are all unless there is a doubt.
    NotFound {
        run: FixedBitSet,
        doubt: Option<Doubt>,
    },
}

/// How to begin play at a line.
pub struct Start {
    /// Its bookmark is at the first speech from that line on.
    pub save: Save,
    pub answers: usize,
    /// How many speeches come between the last answer and the line.
    pub speeches: usize,
    pub has_draws: bool,
}

impl Goal {
    /// `None` if nothing is played from that line to the end of its file.
    pub fn new(program: &Program, model: &Model<'_>, line: Site) -> Option<Goal> {
        let mut starts = starts(program, model);
        starts.retain(|&((site, _), _)| site.file == line.file && site.line >= line.line);
        let first = starts.iter().map(|&(rank, _)| rank).min()?;
        let blocks = starts.iter().filter(|&&(rank, _)| rank == first).map(|&(_, block)| block);
        Some(Goal { site: first.0, blocks: blocks.collect() })
    }
}

/// Each line with a block that plays it, and whether the line only leads to others, as an `If` does.
fn starts(program: &Program, model: &Model<'_>) -> Vec<((Site, bool), NodeId)> {
    let (story, mut starts) = (&program.story, Vec::new());
    for block in 0..model.blocks.len() {
        let (code, (id, _)) = (model.code(program, block), model.blocks[block]);
        let actions = model.actions_in(program, block).into_iter().map(|action| story.action(action));
        let actions =
            actions.filter(|action| !matches!(action.kind, ActionKind::Define(_) | ActionKind::ChapterMenu));
        starts.extend(actions.map(|action| ((action.site, false), block)));
        starts.extend(code.insts.iter().filter_map(|inst| match *inst {
            Inst::Unary { target, site, .. } | Inst::Binary { target, site, .. } => {
                Some(((site, !matches!(story.variables[target.index()].role, Role::Named(_))), block))
            }
            _ => None,
        }));
        starts.extend(if let Exit::Call { site, .. } = code.exit {
            Some(((site, false), block))
        } else {
            None
        });
        if let Exit::Branch { then, .. } = code.exit {
            let conditions = &program.functions[id.index()].conditions;
            let place = conditions.binary_search_by_key(&then, |&(held, _)| held);
            starts.extend(place.ok().map(|place| ((conditions[place].1, true), block)));
        }
    }
    for definition in &story.definitions {
        let entries = definition
            .body
            .functions()
            .into_iter()
            .map(|function| (program.functions[function.index()].site, model.entry(function)));
        starts.extend(entries.map(|(site, entry)| ((site, true), entry)));
        if let Body::Testimony(testimony) = &definition.body {
            for statement in &testimony.statements {
                if let (Some(Weakness::Evidence(pick)), Some(say)) = (&statement.weakness, statement.say) {
                    starts.push(((story.action(*pick).site, true), model.entry(say)));
                }
            }
        }
    }
    // A sequence's own line is reached where it is played.
    let sequences = (model.blocks.len()..)
        .zip(&story.definitions)
        .filter(|(_, definition)| !matches!(definition.body, Body::Frame(_)));
    let sites: FxHashMap<_, _> = sequences.map(|(node, definition)| (node, definition.site)).collect();
    for block in 0..model.blocks.len() {
        let played = model.with_action(program, block).skip(1).flat_map(|action| &model.nodes[action].calls);
        starts.extend(played.filter_map(|node| Some(((*sites.get(node)?, true), block))));
    }
    starts
}

/// Fails with the reason why play cannot begin there, and perhaps a help.
pub fn start_at(
    program: Program,
    line: Site,
    limits: &Limits,
    progress: Progress<'_>,
) -> Result<Start, (String, Option<String>)> {
    with_context(program, Some(line), |context| {
        let Some(goal) = &context.goal else {
            return Err(("nothing is played from that line to the end of its file".to_owned(), None));
        };
        match seek(context, limits, progress) {
            Sought::Found(route) => {
                let start = rehearse(context, goal, &route);
                start.ok_or_else(|| {
                    ("the way there takes more luck than any seed that was tried gives".to_owned(), None)
                })
            }
            Sought::NotFound { doubt: Some(doubt), .. } => {
                let (reason, site) = doubt.describe();
                let place =
                    site.map(|site| context.describe_line(site, goal.site) + ": ").unwrap_or_default();
                Err((
                    "no path was found that reaches it, but the search is incomplete".to_owned(),
                    Some(place + reason),
                ))
            }
            Sought::NotFound { run, doubt: None } => {
                let past = Past { position: Position::start(context), last_runs: Default::default() };
                let (future, blocks) =
                    (Future { blocks: run, losing_step: None }, Vec::from_iter(goal.blocks.ones()));
                let cause = Blockers::new(context).explain_unreached(&past, &future, &blocks, goal.site);
                Err((
                    "no path reaches it".to_owned(),
                    Some(cause.unwrap_or("nothing that can be reached plays it".to_owned())),
                ))
            }
        }
    })
}

fn seek(context: &Context<'_>, limits: &Limits, progress: Progress<'_>) -> Sought {
    let mut search = Search::new(context, limits);
    if !search.run(FEW_STATES, progress) {
        if let Some(sought) = sets::seek(context, limits, progress) {
            return sought;
        }
        search.run(usize::MAX, progress);
    }
    let searched = search.finish();
    let graph = &searched.graph;
    let predecessors = Predecessors::new(graph.kinds.len(), &graph.edges);
    let mut replayer = Replayer::new(context, graph, &predecessors, searched.longest_run);
    match graph.ending(&End::Goal).and_then(|goal| replayer.route(&graph.path_to(goal))) {
        Some(route) => Sought::Found(Box::new(route)),
        None => Sought::NotFound {
            run: coverage::blocks_run(context, &searched),
            doubt: searched.doubts.first().copied(),
        },
    }
}

/// Draws as a seed does, and notes the words of each speech.
struct Listener {
    random: Random,
    speeches: Vec<Digest>,
}

impl Host for Listener {
    fn show(&mut self, event: &Event<'_>) -> Result<(), Ending> {
        if let Event::Speech(speech) = event {
            self.speeches.push(Digest::of_speech(speech.pieces));
        }
        Ok(())
    }

    fn draw(&mut self, _: ActionId, bound: u64) -> u64 {
        self.random.draw() % bound
    }
}

/// Plays a route, to count the speech between its last answer and the goal.
fn rehearse(context: &Context<'_>, goal: &Goal, route: &Route) -> Option<Start> {
    /// How far past the goal to look for its first speech.
    const MAX_BLOCKS: usize = 10_000;
    let save = route.save()?.clone();
    let (mut machine, mut listener) = (
        Machine::new(&context.code, context.rules),
        Listener { random: Random(save.seed), speeches: Vec::new() },
    );
    let mut block = 0;
    for reply in std::iter::once(None).chain(route.replies().iter().map(Some)) {
        listener.speeches.clear();
        let watcher = |function, entered| {
            block = context.model.block(function, entered);
            !goal.blocks.contains(block)
        };
        machine.run(&context.code, context.rules, &mut listener, reply, watcher).ok()?;
    }
    let actions = context
        .model
        .actions_in(context.program, block)
        .into_iter()
        .map(|action| context.story.action(action));
    let is_earlier = |site: Site| site.file != goal.site.file || site.line < goal.site.line;
    let earlier = actions
        .take_while(|action| is_earlier(action.site))
        .filter(|action| matches!(action.kind, ActionKind::Say(_)));
    let speeches = listener.speeches.len() + earlier.count();
    let mut left = MAX_BLOCKS;
    let _: Result<Stop, _> = machine.run(&context.code, context.rules, &mut listener, None, |_, _| {
        left -= 1;
        left > 0
    });
    let bookmark = listener.speeches.get(speeches).map(|&words| Bookmark { count: speeches + 1, words });
    Some(Start {
        save: Save { bookmark, ..save },
        answers: route.answers.len(),
        speeches,
        has_draws: route.has_draws,
    })
}
