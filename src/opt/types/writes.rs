//! Finds the actions of a story that write variables.

use aacs_core::instructions::Question;
use aacs_core::ir::*;
use aacs_core::story::{ActionKind, Arg};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) enum Write {
    Sets(Slot, Types),
    /// `GenerateRandom`, on one variable or on any of the author's.
    Randomises {
        slot: Option<Slot>,
        fresh: Types,
        may_skip: bool,
    },
}

pub(super) struct Writes {
    /// By the actions that are performed, in order.
    performed: Vec<(ActionId, Write)>,
    /// By the rules, during any action that is called.
    pub prompted: Vec<(Slot, Types)>,
}

pub(in crate::opt) fn written_by_actions(story: &Story) -> Vec<Slot> {
    Writes::new(story).slots(story).collect()
}

impl Writes {
    pub fn new(story: &Story) -> Writes {
        let named = story.variables.iter().enumerate().filter_map(|(index, variable)| match &variable.role {
            Role::Named(name) => Some((&**name, Slot::new(index))),
            _ => None,
        });
        let named: FxHashMap<_, _> = named.collect();
        let system = Question::ALL.into_iter().flat_map(Question::writes);
        let mut prompted: Vec<_> =
            system.filter_map(|(name, types)| Some((*named.get(name)?, types))).collect();
        let mut performed = Vec::new();
        for (index, action) in story.actions.iter().enumerate() {
            match &action.kind {
                ActionKind::ReadLine { into } => prompted.push((*into, Types::TEXT)),
                ActionKind::Draw { into, .. } => {
                    performed.push((ActionId::new(index), Write::Sets(*into, Types::NUMBER)))
                }
                ActionKind::Instruction { op, args } => {
                    let write = op.describe().random_write(args, |arg| *arg != Arg::Absent);
                    let Some((name, fresh)) = write else { continue };
                    let slot = match name {
                        Arg::Text(name) if !named.contains_key(&**name) => continue,
                        Arg::Text(name) => Some(named[&**name]),
                        _ => None,
                    };
                    let may_skip = args.iter().any(|arg| matches!(arg, Arg::Variable(_)));
                    performed.push((ActionId::new(index), Write::Randomises { slot, fresh, may_skip }));
                }
                _ => {}
            }
        }
        Writes { performed, prompted }
    }

    pub fn of(&self, inst: &Inst) -> impl Iterator<Item = Write> {
        let range = match *inst {
            Inst::Perform { first, count } => first.0..first.0 + count,
            _ => 0..0,
        };
        let from = self.performed.partition_point(|(action, _)| action.0 < range.start);
        self.performed[from..]
            .iter()
            .take_while(move |(action, _)| action.0 < range.end)
            .map(|(_, write)| *write)
    }

    /// What any of the author's variables may become while Undefined, by being named at run time.
    pub fn by_any_name(&self) -> Types {
        self.performed.iter().fold(Types::NONE, |all, (_, write)| match write {
            Write::Randomises { slot: None, fresh, .. } => all | *fresh,
            _ => all,
        })
    }

    /// Every variable that some action may write.
    fn slots(&self, story: &Story) -> impl Iterator<Item = Slot> {
        let by_any_name = self.by_any_name() != Types::NONE;
        let named = (0..story.variables.len())
            .filter(move |&index| by_any_name && matches!(story.variables[index].role, Role::Named(_)));
        let performed = self.performed.iter().filter_map(|(_, write)| match *write {
            Write::Sets(slot, _) => Some(slot),
            Write::Randomises { slot, .. } => slot,
        });
        self.prompted.iter().map(|&(slot, _)| slot).chain(performed).chain(named.map(Slot::new))
    }

    /// For each variable that is only ever given one Number constant, that constant.
    pub fn constant_values(&self, program: &Program) -> Vec<Option<Slot>> {
        let variables = &program.story.variables;
        let mut values = vec![None; variables.len()];
        let mut varies: Vec<_> =
            variables.iter().map(|variable| variable.initial != Literal::Undefined).collect();
        for inst in
            program.functions.iter().flat_map(|function| &function.blocks).flat_map(|block| &block.insts)
        {
            program.elements_written(inst).iter().for_each(|slot| varies[slot.index()] = true);
            let Some(target) = inst.target() else { continue };
            varies[target.index()] |= match *inst {
                Inst::Unary { op: UnaryOp::Copy, operand, .. }
                    if program.constant_number(operand).is_some() =>
                {
                    *values[target.index()].get_or_insert(operand) != operand
                }
                _ => true,
            };
        }
        self.slots(&program.story).for_each(|slot| varies[slot.index()] = true);
        values.into_iter().zip(varies).map(|(value, varies)| value.filter(|_| !varies)).collect()
    }
}
