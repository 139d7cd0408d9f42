//! From a [`Project`] to the IR.

mod actions;
mod containers;
mod control;

use std::borrow::Cow;

use aacs_core::instructions::{ParameterRole, Trigger};
use aacs_core::ir::{Callee, FunctionBuilder, FunctionId, Literal, Program, ProgramBuilder, Site, Slot};
use aacs_core::story::{self, ActionId, ActionKind, CatalogEntry, ContainerId, ContainerKind, DefinitionId};
use rustc_hash::FxHashMap;

use super::project::{Chapter, Project, starting_record};
use super::script::{self, Operand, OperandKind, Statement};
use crate::lang::files;
use crate::source::{Sources, Span};

/// With each action that speaks and its instruction, in order.
pub fn lower(project: &Project, sources: &Sources) -> (Program, Vec<(ActionId, Span)>) {
    let mut lowerer = Lowerer::new(project, sources);
    lowerer.program.story.title = project.title.clone();
    // Left out where it is not needed, so that a build does not depend on it.
    lowerer.program.story.folder = project.folder.clone().filter(|_| project.title.is_none());
    lowerer.program.story.id = project.id.clone();
    lowerer.program.story.files = sources.names(&project.root);
    for chapter in &project.chapters {
        lowerer.chapter(chapter);
    }
    let main = match project.has_menu {
        true => lowerer.chapter_menu(),
        false => lowerer.program.story.chapters[0].entry,
    };
    (lowerer.program.finish(main), lowerer.speech)
}

type Id<'a> = (ContainerKind, Cow<'a, str>);

struct Lowerer<'a> {
    project: &'a Project,
    sources: &'a Sources,
    program: ProgramBuilder,
    /// The function being built, and how many calls it has so far.
    code: FunctionBuilder,
    calls: usize,
    /// Whether a timer may play a frame.
    timed: bool,
    /// Whether `GenerateRandom` may name any variable at all.
    any_may_be_drawn: bool,
    containers: FxHashMap<Id<'a>, ContainerId>,
    chapter: &'a Chapter,
    ids: FxHashMap<Id<'a>, IdUse>,
    bindings: Vec<DefinitionId>,
    /// Whether no block lies around the statement being lowered.
    at_top_level: bool,
    speech: Vec<(ActionId, Span)>,
}

/// How a chapter defines an ID, with each file counted as often as it is included.
#[derive(Default)]
struct IdUse {
    definitions: usize,
    /// Where the last of them is.
    site: Site,
    at_top_level: bool,
    is_bound: bool,
    /// The body of a frame that is always bound the same way, once something has asked for it.
    function: Option<FunctionId>,
}

impl IdUse {
    fn is_fixed(&self) -> bool {
        self.definitions == 1 && self.at_top_level
    }
}

impl<'a> Lowerer<'a> {
    fn new(project: &'a Project, sources: &'a Sources) -> Lowerer<'a> {
        let mut lowerer = Lowerer {
            project,
            sources,
            program: ProgramBuilder::default(),
            code: FunctionBuilder::default(),
            calls: 0,
            timed: false,
            any_may_be_drawn: false,
            containers: FxHashMap::default(),
            chapter: &project.chapters[0],
            ids: FxHashMap::default(),
            bindings: Vec::new(),
            at_top_level: true,
            speech: Vec::new(),
        };
        for (_, unit) in project.units() {
            script::walk(&unit.body, &mut |statement| lowerer.foresee(statement));
        }
        lowerer
    }

    /// Notes timers and random draws, which change how other instructions are lowered.
    fn foresee(&mut self, statement: &Statement) {
        let Statement::Instruction(instruction) = statement else { return };
        for (role, argument) in instruction.op.describe().roles(&instruction.arguments) {
            match role {
                ParameterRole::Plays(_, Trigger::TimeUp) => {
                    self.timed |= argument.kind != OperandKind::Default
                }
                ParameterRole::VariableName => match argument.text(self.sources) {
                    Some(name) => {
                        let variable = self.program.variable(&name);
                        self.add_used_flag(variable);
                    }
                    None => self.any_may_be_drawn = true,
                },
                _ => {}
            }
        }
    }

    fn chapter(&mut self, chapter: &'a Chapter) {
        let file = chapter.files[0];
        let body = &self.project.unit(file).body;
        self.chapter = chapter;
        self.ids.clear();
        self.count_definitions(body, true);
        let name = if self.project.has_menu { chapter.name.clone() } else { String::new() };
        let function_name = if name.is_empty() { "main".to_owned() } else { name.clone() };
        let entry = self.program.declare(function_name, self.site(Span::new(file, 0, 0)));
        self.statements(body);
        self.program.define(entry, std::mem::take(&mut self.code));
        let catalog = chapter.settings.items.iter().map(|item| CatalogEntry {
            kind: item.kind,
            name: item.name.as_str().into(),
            display: item.display.as_deref().map(Box::from),
            description: item.description.as_deref().map(Box::from),
        });
        self.program.story.chapters.push(story::Chapter {
            name,
            number: chapter.number,
            entry,
            bindings: std::mem::take(&mut self.bindings),
            record: starting_record(self.project, chapter, self.sources),
            catalog: catalog.collect(),
            captions: chapter.settings.captions.iter().map(|(_, caption)| caption.clone()).collect(),
            badges: chapter.settings.badges.unwrap_or(story::Chapter::DEFAULT_BADGES),
        });
    }

    fn count_definitions(&mut self, block: &[Statement], at_top_level: bool) {
        for statement in block {
            match statement {
                Statement::Include(include) => {
                    self.count_definitions(self.project.included(self.chapter, *include), at_top_level);
                }
                Statement::Define(definition) => {
                    let id = self.ids.entry(self.id_of(definition)).or_default();
                    id.definitions += 1;
                    id.at_top_level = at_top_level;
                    id.site = files::site(self.sources, definition.id.span);
                }
                _ => {}
            }
            statement.each_block(|inner| self.count_definitions(inner, false));
        }
    }

    fn chapter_menu(&mut self) -> FunctionId {
        let site = Site { file: 0, line: 1 };
        let main = self.program.declare("chapter menu".to_owned(), site);
        self.act(site, ActionKind::ChapterMenu);
        self.program.define(main, std::mem::take(&mut self.code));
        main
    }

    fn statements(&mut self, block: &'a [Statement]) {
        for statement in block {
            match statement {
                Statement::Set(assignment) => self.assignment(assignment),
                Statement::Instruction(instruction) => self.instruction(instruction),
                Statement::Chain(branches, otherwise) => self.chain(branches, otherwise),
                Statement::While(branch) => self.while_loop(branch),
                Statement::For(counted) => self.counted_loop(counted),
                Statement::Define(definition) => self.definition(definition),
                Statement::Include(include) => self.statements(self.project.included(self.chapter, *include)),
            }
        }
    }

    fn block(&mut self, block: &'a [Statement]) {
        let outer = std::mem::replace(&mut self.at_top_level, false);
        self.statements(block);
        self.at_top_level = outer;
    }

    fn site(&self, span: Span) -> Site {
        files::site(self.sources, span)
    }

    fn act(&mut self, site: Site, kind: ActionKind) {
        let may_play = kind.may_play(self.timed);
        let action = self.program.action(site, kind);
        if may_play { self.call(Callee::Action(action), site) } else { self.code.perform(action) }
    }

    fn call(&mut self, callee: Callee, site: Site) {
        self.calls += 1;
        self.code.call(callee, site);
    }

    /// The slot that holds an operand, which from here on counts as used.
    fn operand(&mut self, operand: Operand, site: Site) -> Slot {
        let literal = match operand.kind {
            OperandKind::Variable => return self.used_variable(operand, site),
            OperandKind::Boolean(truth) => Literal::Boolean(truth),
            OperandKind::Number(number) => Literal::Number(number),
            OperandKind::Text => Literal::Text(operand.text(self.sources).unwrap_or_default().into()),
            _ => Literal::Undefined,
        };
        self.program.constant(literal)
    }

    fn variable(&mut self, operand: Operand) -> Slot {
        self.program.variable(operand.variable(self.sources).expect("the operand is a variable"))
    }

    fn used_variable(&mut self, operand: Operand, site: Site) -> Slot {
        let variable = self.variable(operand);
        if self.any_may_be_drawn {
            self.add_used_flag(variable);
        }
        if let Some(flag) = self.program.story.variables[variable.index()].used_flag {
            let yes = self.program.constant(Literal::Boolean(true));
            self.code.copy(flag, yes, site);
        }
        variable
    }

    fn add_used_flag(&mut self, variable: Slot) {
        if self.program.story.variables[variable.index()].used_flag.is_none() {
            let flag = self.program.hidden(Literal::Boolean(false));
            self.program.story.variables[variable.index()].used_flag = Some(flag);
        }
    }
}
