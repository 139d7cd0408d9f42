//! Keeps a variable that only ever holds one of a few strings as a Number: the place of that string in a list.
//! Comparing, switching on and copying it then cost what they do for any Number.
//!
//! The variable itself becomes a [`Mirror`], for speech and the rules to read.

use std::collections::BTreeMap;

use aacs_core::ir::*;
use aacs_core::story::Mirror;
use aacs_core::value::{self, Value};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::literals::Literals;

/// The most variables that are changed, since the runtime looks at each whenever it performs an action.
const MAX_VARIABLES: usize = 32;
const MAX_LITERALS: usize = 1_024;

pub(super) fn run(program: &mut Program) {
    let groups = groups(program);
    if groups.is_empty() {
        return;
    }
    let temporaries = [(); 2].map(|()| program.add_temporary());
    let mut coder =
        Coder { program, lists: Vec::new(), codes: FxHashMap::default(), numbers: Vec::new(), temporaries };
    groups.into_iter().for_each(|group| coder.add(group));
    for function in 0..coder.program.functions.len() {
        let mut blocks = std::mem::take(&mut coder.program.functions[function].blocks);
        blocks.iter_mut().for_each(|block| coder.rewrite(block));
        coder.program.functions[function].blocks = blocks;
    }
}

/// Variables that are copied to or compared with one another, and so share a list.
#[derive(Default)]
struct Group {
    variables: Vec<Slot>,
    /// The slots whose initial values are all that they can hold.
    origins: Vec<Slot>,
    hot_uses: usize,
}

fn groups(program: &Program) -> Vec<Group> {
    let is_text = |slot: &Slot| matches!(program.constant(*slot), Some(Literal::Text(_)));
    let insts = || {
        let blocks = program
            .functions
            .iter()
            .flat_map(|function| function.blocks.iter().map(|block| (function.hot, block)));
        blocks.flat_map(|(hot, block)| block.insts.iter().map(move |inst| (hot, inst)))
    };
    if !insts().any(|(hot, inst)| hot && inst.operands().any(|slot| is_text(&slot))) {
        return Vec::new();
    }
    let literals = Literals::new(program);
    let is_candidate = |slot: &Slot| program.constant(*slot).is_none() && literals.is_closed(*slot);
    let count = program.story.variables.len();
    let (mut sets, mut hot_uses) = (UnionFind::new(count), vec![0; count]);
    for (hot, inst) in insts() {
        let (Inst::Unary { op: UnaryOp::Copy, target: first, operand: second, .. }
        | Inst::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, left: first, right: second, .. }) = *inst
        else {
            continue;
        };
        [first, second].iter().for_each(|slot| hot_uses[slot.index()] += usize::from(hot));
        if is_candidate(&first) && is_candidate(&second) {
            sets.union(first.index(), second.index());
        }
    }
    let mut groups: BTreeMap<usize, Group> = BTreeMap::new();
    for slot in (0..count).map(Slot::new).filter(is_candidate) {
        let group = groups.entry(sets.find(slot.index())).or_default();
        group.variables.push(slot);
        group.hot_uses += hot_uses[slot.index()];
    }
    let mut groups = Vec::from_iter(groups.into_values().filter(|group| group.hot_uses > 0));
    groups.sort_by_key(|group| std::cmp::Reverse(group.hot_uses));
    let mut room = MAX_VARIABLES;
    groups.retain_mut(|group| {
        group.origins = literals.reaching(group.variables.clone());
        let is_float =
            |slot: &Slot| matches!(program.story.variables[slot.index()].initial, Literal::Float(_));
        let fits = group.variables.len() <= room
            && group.origins.len() <= MAX_LITERALS
            && group.origins.iter().any(is_text)
            && !group.origins.iter().any(is_float);
        room -= if fits { group.variables.len() } else { 0 };
        fits
    });
    groups
}

struct List {
    values: Vec<Value>,
    array: ArrayId,
    /// The place of each origin's value.
    places: FxHashMap<Slot, usize>,
    /// Whether `=` on two of them is true of the same one and false of any others.
    is_distinct: bool,
}

struct Coder<'a> {
    program: &'a mut Program,
    lists: Vec<List>,
    /// By variable, the one that takes its place, and its list.
    codes: FxHashMap<Slot, (Slot, usize)>,
    /// The constants from 0 up.
    numbers: Vec<Slot>,
    temporaries: [Slot; 2],
}

impl Coder<'_> {
    fn add(&mut self, group: Group) {
        let (mut values, mut constants, mut places) = (Vec::new(), Vec::new(), FxHashMap::default());
        // Initial values come first, so that a range can show that they have been overwritten.
        for &origin in group.variables.iter().chain(&group.origins) {
            let literal = self.program.story.variables[origin.index()].initial.clone();
            let value = Value::from(&literal);
            let place = values.iter().position(|other| *other == value).unwrap_or_else(|| {
                values.push(value);
                constants.push(self.program.add_constant(literal));
                values.len() - 1
            });
            places.insert(origin, place);
        }
        let story = &mut self.program.story;
        for variable in group.variables {
            let initial = Literal::Number(places[&variable] as i32);
            let [code, last_code] = [(); 2].map(|()| story.add_variable(Role::Hidden, initial.clone()));
            story.mirrors.push(Mirror { variable, code, last_code, first_literal: constants[0] });
            self.codes.insert(variable, (code, self.lists.len()));
        }
        while self.numbers.len() < values.len() {
            self.numbers.push(self.program.add_constant(Literal::Number(self.numbers.len() as i32)));
        }
        let is_distinct = values.iter().all(|value| match value {
            Value::Text(text) => text.as_str() != "null",
            other => *other == Value::Undefined,
        });
        self.lists.push(List { values, array: self.program.add_array(0, constants), places, is_distinct });
    }

    fn rewrite(&mut self, block: &mut Block) {
        let old = std::mem::take(&mut block.insts);
        for (position, &(mut inst)) in old.iter().enumerate() {
            let only_branches = position + 1 == old.len()
                && matches!(block.exit, Exit::Branch { condition, .. }
                    if inst.target() == Some(condition) && self.program.is_temporary(condition));
            match self.on_codes(inst, only_branches) {
                Some(coded) => inst = coded,
                None => {
                    inst.operands_mut().enumerate().for_each(|(place, slot)| self.decode(slot, place, block))
                }
            }
            block.insts.push(inst);
        }
        let mut exit = block.exit;
        exit.operand_mut().into_iter().for_each(|slot| self.decode(slot, 0, block));
        block.exit = exit;
    }

    /// Has an operand read from a temporary, if it is a variable that now has a code.
    fn decode(&self, operand: &mut Slot, place: usize, block: &mut Block) {
        if let Some(&(index, list)) = self.codes.get(operand) {
            *operand = self.temporaries[place];
            block.insts.push(Inst::Load { target: *operand, array: self.lists[list].array, index });
        }
    }

    /// One instruction that does the same with codes, if there is one.
    fn on_codes(&mut self, inst: Inst, only_branches: bool) -> Option<Inst> {
        let code = |slot: Slot| self.codes.get(&slot).copied();
        match inst {
            Inst::Save(slot) => Some(Inst::Save(code(slot)?.0)),
            Inst::Restore(slot) => Some(Inst::Restore(code(slot)?.0)),
            Inst::Unary { op: op @ UnaryOp::Copy, target, operand, site } => {
                match (code(target), code(operand)) {
                    (Some((target, _)), Some((operand, _))) => {
                        Some(Inst::Unary { op, target, operand, site })
                    }
                    (Some((target, list)), None) => Some(Inst::Unary {
                        op,
                        target,
                        operand: self.numbers[self.lists[list].places[&operand]],
                        site,
                    }),
                    (None, source) => source.map(|(index, list)| Inst::Load {
                        target,
                        array: self.lists[list].array,
                        index,
                    }),
                }
            }
            Inst::Binary { op: BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Join, .. } => None,
            Inst::Binary { op, target, left, right, site } => match (code(left), code(right)) {
                (Some((left, list)), Some((right, _))) => {
                    let compares =
                        matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) && self.lists[list].is_distinct;
                    compares.then_some(Inst::Binary { op, target, left, right, site })
                }
                (first, second) => {
                    let (index, list) = first.or(second)?;
                    let other =
                        Value::from(self.program.constant(if first.is_some() { right } else { left })?);
                    let results = self.lists[list].values.iter().map(|value| {
                        let (left, right) = if first.is_some() { (value, &other) } else { (&other, value) };
                        match value::evaluate(op, left, right) {
                            Value::True => Some(Literal::Boolean(true)),
                            Value::False => Some(Literal::Boolean(false)),
                            Value::Undefined if only_branches => Some(Literal::Boolean(false)),
                            Value::Undefined => Some(Literal::Undefined),
                            _ => None,
                        }
                    });
                    let results = results.collect::<Option<_>>()?;
                    Some(self.pick(results, target, index, site))
                }
            },
            _ => None,
        }
    }

    /// `target = results[index]`, by a comparison where one result differs from all the others.
    fn pick(&mut self, results: Vec<Literal>, target: Slot, index: Slot, site: Site) -> Inst {
        for (op, odd) in [(BinaryOp::Equal, true), (BinaryOp::NotEqual, false)] {
            let mut exceptions =
                results.iter().enumerate().filter(|(_, result)| **result != Literal::Boolean(!odd));
            let right = match (exceptions.next(), exceptions.next()) {
                (None, _) => self.program.add_constant(Literal::Number(-1)),
                (Some((place, &Literal::Boolean(_))), None) => self.numbers[place],
                _ => continue,
            };
            return Inst::Binary { op, target, left: index, right, site };
        }
        let kinds = [Literal::Boolean(false), Literal::Boolean(true), Literal::Undefined];
        let [no, yes, undefined] = kinds.map(|literal| self.program.add_constant(literal));
        let elements = results.iter().map(|result| match result {
            Literal::Boolean(false) => no,
            Literal::Boolean(true) => yes,
            _ => undefined,
        });
        Inst::Load { target, array: self.program.add_array(0, elements.collect()), index }
    }
}
