//! The graph of controls, whose edges are learned as states come that no edge covers yet.

mod learning;

use aacs_core::game::{Held, View};
use aacs_core::ir::Site;
use aacs_core::variables::Variables;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::control::{At, Control, RegionId, Regions, live_cells};
use super::facts::Facts;
use super::order::FactId;
use super::picks::{Pick, Picker};

use super::trial::{Anchor, Test};
use super::zdd::{Diagrams, Literals, Operation, Set};
use crate::explore::context::Context;
use crate::explore::limits::{Doubt, Limits};
use crate::explore::model::NodeId;
use crate::explore::play::{Chooser, End};
use crate::explore::state::{Pause, Paused, Position, StateKey};

/// A control that is nested deeper is probably one of infinitely many, and is not followed.
const MAX_REPEATS: usize = 6;
/// A variable with more values is better searched one state at a time.
const MAX_VALUES: usize = 1_024;

pub type VertexId = usize;
pub type EdgeId = usize;
type TestId = usize;
type BranchId = usize;

pub const START: VertexId = 0;

/// Why a search of sets has to stop.
pub enum Failure {
    /// It can start again, knowing of this item.
    NewItem(Held),
    GaveUp,
}

pub struct Vertex {
    /// The first control that had its key.
    pub control: Result<Control, End>,
    /// The key of a pause, less the time on its timer.
    pub key: StateKey,
    pub region: RegionId,
    anchor: Anchor,
    pub picks: Vec<Way>,
    /// Why it may have successors that no edge leads to.
    pub doubt: Option<Doubt>,
    pub incoming: Vec<EdgeId>,
}

/// A pick, with what has been learned of it.
pub struct Way {
    pub pick: Pick,
    root: BranchId,
    /// Whether it mostly just takes the player elsewhere. That decides only when it gets its turn.
    pub is_walk: Option<bool>,
}

impl Vertex {
    pub fn pause(&self) -> Option<Pause> {
        if let Ok(Control { at: At::Pause(pause), .. }) = self.control { Some(pause) } else { None }
    }

    pub fn is_prompt(&self) -> bool {
        self.pause() == Some(Pause::Prompt)
    }
}

pub struct Edge {
    pub from: VertexId,
    /// An index into the picks of `from`.
    pub pick: usize,
    pub to: VertexId,
    writes: Literals,
    /// Whether some facts may stop being live on the way.
    forgets: bool,
    backward: Operation,
    /// The blocks that it enters.
    pub blocks: Box<[NodeId]>,
}

/// A node of the decision tree that sorts the states of a vertex among the edges of one pick.
#[derive(Clone, Copy)]
enum Branch {
    Unknown,
    Impossible,
    Edge(EdgeId),
    /// Failing it leads to `arms`, and passing it to the branch after that.
    Test {
        test: TestId,
        arms: BranchId,
    },
}

pub struct Space<'w> {
    pub context: &'w Context<'w>,
    limits: &'w Limits,
    pub diagrams: Diagrams,
    pub facts: Facts<'w>,
    pub regions: Regions<'w>,
    chooser: Chooser<'w>,
    variables: Variables,
    pub vertices: Vec<Vertex>,
    ids: FxHashMap<StateKey, VertexId>,
    pub edges: Vec<Edge>,
    /// Each with the branch above it.
    branches: Vec<(Branch, Option<BranchId>)>,
    tests: Vec<(Literals, u8)>,
    test_ids: FxHashMap<Test, TestId>,
    /// By region.
    projections: Vec<Operation>,
    /// By the facts that an edge writes, and the region whose dead facts it forgets.
    matchings: FxHashMap<(Vec<FactId>, Option<RegionId>), Operation>,
    /// The blocks that some run has entered.
    pub entered: FixedBitSet,

    steps: u64,
}

impl<'w> Space<'w> {
    /// `also` are cells to tell apart although they only pick words, and `items` all that the record may hold.
    pub fn new(
        context: &'w Context<'w>,
        limits: &'w Limits,
        also: Option<&FixedBitSet>,
        items: &[Held],
    ) -> Space<'w> {
        let tracked = context.told_apart(also);
        let start = Control::of(context, &Position::start(context));
        let mut read_at_start = FixedBitSet::new();
        for chapter in &context.story.chapters {
            let at = At::Pause(Pause::Draw(context.model.entry(chapter.entry)));
            read_at_start.union_with(&live_cells(context, also, &Control { at, ..start.clone() }));
        }
        read_at_start.union_with(&live_cells(context, also, &start));
        let mut facts = Facts::new(context, tracked.clone(), read_at_start);
        let mut space = Space {
            context,
            limits,
            diagrams: Diagrams::new(limits.bytes / 4 * 3),
            regions: Regions::new(context, also.cloned(), items, &mut facts),
            facts,
            chooser: Chooser::new(context, &tracked),
            variables: Variables::new(context.story),
            vertices: Vec::new(),
            ids: FxHashMap::default(),
            edges: Vec::new(),
            branches: Vec::new(),
            tests: Vec::new(),
            test_ids: FxHashMap::default(),
            projections: Vec::new(),
            matchings: FxHashMap::default(),
            entered: context.no_blocks(),

            steps: 0,
        };
        space.vertex(Ok(start), 0, Anchor::default());
        space
    }

    /// Fails if a limit has been passed, in which case no set may be trusted.
    pub fn check(&self) -> Result<(), Failure> {
        /// Estimates, with what they keep on the heap.
        const VERTEX_BYTES: usize = 1_500;
        const EDGE_BYTES: usize = 300;
        /// Steps on diagrams for each state that the limit allows.
        const WORK: u64 = 100;
        let bytes = self.diagrams.size() + VERTEX_BYTES * self.vertices.len() + EDGE_BYTES * self.edges.len();
        let is_within = !self.diagrams.is_full
            && bytes < self.limits.bytes
            && self.vertices.len() < self.limits.states
            && self.diagrams.work < WORK * self.limits.states as u64
            && self.steps < self.limits.steps
            && self.facts.most_values <= MAX_VALUES;
        if is_within { Ok(()) } else { Err(Failure::GaveUp) }
    }

    /// The key of a pause, with and without the time on its timer.
    pub fn keys(&mut self, control: &mut Control) -> [StateKey; 2] {
        let key = self.regions.key(control, &self.facts);
        [StateKey::of(&(key, control.game.timer.as_ref().map(|timer| timer.left), control.may_be_late)), key]
    }

    pub fn find(&self, key: StateKey) -> Option<VertexId> {
        self.ids.get(&key).copied()
    }

    /// `region` is that of the pause before.
    fn vertex(&mut self, mut control: Result<Control, End>, region: RegionId, anchor: Anchor) -> VertexId {
        let [id, key] = match &mut control {
            Ok(control @ Control { at: At::Pause(_), .. }) => self.keys(control),
            Ok(control) => [StateKey::of(&(&*control, region)); 2],
            Err(end) => [StateKey::of(end); 2],
        };
        if let Some(vertex) = self.find(id) {
            return vertex;
        }
        let mut vertex =
            Vertex { control, key, region, anchor, picks: Vec::new(), doubt: None, incoming: Vec::new() };
        match &vertex.control {
            Err(_) => vertex.region = self.regions.with(FixedBitSet::new(), &self.facts),
            Ok(control) => {
                if let Some(pause) = vertex.pause() {
                    vertex.region = self.regions.at(control, &self.facts);
                    vertex.anchor = if pause == Pause::Prompt { anchor.for_next_answer() } else { anchor };
                    vertex.doubt = (self.regions.repeats(control) > MAX_REPEATS)
                        .then(|| Doubt::Nesting(self.site(control)));
                }
                if vertex.doubt.is_none() {
                    let mut picker = Picker {
                        context: self.context,
                        chooser: &mut self.chooser,
                        facts: &self.facts,
                        regions: &self.regions,
                        region: &self.regions.all[vertex.region],
                        view: View {
                            rules: self.context.rules,
                            game: &control.game,
                            variables: &self.variables,
                        },
                        doubt: None,
                    };
                    let picks = picker.picks(control);
                    vertex.doubt = picker.doubt;
                    vertex.picks = picks.into_iter().map(|pick| self.new_way(pick)).collect();
                }
            }
        }
        self.ids.insert(id, self.vertices.len());
        self.vertices.push(vertex);
        self.vertices.len() - 1
    }

    /// The line of a pause.
    pub fn site(&self, control: &Control) -> Site {
        let context = self.context;
        match control.pause() {
            Pause::Start => Site::default(),
            Pause::Draw(block) => context.story.action(context.model.draws[&block]).site,
            Pause::Prompt => {
                View { rules: context.rules, game: &control.game, variables: &self.variables }.prompt().site
            }
        }
    }

    fn new_way(&mut self, pick: Pick) -> Way {
        self.branches.push((Branch::Unknown, None));
        Way { pick, root: self.branches.len() - 1, is_walk: None }
    }

    /// [`Space::edges_of`] for every pick.
    pub fn edges_from(&mut self, vertex: VertexId, states: Set) -> Result<Vec<(EdgeId, Set)>, Failure> {
        let (mut found, mut pick) = (Vec::new(), 0);
        while pick < self.vertices[vertex].picks.len() {
            found.extend(self.edges_of(vertex, pick, states)?);
            pick += 1;
        }
        Ok(found)
    }

    /// Sorts some states of a vertex among the edges of a pick, and learns those that are missing.
    pub fn edges_of(
        &mut self,
        vertex: VertexId,
        pick: usize,
        states: Set,
    ) -> Result<Vec<(EdgeId, Set)>, Failure> {
        let mut found = Vec::new();
        let mut pending = vec![(self.vertices[vertex].picks[pick].root, states)];
        while let Some((branch, states)) = pending.pop() {
            match self.branches[branch].0 {
                _ if states.is_empty() => {}
                Branch::Impossible => {}
                Branch::Edge(edge) => found.push((edge, states)),
                Branch::Test { test, arms } => {
                    let (literals, most) = &mut self.tests[test];
                    for (arm, is_passed) in [(arms, false), (arms + 1, true)] {
                        if !matches!(self.branches[arm].0, Branch::Impossible) {
                            pending.push((arm, self.diagrams.select(states, literals, *most, is_passed)));
                        }
                    }
                }
                Branch::Unknown => {
                    self.check()?;
                    self.learn(vertex, pick, branch, states)?;
                    pending.push((branch, states));
                }
            }
        }
        Ok(found)
    }

    /// Where states that take an edge arrive.
    pub fn image(&mut self, edge: EdgeId, states: Set) -> Set {
        let edge = &mut self.edges[edge];
        let written = self.diagrams.assign(states, &mut edge.writes);
        if !edge.forgets {
            return written;
        }
        let region = self.vertices[edge.to].region;
        self.projections
            .resize_with(self.projections.len().max(region + 1), || self.diagrams.new_operation());
        let live = &self.regions.all[region].live;
        self.diagrams.project(written, &|fact| self.facts.is_live(fact, live), self.projections[region])
    }

    /// Those of the states that take an edge which arrive among `targets`.
    pub fn preimage(&mut self, id: EdgeId, sources: Set, targets: Set) -> Set {
        let image = self.image(id, sources);
        let targets = self.diagrams.intersection(image, targets);
        if targets == image || targets.is_empty() {
            return if targets.is_empty() { targets } else { sources };
        }
        let edge = &self.edges[id];
        let (written, live) = (edge.writes.all(), &self.regions.all[self.vertices[edge.to].region].live);
        let is_free = |fact| {
            written.iter().any(|literal| literal.fact == fact)
                || edge.forgets && !self.facts.is_live(fact, live)
        };
        let last = written.iter().map(|literal| self.diagrams.order.rank(literal.fact)).max();
        let last = if edge.forgets { u64::MAX - 1 } else { last.unwrap_or(0) };
        self.diagrams.matching(sources, targets, &is_free, last, edge.backward)
    }
}
