//! Learns an edge by running one state, and files it under the tests that the run made.

use std::rc::Rc;

use super::{Branch, BranchId, Edge, Failure, Space, Vertex, VertexId};
use crate::explore::model::NodeId;
use crate::explore::sets::control::RegionId;
use crate::explore::sets::picks::{KINDS, Pick};
use crate::explore::sets::run::{Run, Stop};
use crate::explore::sets::trial::{Notes, Test, Trial};
use crate::explore::sets::zdd::{Literal, Literals, Set};

impl Space<'_> {
    /// Runs a pick on one of the states that come to an unknown branch, and grows the tree there.
    pub(super) fn learn(
        &mut self,
        from: VertexId,
        pick: usize,
        branch: BranchId,
        states: Set,
    ) -> Result<(), Failure> {
        let vertex = &self.vertices[from];
        let notes = Notes::new(self.diagrams.any_state(states), vertex.anchor);
        let mut run = Run {
            trial: Trial::new(
                self.context,
                &mut self.facts,
                &mut self.diagrams.order,
                &mut self.variables,
                notes,
            ),
            regions: &mut self.regions,
            chooser: &mut self.chooser,
            control: vertex.control.clone().expect("an ending has no picks"),
            region: vertex.region,
            blocks: Vec::new(),
            assigned: Vec::new(),
            results: 0,
            doubt: None,
        };
        let stop = run.play(&vertex.picks[pick].pick);
        let Run { trial: Trial { mut notes, .. }, control, region, blocks, results, doubt, .. } = run;
        self.steps += blocks.len() as u64;
        let target = match stop {
            Stop::Arrived => Some(Ok(control)),
            Stop::Ended(end) => Some(Err(end)),
            Stop::Impossible => None,
            Stop::NewItem(held) => return Err(Failure::NewItem(held)),
            Stop::Unsuited => return Err(Failure::GaveUp),
        };
        let mut leaf = Branch::Impossible;
        if let Some(to) = target.map(|target| self.vertex(target, region, notes.anchor)) {
            notes = self.note_spares(notes, [region, self.vertices[to].region]);
            leaf = Branch::Edge(self.edges.len());
            self.add_edge([from, to], pick, &notes, blocks);
        }
        self.grow_tree(branch, notes.tests, leaf);
        self.vertices[from].doubt = self.vertices[from].doubt.or(doubt);
        for result in self.vertices[from].picks.len()..results {
            let way = self.new_way(Pick::Draw(result));
            self.vertices[from].picks.push(way);
        }
        Ok(())
    }

    fn note_spares(&mut self, notes: Notes, [before, after]: [RegionId; 2]) -> Notes {
        let mut trial =
            Trial::new(self.context, &mut self.facts, &mut self.diagrams.order, &mut self.variables, notes);
        for (kind, items) in
            KINDS.into_iter().zip(&self.regions.all[before].items).filter(|_| before != after)
        {
            trial.note_spare(kind, items, &self.regions.all[after].live);
        }
        trial.notes
    }

    fn add_edge(&mut self, [from, to]: [VertexId; 2], pick: usize, notes: &Notes, mut blocks: Vec<NodeId>) {
        let (source, target) = (&self.vertices[from], &self.vertices[to]);
        // What is live is known only at a pause or an ending.
        let is_settled = target.pause().is_some() || target.control.is_err();
        let forgets = is_settled && (source.pause().is_none() || source.region != target.region);
        let live = Rc::clone(&self.regions.all[target.region].live);
        let writes = notes.writes.iter().filter(|(fact, _)| !is_settled || self.facts.is_live(**fact, &live));
        let writes = Vec::from_iter(writes.map(|(&fact, &code)| Literal::equal(fact, code)));

        let room = |vertex: &Vertex| {
            vertex.control.as_ref().ok().and_then(|control| Some(control.game.rooms.last()?.container))
        };
        let is_walk =
            source.pause().is_none() || room(source) != room(target) || is_settled && writes.is_empty();
        let free =
            (Vec::from_iter(writes.iter().map(|literal| literal.fact)), forgets.then_some(target.region));
        let backward = *self.matchings.entry(free).or_insert_with(|| self.diagrams.new_operation());
        self.vertices[from].picks[pick].is_walk.get_or_insert(is_walk);
        self.vertices[to].incoming.push(self.edges.len());
        blocks.sort_unstable();
        blocks.dedup();
        self.entered.extend(blocks.iter().copied());
        self.edges.push(Edge {
            from,
            pick,
            to,
            writes: Literals::new(writes),
            forgets,
            backward,
            blocks: blocks.into(),
        });
    }

    /// Puts `leaf` below an unknown branch, behind those of the tests that are not already above it.
    fn grow_tree(&mut self, mut branch: BranchId, tests: Vec<(Test, bool)>, leaf: Branch) {
        let above = std::iter::successors(self.branches[branch].1, |&above| self.branches[above].1);
        let test_at = |above: BranchId| {
            if let Branch::Test { test, .. } = self.branches[above].0 { Some(test) } else { None }
        };
        let taken = Vec::from_iter(above.filter_map(test_at));
        for (test, is_passed) in tests {
            let test = *self.test_ids.entry(test).or_insert_with_key(|test| {
                self.tests.push((Literals::new(test.literals.clone()), test.most));
                self.tests.len() - 1
            });
            if !taken.contains(&test) {
                let arms = self.branches.len();
                self.branches[branch].0 = Branch::Test { test, arms };
                self.branches.extend([(Branch::Unknown, Some(branch)); 2]);
                branch = arms + usize::from(is_passed);
            }
        }
        self.branches[branch].0 = leaf;
    }
}
