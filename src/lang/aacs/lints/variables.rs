//! Variables that are read but never set, or set under a slightly different name.

use std::borrow::Cow;
use std::cell::LazyCell;

use aacs_core::game::{SELECTED_POINT_VARIABLES, SELECTED_RECORD_VARIABLES};
use aacs_core::instructions::Op;
use rustc_hash::FxHashMap;

use super::Script;
use super::names::{Chapters, Name, Names};
use super::speech::inserted_variables;
use super::types::Types;
use crate::diagnostic::suggest::did_you_mean;
use crate::diagnostic::{Code, Diagnostic, Findings, quoted};
use crate::lang::aacs::script::{Assignment, Instruction, Operand, OperandKind, Statement};
use crate::source::{Sources, Span};

/// How a variable gets its values.
#[derive(Default)]
pub struct Writes<'a> {
    pub assignments: Vec<&'a Assignment>,
    /// What loops and instructions put in it.
    pub other: Types,
    /// Whether `GenerateRandom` may reach it through another variable, or was meant to.
    is_drawn: bool,
}

pub struct Variables<'a> {
    sources: &'a Sources,
    pub names: Names<'a, Writes<'a>>,
    /// The first parameters of `GenerateRandom` that are variables.
    draws: Vec<Operand>,
}

impl<'a> Variables<'a> {
    pub fn gather(script: &Script<'a>) -> Variables<'a> {
        let mut variables = Variables { sources: script.sources, names: Names::new(), draws: Vec::new() };
        script.walk_logic(|statement, chapters| variables.note_writes(statement, chapters));
        script.walk(|statement, chapters| variables.note_reads(statement, chapters));
        variables
    }

    pub fn place(&self, operand: Operand) -> Option<usize> {
        self.names.place(operand.variable(self.sources)?)
    }

    /// Every text that a variable can hold, if it is only ever set to literals.
    pub fn texts(&self, place: usize, script: &Script) -> Option<Vec<Cow<'a, str>>> {
        let Name { text, facts, .. } = &self.names.all[place];
        let is_plain =
            facts.other == Types::NONE && !facts.assignments.is_empty() && !script.excuses.covers(text);
        let literal =
            |set: &&Assignment| set.value.first.text(self.sources).filter(|_| set.value.steps.is_empty());
        facts.assignments.iter().map(literal).collect::<Option<_>>().filter(|_| is_plain)
    }

    fn note_writes(&mut self, statement: &'a Statement, chapters: Chapters) {
        let sources = self.sources;
        let name = |variable: Operand| Cow::from(variable.variable(sources).unwrap_or_default());
        match statement {
            Statement::Set(set) => {
                let target = set.target.variable(sources);
                let reads = |wanted: &dyn Fn(Operand) -> bool| set.value.operands().any(wanted);
                // A value built from the variable's own needs a start, unless it tests for the lack of one.
                let is_update = reads(&|operand| operand.variable(sources) == target)
                    && !reads(&|operand| operand.kind == OperandKind::Null);
                let writes = match is_update {
                    true => &mut self.names.entry(name(set.target)).facts,
                    false => self.names.supply(name(set.target), set.target.span, chapters),
                };
                writes.assignments.push(set);
            }
            Statement::For(counted) => {
                self.names.supply(name(counted.counter), counted.counter.span, chapters).other |=
                    Types::NUMBER;
            }
            Statement::Instruction(instruction) => self.note_instruction(instruction, chapters),
            _ => {}
        }
    }

    fn note_instruction(&mut self, instruction: &Instruction, chapters: Chapters) {
        let mut write = |name, at: Span, types| self.names.supply(name, at, chapters).other |= types;
        match instruction.op {
            Op::GenerateRandom => {
                let variable = instruction.arguments[0];
                let types = match instruction.argument(2) {
                    None => Types::STRING,
                    Some(_) => Types::NUMBER,
                };
                match variable.text(self.sources) {
                    Some(name) if !name.starts_with('#') => write(name, variable.span, types),
                    _ => self.draws.push(variable),
                }
            }
            Op::PickEvidence if instruction.is_free_pick() => {
                for (name, types) in
                    SELECTED_RECORD_VARIABLES.into_iter().zip([Types::STRING, Types::STRING, Types::BOOLEAN])
                {
                    write(name.into(), instruction.span, types);
                }
            }
            Op::SelectSpot if (0..3).any(|index| instruction.argument(index).is_none()) => {
                SELECTED_POINT_VARIABLES
                    .into_iter()
                    .for_each(|name| write(name.into(), instruction.span, Types::NUMBER));
            }
            _ => {}
        }
    }

    fn note_reads(&mut self, statement: &Statement, chapters: Chapters) {
        let speech = statement.speech().map(|speech| speech.span);
        statement.each_operand(|operand| match operand.kind {
            OperandKind::Variable => {
                let name = operand.variable(self.sources).unwrap_or_default();
                self.names.need(name.into(), operand.span, chapters).may_be_needed(chapters);
            }
            OperandKind::Text => {
                for (name, range) in inserted_variables(self.sources.text(operand.span)) {
                    // Any other string is scanned only if it comes to be spoken.
                    match speech == Some(operand.span) {
                        true => self.names.need(name.into(), operand.span.part(range), chapters),
                        false => self.names.entry(name.into()),
                    }
                    .may_be_needed(chapters);
                }
            }
            _ => {}
        });
    }

    pub fn report(&mut self, script: &Script, types: &[Types], findings: &mut Findings) {
        let any_may_be_drawn = self.report_draws(script, types, findings);
        let set = LazyCell::new(|| self.names.dictionary(|name| name.supplied_at.is_some()));
        let mut explained = Vec::new();
        for name in self.names.all.iter().filter(|name| !name.facts.is_drawn && !any_may_be_drawn) {
            let Some(at) = name.missed_at.filter(|_| !script.excuses.covers(&name.text)) else { continue };
            let meant = findings.has_room_for(Code::UnsetVariable).then(|| set.nearest(&name.text)).flatten();
            explained.extend(meant);
            findings.push(unset(name, at, meant));
        }
        explained.sort_unstable();
        let used =
            LazyCell::new(|| self.names.dictionary(|name| name.supplied_at.is_some() && !name.is_idle()));
        for name in self.names.all.iter().filter(|name| name.is_idle() && !name.text.starts_with("Sys_")) {
            if name.text.len() > 1
                && explained.binary_search(&&*name.text).is_err()
                && !script.excuses.may_read(&name.text)
                && let Some(twin) = used.twin(&name.text)
                && let Some(at) = name.supplied_at
            {
                let (own, twin) = (written(&name.text), written(twin));
                let message = format!(
                    "{} is set but never read, and is spelled almost like {}",
                    quoted(&own),
                    quoted(&twin)
                );
                findings.push(Diagnostic::new(Code::SimilarName, at, message).help(did_you_mean(&twin)));
            }
        }
    }

    /// Reports `GenerateRandom:[#(x)]` where `x` holds no variable's name. True if one may hold any name.
    fn report_draws(&mut self, script: &Script, types: &[Types], findings: &mut Findings) -> bool {
        let mut any_may_be_drawn = false;
        let mut holds_a_name = FxHashMap::default();
        for draw in std::mem::take(&mut self.draws) {
            let is_right = self.place(draw).is_some_and(|place| {
                *holds_a_name.entry(place).or_insert_with(|| {
                    if self.names.all[place].supplied_at.is_none() || !types[place].may_be(Types::STRING) {
                        return false;
                    }
                    let Some(texts) = self.texts(place, script) else {
                        any_may_be_drawn = true;
                        return true;
                    };
                    texts.iter().filter(|text| self.mark_drawn(text)).count() > 0
                })
            });
            if !is_right {
                let name = self.sources.text(draw.span).trim_matches(['"', '“', '”', '#', '(', ')']);
                self.mark_drawn(name);
                let message = format!(
                    "`GenerateRandom` wants the name of a variable without `#( )`, so this does not change {}",
                    quoted(&written(name))
                );
                let help = format!("write {}", quoted(&format!("\"{name}\"")));
                findings.push(Diagnostic::new(Code::RandomName, draw.span, message).help(help));
            }
        }
        any_may_be_drawn
    }

    /// False if the script has no such variable.
    fn mark_drawn(&mut self, name: &str) -> bool {
        self.names.get_mut(name).map(|name| name.facts.is_drawn = true).is_some()
    }
}

fn written(name: &str) -> String {
    format!("#({name})")
}

fn unset(name: &Name<Writes>, at: Span, meant: Option<&str>) -> Diagnostic {
    let variable = written(&name.text);
    let problem = match name.supplied_at {
        Some(_) => "is never set in this chapter, so it is Undefined",
        None if name.facts.assignments.is_empty() => "is read but never set, so it is Undefined",
        None => "is never set to a first value, so it starts as Undefined",
    };
    let help = match meant {
        Some(meant) if meant.to_lowercase() == name.text.to_lowercase() => {
            format!("{} Letter case counts in names", did_you_mean(&written(meant)))
        }
        Some(meant) => did_you_mean(&written(meant)),
        None if SELECTED_RECORD_VARIABLES.contains(&&*name.text) => {
            "`PickEvidence` with one parameter sets it".to_owned()
        }
        None if SELECTED_POINT_VARIABLES.contains(&&*name.text) => "`SelectSpot:[-];` sets it".to_owned(),
        None if name.supplied_at.is_some() => {
            "each chapter starts with no variables: set it here too".to_owned()
        }
        None => format!("give it a value first, as in {}", quoted(&format!("Set {variable} = 0;"))),
    };
    Diagnostic::new(
        Code::UnsetVariable,
        at,
        format!("{} {problem}{}", quoted(&variable), name.other_misses()),
    )
    .help(help)
}
