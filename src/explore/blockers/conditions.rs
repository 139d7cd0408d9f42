//! Which variable keeps a condition from coming out the way that is needed.

use aacs_core::ir::{Block, Exit, Inst, Role, Site, Slot};
use aacs_core::value::{self, Value};
use rustc_hash::FxHashMap;

use super::needs::{Need, slips};
use super::{Cause, Inquiry, Likelihood, Want, likeliest};
use crate::diagnostic::quoted;
use crate::explore::model::NodeId;

/// Past this many values for a part of a condition, the rest are not tried.
const MAX_VALUES: usize = 64;

type Values = FxHashMap<Slot, Vec<Value>>;

/// The instructions that compute a block's condition, and the variables that they read.
fn condition(inquiry: &Inquiry<'_, '_>, block: &Block) -> (Vec<Inst>, Vec<Slot>) {
    let program = inquiry.context.program;
    let (mut insts, mut needed) = (Vec::new(), Vec::from_iter(block.exit.operand()));
    for inst in block.insts.iter().rev() {
        if let Some(target) =
            inst.target().filter(|&target| program.is_temporary(target) && needed.contains(&target))
        {
            needed.retain(|&slot| slot != target);
            needed.extend(inst.operands());
            insts.push(*inst);
        }
    }
    insts.reverse();
    needed.sort_unstable();
    needed.dedup();
    (insts, needed)
}

/// Whether some choice among the values makes the condition come out so.
fn can_be(outcome: bool, insts: &[Inst], condition: Slot, values: &Values) -> bool {
    let mut computed = Values::default();
    for inst in insts {
        let of = |slot| computed.get(&slot).or(values.get(&slot)).map_or(&[][..], Vec::as_slice);
        let (target, all): (_, Vec<_>) = match *inst {
            Inst::Unary { op, target, operand, .. } => (
                target,
                of(operand).iter().filter_map(|value| value::evaluate_unary(op, value).ok()).collect(),
            ),
            Inst::Binary { op, target, left, right, .. } => {
                let pairs =
                    of(left).iter().flat_map(|a| of(right).iter().map(move |b| [a.clone(), b.clone()]));
                let result = |mut pair: [Value; 2]| {
                    value::binary(op, &mut pair, 0, 0, 1).ok().map(|()| pair[0].clone())
                };
                (target, pairs.filter_map(result).collect())
            }
            _ => continue,
        };
        let mut distinct = Vec::new();
        for value in all {
            // Booleans are what a condition ends in, so there is always room for them.
            let has_room = distinct.len() < MAX_VALUES || matches!(value, Value::True | Value::False);
            distinct.extend((has_room && !distinct.contains(&value)).then_some(value));
        }
        computed.insert(target, distinct);
    }
    computed
        .get(&condition)
        .or(values.get(&condition))
        .into_iter()
        .flatten()
        .any(|value| (*value == Value::True) == outcome)
}

impl Inquiry<'_, '_> {
    /// Why the condition that ends a block is never `outcome`.
    pub(super) fn why_never(&mut self, block: NodeId, outcome: bool) -> Option<Cause> {
        let (context, index) = (self.context, self.index);
        let code = context.model.code(context.program, block);
        let Exit::Branch { condition: result, .. } = code.exit else { return None };
        let (insts, read) = condition(self, code);
        let site = context.site_of_branch(block);
        let (variables, constants): (Vec<_>, Vec<_>) =
            read.into_iter().partition(|&slot| context.is_mutable(slot));
        let constants = Vec::from_iter(
            constants
                .into_iter()
                .filter_map(|slot| Some((slot, Value::from(context.program.constant(slot)?)))),
        );
        let assignments = |slot| {
            index
                .assignments
                .get(&slot)
                .into_iter()
                .flatten()
                .filter(|line| context.chapter_of(line.block) == context.chapter_of(block))
        };

        // What each variable can still be, and what it might be in a script without the fault.
        let mut possible: Values =
            constants.iter().map(|(slot, value)| (*slot, vec![value.clone()])).collect();
        let mut imaginable = possible.clone();
        let mut guesses = vec![Value::True, Value::False];
        for (_, value) in &constants {
            guesses.push(value.clone());
            if let &Value::Number(number) = value {
                guesses.extend([number.saturating_sub(1), number.saturating_add(1)].map(Value::Number));
            }
        }
        for &slot in &variables {
            let later = assignments(slot)
                .filter(|line| self.can_run(line.block))
                .filter_map(|line| line.value.map(Value::from));
            possible.insert(
                slot,
                later.chain([self.past.position.value(slot).clone()]).take(MAX_VALUES).collect(),
            );
            // A flag stays a flag.
            let is_flag = assignments(slot)
                .all(|line| matches!(line.value.map(Value::from), Some(Value::True | Value::False)));
            let is_flag = is_flag && assignments(slot).next().is_some();
            imaginable
                .insert(slot, guesses[..if is_flag { 2 } else { guesses.len().min(MAX_VALUES) }].to_vec());
        }

        // In `a + b` each is needed whatever the other is. In `a - b`, only because the other fails too.
        let causes = [imaginable, possible].into_iter().flat_map(|mut others| {
            let causes = variables.iter().map(|&slot| {
                let kept = others.remove(&slot).unwrap_or_default();
                let mut suits = |value: &Value| {
                    others.insert(slot, vec![value.clone()]);
                    can_be(outcome, &insts, result, &others)
                };
                let cause = self.lacks_value(block, slot, site, (&variables, &guesses), &mut suits);
                others.insert(slot, kept);
                cause
            });
            Vec::from_iter(causes)
        });
        likeliest(Vec::from_iter(causes)).or_else(|| {
            let names = variables
                .iter()
                .filter_map(|&slot| self.name_of(slot))
                .take(3)
                .map(quoted)
                .collect::<Vec<_>>();
            let what = format!("its condition to be {outcome}");
            let reason = match names.is_empty() {
                true => "which it never is".to_owned(),
                false => {
                    format!("which it never is with the values that {} can have there", names.join(", "))
                }
            };
            Some(Cause {
                likelihood: Likelihood::Possible,
                want: Want { what, site },
                reason,
                consequences: Vec::new(),
            })
        })
    }

    fn name_of(&self, slot: Slot) -> Option<&str> {
        if let Role::Named(name) = &self.context.story.variables[slot.index()].role {
            Some(name)
        } else {
            None
        }
    }

    /// `neighbours` are all the variables of the condition. It is not to blame if none of the `guesses` would suit.
    fn lacks_value(
        &mut self,
        block: NodeId,
        slot: Slot,
        site: Site,
        (neighbours, guesses): (&[Slot], &[Value]),
        suits: &mut dyn FnMut(&Value) -> bool,
    ) -> Option<Cause> {
        let (context, index) = (self.context, self.index);
        let name = self.name_of(slot)?.to_owned();
        let all = index.assignments.get(&slot).into_iter().flatten();
        let all =
            Vec::from_iter(all.filter(|line| context.chapter_of(line.block) == context.chapter_of(block)));
        let is_met_now = suits(self.past.position.value(slot));
        let value = match [Value::True, Value::False].map(|value| suits(&value)) {
            [true, false] => "be true",
            [false, true] => "be false",
            _ => "have another value",
        };
        let want = Want { what: format!("variable {} to {value}", quoted(&name)), site };
        let (mut givers, mut takers, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for line in &all {
            let list = line.value.map_or(&mut steps, |value| {
                if suits(&Value::from(value)) { &mut givers } else { &mut takers }
            });
            list.push((line.block, line.site));
        }
        if !is_met_now && !guesses.iter().any(&mut *suits) && givers.is_empty() && steps.is_empty() {
            return None;
        }
        if !steps.is_empty() && !is_met_now {
            return self.lacks_steps(want, &steps, &takers);
        }
        let similar = index.assignments.iter().filter(|(other, _)| !neighbours.contains(other)).filter_map(
            |(&other, lines)| {
                let (other_name, is_read) = (self.name_of(other)?, index.read.contains(&other));
                let distance = slips(&name, other_name).filter(|_| !is_read || all.is_empty())?;
                let line =
                    lines.iter().find(|line| line.value.is_none_or(|value| suits(&Value::from(value))))?;
                Some((distance, is_read, line.site, format!("sets {}", quoted(other_name))))
            },
        );
        let slip = similar.min().map(|(_, _, site, instead)| (site, instead));
        // Clearing a flag before anything has set it is no fault.
        if givers.is_empty() {
            takers.retain(|taker| self.ran_in_losing_step(taker.0));
        }
        self.why_lacking(Need { want, is_met_now, givers, takers, verbs: ["set", "changes"], slip })
    }

    /// For a counter, which no one line gives its value.
    fn lacks_steps(
        &mut self,
        want: Want,
        steps: &[(NodeId, Site)],
        resets: &[(NodeId, Site)],
    ) -> Option<Cause> {
        let cause =
            |likelihood, want, reason| Some(Cause { likelihood, want, reason, consequences: Vec::new() });
        if let Some(&(_, site)) = resets.iter().chain(steps).find(|line| self.ran_in_losing_step(line.0)) {
            return cause(
                Likelihood::Certain,
                want,
                format!("which it cannot after {} changes it", self.line(site)),
            );
        }
        let missed = Vec::from_iter(
            steps.iter().filter(|step| !self.can_run(step.0) && self.last_run(step.0).is_none()),
        );
        for &&(block, site) in &missed {
            if let Some(mut cause) = self.why_not_run(block) {
                cause.consequences.push((want, site, "change"));
                return Some(cause);
            }
        }
        let reason = match missed.first() {
            Some((_, site)) => format!("but play cannot get to {}, which changes it", self.line(*site)),
            None => {
                format!("which {} and any other lines that change it never give it", self.line(steps[0].1))
            }
        };
        cause(Likelihood::Missed, want, reason)
    }
}
