//! Blocks of code as nodes.

use aacs_core::instructions::Effect;
use aacs_core::ir::{
    ActionId, Block, BlockId, Callee, Exit, Function, FunctionId, Inst, Program, Role, Slot, Story,
};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::{Cell, CellId, ModelBuilder, Node, NodeId};

fn is_draw(story: &Story, action: ActionId) -> bool {
    story.action(action).kind.effects().contains(&Effect::Randomises)
}

/// Gives each random draw a block of its own, so that the machine can stop just before it.
pub fn isolate_draws(program: &mut Program) {
    let story = &program.story;
    let draws = |inst: &Inst| inst.actions().any(|action| is_draw(story, action));
    for function in &mut program.functions {
        for index in 0..function.blocks.len() {
            if !function.blocks[index].insts.iter().any(draws) {
                continue;
            }
            let Block { insts, exit, .. } = std::mem::take(&mut function.blocks[index]);
            let singly = insts.into_iter().flat_map(|inst| match draws(&inst) {
                true => inst.actions().map(|first| Inst::Perform { first, count: 1 }).collect(),
                false => vec![inst],
            });
            let mut current = index;
            for inst in singly {
                if draws(&inst) {
                    let [draw, rest] = [0, 1].map(|offset| BlockId::new(function.blocks.len() + offset));
                    function.blocks[current].exit = Exit::Jump(draw);
                    function.blocks.extend([Block::new(vec![inst], Exit::Jump(rest)), Block::default()]);
                    current = rest.index();
                } else {
                    function.blocks[current].insts.push(inst);
                }
            }
            function.blocks[current].exit = exit;
        }
    }
}

/// What each temporary of the current block was computed from.
type Temporaries = FxHashMap<Slot, Vec<CellId>>;

impl ModelBuilder<'_, '_> {
    pub(super) fn function(&mut self, id: FunctionId) {
        let function = &self.program.functions[id.index()];
        let entry = self.model.entry(id);
        self.chapter = self.names.chapter_of_function[id.index()];
        let mut members: Vec<_> = (entry..entry + function.blocks.len()).collect();
        // Branches that all end by playing one frame do not decide whether it plays.
        let mut tail_calls = FxHashMap::default();
        for (node, block) in (entry..).zip(&function.blocks) {
            (self.node, self.witness) = (node, Some(node));
            self.block(block);
            self.current().next.extend(block.exit.successors().map(|next| entry + next.index()));
            if let Exit::TailCall(Callee::Function(callee)) = block.exit {
                let shared = *tail_calls.entry(callee).or_insert_with(|| {
                    let calls = vec![self.model.entry(callee)];
                    members.push(self.model.nodes.len());
                    self.model.nodes.push(Node { calls, always_calls: true, ..Node::default() });
                    self.model.nodes.len() - 1
                });
                self.current().next.push(shared);
            }
        }
        // A loop may never end, so whatever leads into one matters.
        for header in loop_headers(function) {
            self.node = self.model.block(id, header);
            self.steer(Vec::new());
        }
        members[1..].iter().for_each(|&member| self.model.nodes[member].entry = Some(entry));
        if members.iter().any(|&member| self.model.nodes[member].next.len() > 1) {
            find_guards(&mut self.model.nodes, &members);
        }
    }

    fn block(&mut self, block: &Block) {
        let mut temporaries = Temporaries::default();
        block.insts.iter().for_each(|inst| self.inst(inst, &mut temporaries));
        let read = self.sources(block.exit.operand(), &temporaries);
        match block.exit {
            Exit::Branch { .. } => self.current().deciders = read,
            Exit::Fail { .. } => self.steer(read),
            Exit::Call { callee: Callee::Function(callee), .. } => self.may_run([Some(callee)]),
            Exit::Call { callee: Callee::Action(action), .. } | Exit::TailCall(Callee::Action(action)) => {
                let node = self.callee(|builder| builder.action(action));
                self.model.actions.insert(action, node);
            }
            Exit::Return | Exit::Jump(_) | Exit::TailCall(Callee::Function(_)) => {}
        }
        let node = self.current();
        node.always_calls = !node.calls.is_empty();
    }

    fn inst(&mut self, inst: &Inst, temporaries: &mut Temporaries) {
        let sources = self.sources(inst.operands(), temporaries);
        match (inst, inst.target()) {
            (_, Some(target)) if self.program.is_temporary(target) => _ = temporaries.insert(target, sources),
            (&Inst::Restore(target), _) => {
                self.steer(Vec::new());
                self.assign(target, sources, true);
            }
            (_, Some(target)) => self.assign(target, sources, true),
            (Inst::Save(_), _) => self.steer(sources),
            _ => inst.actions().for_each(|action| self.action(action)),
        }
    }

    fn sources(&mut self, slots: impl IntoIterator<Item = Slot>, temporaries: &Temporaries) -> Vec<CellId> {
        let mut sources = Vec::new();
        for slot in slots {
            match self.program.story.variables[slot.index()].role {
                Role::Constant => {}
                Role::Temporary => sources.extend(temporaries.get(&slot).into_iter().flatten()),
                Role::Named(_) | Role::Hidden => sources.push(self.cell(Cell::Variable(slot))),
            }
        }
        sources.sort_unstable();
        sources.dedup();
        sources
    }

    pub(super) fn assign(&mut self, target: Slot, sources: Vec<CellId>, overwrites: bool) {
        if self.names.drawn.contains(&target) {
            self.write(Cell::TypeOf(target), sources.clone(), overwrites);
        }
        self.write(Cell::Variable(target), sources, overwrites);
    }
}

/// The blocks that some jump goes back to.
fn loop_headers(function: &Function) -> Vec<BlockId> {
    let mut has_passed = vec![false; function.blocks.len()];
    let mut headers = Vec::new();
    for block in function.reverse_postorder() {
        has_passed[block.index()] = true;
        headers
            .extend(function.blocks[block.index()].exit.successors().filter(|next| has_passed[next.index()]));
    }
    headers
}

/// Control dependence: a branch guards what lies between it and its immediate post-dominator.
fn find_guards(nodes: &mut [Node], members: &[NodeId]) {
    let exit = NodeIndex::new(members.len());
    let index =
        |node: NodeId| NodeIndex::new(members.binary_search(&node).expect("no jump leaves its function"));
    let mut reversed = DiGraph::<(), ()>::new();
    (0..=members.len()).for_each(|_| _ = reversed.add_node(()));
    for &member in members {
        let next = &nodes[member].next;
        for from in next.iter().map(|&next| index(next)).chain(next.is_empty().then_some(exit)) {
            reversed.add_edge(from, index(member), ());
        }
    }
    let post_dominators = petgraph::algo::dominators::simple_fast(&reversed, exit);
    for &branch in members {
        let join = post_dominators.immediate_dominator(index(branch));
        for arm in nodes[branch].next.clone() {
            let mut at = Some(index(arm));
            while let Some(guarded) = at.filter(|&node| at != join && node != exit) {
                nodes[members[guarded.index()]].guards.push(branch);
                at = post_dominators.immediate_dominator(guarded);
            }
        }
    }
}
