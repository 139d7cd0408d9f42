//! Speech, frames and sequences that no path shows.

use std::collections::BTreeSet;

use aacs_core::ir::{FunctionId, Site};
use aacs_core::speech::Piece;
use aacs_core::story::{ActionKind, Body, ContainerId, Definition, Role, Say, Slot, Words};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Finding, FindingKind};
use crate::diagnostic::{counted, quoted};
use crate::explore::context::Context;
use crate::explore::coverage::Coverage;
use crate::explore::limits::Doubt;
use crate::explore::model::NodeId;

pub struct Unreached {
    pub findings: Vec<Finding>,
    /// What was sampled, and what was neither shown nor proved unreached.
    pub doubts: BTreeSet<Doubt>,
    /// By definition.
    pub is_unplayed: Vec<bool>,
    /// How many lines of speech each function never shows.
    pub unshown_lines: FxHashMap<FunctionId, usize>,
}

/// Something to be shown. A file that is included twice has two blocks for each.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Content {
    Frame(Site, ContainerId),
    Speech(Site, String),
}

/// The search must have been complete. It has `run` these blocks, and come to prompts at these lines.
/// `recheck` decides the blocks that it has not run.
pub fn unreached(
    context: &Context<'_>,
    run: FixedBitSet,
    prompts: &FxHashSet<Site>,
    recheck: impl FnOnce(Vec<NodeId>) -> Coverage,
) -> Unreached {
    let all = content(context);
    let shown_by = |blocks: &FixedBitSet| -> FxHashSet<&Content> {
        all.iter().filter(|(block, _)| blocks.contains(*block)).map(|(_, content)| content).collect()
    };
    let shown = shown_by(&run);
    let mut wanted: Vec<_> =
        all.iter().filter(|(_, content)| !shown.contains(content)).map(|(block, _)| *block).collect();
    wanted.dedup();
    let coverage = recheck(wanted);

    let shown = shown_by(&coverage.shown);
    let doubtful = shown_by(&coverage.undecided.iter().copied().collect());
    let mut doubts = coverage.doubts;
    doubts.extend(doubtful.difference(&shown).map(|content| Doubt::Undecided(content.site())));

    let is_unplayed = |definition: &Definition| match definition.body {
        Body::Frame(_) => {
            let frame = Content::Frame(definition.site, definition.container);
            !shown.contains(&frame) && !doubtful.contains(&frame)
        }
        _ => {
            let has_run = |slot: &FunctionId| coverage.shown.contains(context.model.entry(*slot));
            !prompts.contains(&definition.site) && !definition.body.functions().iter().any(has_run)
        }
    };
    let is_unplayed: Vec<_> = context.story.definitions.iter().map(is_unplayed).collect();
    let mut unreached =
        Unreached { findings: Vec::new(), doubts, is_unplayed, unshown_lines: FxHashMap::default() };
    let reported = unreached.report_definitions(context);

    let mut known = FxHashSet::default();
    let mut lines: FxHashMap<NodeId, Vec<_>> = FxHashMap::default();
    for (block, content) in &all {
        if let Content::Speech(site, words) = content
            && !(shown.contains(content) || doubtful.contains(content))
            && !reported.contains(&context.model.blocks[*block].0)
            && known.insert(content)
        {
            lines.entry(*block).or_default().push((*site, words.as_str()));
            *unreached.unshown_lines.entry(context.model.blocks[*block].0).or_default() += 1;
        }
    }
    let mut functions = Vec::from_iter(unreached.unshown_lines.keys().copied());
    functions.sort_unstable();
    for function in functions {
        unreached.findings.extend(
            passages(context, function, &coverage.shown, &lines).iter().map(|lines| speech_finding(lines)),
        );
    }
    unreached
}

impl Content {
    fn site(&self) -> Site {
        let (Content::Frame(site, _) | Content::Speech(site, _)) = self;
        *site
    }
}

fn content(context: &Context<'_>) -> Vec<(NodeId, Content)> {
    let mut all = Vec::new();
    for definition in &context.story.definitions {
        if let Body::Frame(function) = definition.body {
            all.push((context.model.entry(function), Content::Frame(definition.site, definition.container)));
        }
    }
    for block in 0..context.model.blocks.len() {
        for action in
            context.model.actions_in(context.program, block).into_iter().map(|id| context.story.action(id))
        {
            if let ActionKind::Say(say) = &action.kind {
                all.push((block, Content::Speech(action.site, words(context, say))));
            }
        }
    }
    all
}

fn words(context: &Context<'_>, say: &Say) -> String {
    let insert = |slot: Slot| match &context.story.variables[slot.index()].role {
        Role::Named(name) => format!("#({name})"),
        _ => String::new(),
    };
    let spell = |piece: &Piece| match piece {
        Piece::Text(text) => text.to_string(),
        Piece::Insert(slot) => insert(*slot),
        _ => String::new(),
    };
    match &say.words {
        Words::Scanned(pieces) => pieces.iter().map(spell).collect(),
        Words::Variable(slot) => insert(*slot),
    }
}

impl Unreached {
    /// Reports what is never played as a whole, and gives the functions that this accounts for.
    fn report_definitions(&mut self, context: &Context<'_>) -> FxHashSet<FunctionId> {
        let all = || context.story.definitions.iter().zip(&self.is_unplayed);
        let played = all().filter(|(_, is_unplayed)| !**is_unplayed);
        let mut known: FxHashSet<_> =
            played.map(|(definition, _)| (definition.site, definition.container)).collect();
        let mut functions = FxHashSet::default();
        for (definition, _) in all().filter(|(_, is_unplayed)| **is_unplayed) {
            functions.extend(definition.body.functions());
            if known.insert((definition.site, definition.container)) {
                let container = &context.story.containers[definition.container.index()];
                let message = format!("no path plays {} {}", container.kind.noun(), quoted(&container.id));
                self.findings.push(finding(definition.site, message));
            }
        }
        functions
    }
}

type Line<'a> = (Site, &'a str);

/// Groups a function's unshown lines: a line goes with an earlier one that always comes before it.
fn passages<'a>(
    context: &Context<'_>,
    id: FunctionId,
    shown: &FixedBitSet,
    lines: &FxHashMap<NodeId, Vec<Line<'a>>>,
) -> Vec<Vec<Line<'a>>> {
    let function = &context.program.functions[id.index()];
    let mut passages: Vec<Vec<Line>> = Vec::new();
    // For each block that an edge has reached, the passage that all such edges come from.
    let mut entered_from: Vec<Option<Option<usize>>> = vec![None; function.blocks.len()];
    for block in function.reverse_postorder() {
        let node = context.model.block(id, block);
        let mut passage = entered_from[block.index()].flatten().filter(|_| !shown.contains(node));
        if let Some(lines) = lines.get(&node) {
            let index = *passage.get_or_insert_with(|| {
                passages.push(Vec::new());
                passages.len() - 1
            });
            passages[index].extend(lines);
        }
        for next in function.blocks[block.index()].exit.successors() {
            let from = &mut entered_from[next.index()];
            *from = Some(passage.filter(|_| from.is_none_or(|other| other == passage)));
        }
    }
    passages
}

fn speech_finding(lines: &[Line<'_>]) -> Finding {
    let (site, words) = lines[0];
    let rest = match lines.len() - 1 {
        0 => String::new(),
        more => format!(", nor the {} after it", counted(more, "line")),
    };
    finding(site, format!("no path shows {}{rest}", quoted(words)))
}

fn finding(site: Site, message: String) -> Finding {
    Finding { kind: FindingKind::Unreached, site, message, help: None, route: None }
}
