//! Turns a hot `PlayFrame:[#(next)]` into a call of a dispatcher: a chain of tests for the IDs that the
//! variable is likely to hold, each with a direct call that can be inlined. The rules look up any other ID.

use std::collections::{BTreeMap, BTreeSet};

use aacs_core::ir::calls::CallGraph;
use aacs_core::ir::*;
use aacs_core::story::{ActionKind, Arg, Body, ContainerKind};
use aacs_core::value::{Scratch, Value, spelled_number};
use rustc_hash::{FxHashMap, FxHashSet};

use super::heat::Heat;
use super::literals::Literals;
use super::simplify_cfg;

/// The most dispatchers, and the most tests in them all. These bound what the pass adds to a build.
const MAX_DISPATCHERS: usize = 64;
const MAX_TESTS: usize = 2_000;

/// A block that ends by playing a variable.
struct Play {
    function: usize,
    block: usize,
    action: ActionId,
}

pub(super) fn run(program: &mut Program, heat: &Heat) {
    let plays = hot_plays(program, heat);
    if plays.is_empty() {
        return;
    }
    let literals = Literals::new(program);
    let mut tests = 0;
    for ((variable, chapter), plays) in plays.into_iter().take(MAX_DISPATCHERS) {
        let guesses = Guesses::new(program, &literals, variable, chapter);
        if !guesses.frames.is_empty() && tests + guesses.frames.len() <= MAX_TESTS {
            tests += guesses.frames.len();
            let by_rules = add_lookup(program, &plays);
            let dispatcher = Callee::Function(add_dispatcher(program, variable, guesses, by_rules));
            for play in plays {
                if let Exit::Call { callee, .. } | Exit::TailCall(callee) =
                    &mut program.functions[play.function].blocks[play.block].exit
                {
                    *callee = dispatcher;
                }
            }
        }
    }
}

/// By variable and by chapter, since each chapter has its own IDs.
fn hot_plays(program: &Program, heat: &Heat) -> BTreeMap<(Slot, usize), Vec<Play>> {
    let (mut plays, mut chapters) = (BTreeMap::<_, Vec<_>>::new(), None);
    for (function, body) in program.functions.iter().enumerate() {
        for (block, _) in heat.blocks[function].iter().enumerate().filter(|(_, heat)| **heat > 0) {
            if let Some(Callee::Action(action)) = body.blocks[block].exit.callee()
                && let Some(&Arg::Variable(variable)) = program.story.action(action).kind.played_frame()
                && let Some(chapter) =
                    chapters.get_or_insert_with(|| chapters_of_functions(program))[function]
            {
                plays.entry((variable, chapter)).or_default().push(Play { function, block, action });
            }
        }
    }
    plays
}

/// `None` for a function that is only ever bound in the course of play.
fn chapters_of_functions(program: &Program) -> Vec<Option<usize>> {
    let story = &program.story;
    let mut chapters = vec![(story.chapters.len() == 1).then_some(0); program.functions.len()];
    let calls = CallGraph::of_calls(program, |callee| matches!(callee, Callee::Function(_)));
    for (index, chapter) in story.chapters.iter().enumerate() {
        let bound = chapter.bindings.iter().flat_map(|id| story.definitions[id.index()].body.functions());
        let mut pending: Vec<_> = bound.chain([chapter.entry]).map(FunctionId::index).collect();
        while let Some(function) = pending.pop() {
            if chapters[function].replace(index).is_none() {
                pending.extend(&calls.callees[function]);
            }
        }
    }
    chapters
}

struct Guesses {
    frames: Vec<(Literal, FunctionId)>,
    /// Whether any other value that the variable can hold is surely an error; and whether any other Number is.
    cover_all: bool,
    cover_numbers: bool,
}

impl Guesses {
    /// The literals that reach `variable`. If it may be computed, also the numbered frames and those whose IDs
    /// start with a literal that goes into it.
    fn new(program: &Program, literals: &Literals, variable: Slot, chapter: usize) -> Guesses {
        let story = &program.story;
        let spoken = |slot: &Slot| {
            Value::from(&story.variables[slot.index()].initial).spoken(&mut Scratch::default()).to_owned()
        };
        let reaching = literals.reaching(vec![variable]);
        let mut ids: BTreeSet<_> = reaching.iter().map(spoken).collect();
        let frames = frames(story, chapter);
        let is_closed = literals.is_closed(variable);
        if !is_closed {
            let insts =
                program.functions.iter().flat_map(|function| &function.blocks).flat_map(|block| &block.insts);
            let heads = insts.filter_map(|inst| match *inst {
                Inst::Binary { op: BinaryOp::Add, target, left, .. }
                    if reaching.binary_search(&target).is_ok() =>
                {
                    Some(left)
                }
                _ => None,
            });
            let mut heads = literals.reaching(heads.collect());
            heads.retain(|&slot| matches!(program.constant(slot), Some(Literal::Text(_))));
            let starts: FxHashSet<_> = heads.iter().map(spoken).collect();
            let is_likely = |id: &&&str| {
                number_in(id).is_some() || id.char_indices().any(|(length, _)| starts.contains(&id[..length]))
            };
            ids.extend(frames.keys().filter(is_likely).map(|&id| id.to_owned()));
        }
        let mut guesses = Guesses { frames: Vec::new(), cover_all: is_closed, cover_numbers: !is_closed };
        for id in &ids {
            let number = number_in(id);
            match frames.get(&**id) {
                // Undefined equals "null", but plays "Undefined".
                Some(&Some(function)) if !["null", "Undefined"].contains(&&**id) => {
                    guesses
                        .frames
                        .push((number.map_or(Literal::Text(id[..].into()), Literal::Number), function));
                }
                Some(_) => {
                    guesses.cover_all = false;
                    guesses.cover_numbers &= number.is_none();
                }
                None => {}
            }
        }
        guesses.frames.sort_by_key(|(_, function)| *function);
        guesses
    }
}

fn number_in(id: &str) -> Option<i32> {
    spelled_number(id).filter(|number| number.to_string() == id)
}

/// Every ID that may be a frame's in a chapter, with the function if it is always the same one.
fn frames(story: &Story, chapter: usize) -> FxHashMap<&str, Option<FunctionId>> {
    let bound = story.chapters[chapter].bindings.iter().map(|id| (id, true));
    let rebound = story.actions.iter().filter_map(|action| match &action.kind {
        ActionKind::Define(id) => Some((id, false)),
        _ => None,
    });
    let frames = bound.chain(rebound).filter_map(|(id, is_fixed)| {
        let definition = &story.definitions[id.index()];
        let container = &story.containers[definition.container.index()];
        let function = if let Body::Frame(function) = definition.body { Some(function) } else { None };
        (container.kind == ContainerKind::Frame).then_some((&*container.id, function.filter(|_| is_fixed)))
    });
    frames.collect()
}

/// Gives what has the rules play the ID. An error must name the right line, so where there are several plays,
/// each leaves a note of which it is.
fn add_lookup(program: &mut Program, plays: &[Play]) -> Callee {
    let (last, others) = plays.split_last().expect("the variable is played");
    if others.is_empty() {
        return Callee::Action(last.action);
    }
    let (note, target) =
        (program.story.add_variable(Role::Hidden, Literal::Number(0)), program.add_temporary());
    let site = program.story.action(last.action).site;
    let mut function = Function { name: "look up a frame".to_owned(), site, ..Function::default() };
    for (number, play) in (0..).zip(plays) {
        let number = program.add_constant(Literal::Number(number));
        let set_note = Inst::Unary { op: UnaryOp::Copy, target: note, operand: number, site };
        program.functions[play.function].blocks[play.block].insts.push(set_note);
        if play.action != last.action {
            let [then, otherwise] = [1, 2].map(|ahead| BlockId::new(function.blocks.len() + ahead));
            let test = Inst::Binary { op: BinaryOp::Equal, target, left: note, right: number, site };
            function.add_block(vec![test], Exit::Branch { condition: target, then, otherwise });
        }
        function.add_block(Vec::new(), Exit::TailCall(Callee::Action(play.action)));
    }
    program.functions.push(function);
    Callee::Function(FunctionId::new(program.functions.len() - 1))
}

fn add_dispatcher(program: &mut Program, variable: Slot, guesses: Guesses, by_rules: Callee) -> FunctionId {
    let site = program.functions[guesses.frames[0].1.index()].site;
    let mut function =
        Function { name: "dispatch".to_owned(), site, hot: true, dispatches: true, ..Function::default() };
    let target = program.add_temporary();
    let [one, undefined] =
        [Literal::Number(1), Literal::Undefined].map(|literal| program.add_constant(literal));
    let binary = |op, left, right| Inst::Binary { op, target, left, right, site };
    let branch = |then, otherwise| Exit::Branch { condition: target, then, otherwise };
    // `* 1` leaves Undefined of a Boolean, and doing it twice of all that is not a Number.
    let is_undefined_after = |times: usize| {
        let products = [variable, target].map(|left| binary(BinaryOp::Multiply, left, one));
        [&products[..times], &[binary(BinaryOp::Equal, target, undefined)]].concat()
    };

    // The code is built from its end. Later passes learn more from a lookup that is known to fail.
    function.add_block(Vec::new(), Exit::Return);
    let lookup = function.add_block(Vec::new(), Exit::TailCall(by_rules));
    let unreachable = function.add_block(Vec::new(), Exit::Fail { message: undefined, site });
    let failure = function.add_block(Vec::new(), Exit::Call { callee: by_rules, next: unreachable, site });
    let mut start = match guesses {
        Guesses { cover_all: true, .. } => failure,
        Guesses { cover_numbers: true, .. } => {
            function.add_block(is_undefined_after(2), branch(lookup, failure))
        }
        _ => lookup,
    };
    for (literal, frame) in guesses.frames.into_iter().rev() {
        let mut play = function.add_block(Vec::new(), Exit::TailCall(Callee::Function(frame)));
        // `True` equals 1, but plays "true".
        if matches!(literal, Literal::Number(0 | 1)) {
            play = function.add_block(is_undefined_after(1), branch(lookup, play));
        }
        let test = binary(BinaryOp::Equal, variable, program.add_constant(literal));
        start = function.add_block(vec![test], branch(play, start));
    }
    function.blocks[0].exit = Exit::Jump(start);
    simplify_cfg::function(&mut function);
    program.functions.push(function);
    FunctionId::new(program.functions.len() - 1)
}
