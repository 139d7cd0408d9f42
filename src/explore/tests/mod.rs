//! Compares both methods, on small random games, with each other and with a search that merges only identical states.
//!
//! `AACS_EXPLORE_GAMES=5000 cargo test --lib explore` tries more of them, and `AACS_EXPLORE_FIRST` says from which.

mod games;
mod reference;
mod topics;

use std::collections::{BTreeMap, BTreeSet};

use aacs_core::ir::{Block, Callee, Program};
use aacs_core::story::{ActionKind, Body};

use super::{FindingKind, Limits, Method, Report, explore_beyond};
use crate::lang::{self, Goal, Product};
use reference::{PlayResult, Reference};

const LIMITS: Limits = Limits { states: 20_000, bytes: 1 << 28, steps: 100_000 };

fn compile(chapters: &[String]) -> Program {
    let folder = tempfile::tempdir().unwrap();
    for (number, source) in (1..).zip(chapters) {
        let folder = folder.path().join(if chapters.len() > 1 { number.to_string() } else { String::new() });
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("Prelude.aacs"), source).unwrap();
    }
    match lang::analyse(&crate::source::Disk, folder.path(), None, Goal::Program, &[]).product {
        Some(Product::Program(program)) => *program,
        _ => panic!("the game does not compile"),
    }
}

/// How many of the games had each trait, once they were searched completely.
type Tally = BTreeMap<&'static str, u64>;

/// Gives the tally, and the number of games.
fn compare_all(usual_count: u64, max_states: usize, game: fn(u64) -> Vec<String>) -> (Tally, u64) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |number| number.parse().unwrap());
    let (first, count) = (setting("AACS_EXPLORE_FIRST", 0), setting("AACS_EXPLORE_GAMES", usual_count));
    let mut tally = Tally::new();
    for seed in first..first + count {
        let chapters = game(seed);
        match std::panic::catch_unwind(|| compare_game(&compile(&chapters), max_states)) {
            Ok(Ok(traits)) => traits.into_iter().for_each(|trait_| *tally.entry(trait_).or_default() += 1),
            failure => panic!("game {seed}: {failure:?}\n\n{}", chapters.join("\n-> next chapter <-\n")),
        }
    }
    println!("{tally:?}");
    (tally, count)
}

fn compare_game(program: &Program, max_states: usize) -> Result<BTreeSet<&'static str>, String> {
    let reference = Reference::search(program, max_states);
    let singly = explore_beyond(
        usize::MAX,
        program.clone(),
        &Limits { states: 4 * max_states, ..LIMITS },
        true,
        &mut |_| {},
    );
    compare(program, &reference, &singly).map_err(|difference| format!("by states: {difference}"))?;
    let mut traits = BTreeSet::new();
    traits.extend((reference.nests_visits() && singly.doubts.is_empty()).then_some("nested"));
    // Where that search is endless, sets would give up too, and go back to it.
    if !singly.doubts.is_empty() {
        return Ok(traits);
    }
    let in_sets = explore_beyond(0, program.clone(), &LIMITS, true, &mut |_| {});
    compare(program, &reference, &in_sets).map_err(|difference| format!("by sets: {difference}"))?;
    if in_sets.method == Method::Sets && in_sets.doubts.is_empty() {
        agree("the verdicts of sets and states", verdicts(&in_sets), verdicts(&singly))?;
        traits.insert("sets");
    }
    if reference.is_complete {
        traits.extend(singly.findings.iter().map(|finding| finding.kind.name()).chain(["exact"]));
        traits.extend((singly.states < reference.states()).then_some("merged"));
        traits.extend(singly.walkthrough.is_some().then_some("won"));
        traits.extend(is_timed(program).then_some("timed"));
    }
    Ok(traits)
}

/// Whether it can be won, and its findings. Which line is blamed for being stuck depends on the path.
fn verdicts(report: &Report) -> impl PartialEq + std::fmt::Debug {
    let findings = report.findings.iter().map(|finding| match finding.kind {
        FindingKind::Error => (finding.kind, Some((finding.site, ""))),
        FindingKind::Unreached => (finding.kind, Some((finding.site, &*finding.message))),
        FindingKind::Hang | FindingKind::Unwinnable | FindingKind::SoftLock => (finding.kind, None),
    });
    (report.walkthrough.is_some(), BTreeSet::from_iter(findings))
}

fn is_timed(program: &Program) -> bool {
    program.story.actions.iter().any(|action| super::model::sets_alarm(&action.kind))
}

#[test]
fn verdicts_agree_on_games_with_every_instruction() {
    let (tally, count) = compare_all(150, 600, games::game);
    assert!(
        tally.len() == 10 && tally["exact"] > count / 2 && tally["sets"] > count / 2,
        "too few were compared: {tally:?}"
    );
}

#[test]
fn verdicts_agree_on_games_of_topics_in_any_order() {
    let (tally, count) = compare_all(40, 1_500, topics::game);
    let least = [
        ("sets", count * 3 / 4),
        ("exact", count / 5),
        ("won", count / 20),
        ("soft-lock", count / 40),
        ("timed", 1),
    ];
    assert!(
        least.iter().all(|(trait_, least)| tally.get(trait_) >= Some(least)),
        "too few were compared: {tally:?}"
    );
}

fn agree<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected { Ok(()) } else { Err(format!("{what}: found {found:?}, expected {expected:?}")) }
}

fn compare(program: &Program, reference: &Reference, report: &Report) -> Result<(), String> {
    check_routes(program, reference, report)?;
    let is_unwinnable = report.findings.iter().any(|finding| finding.kind == FindingKind::Unwinnable);
    agree(
        "a win in an unwinnable game",
        is_unwinnable && reference.shortest(|end| *end == PlayResult::Win).is_some(),
        false,
    )?;
    if !report.doubts.is_empty() {
        let is_only_words = |doubt: &super::Doubt| matches!(doubt, super::Doubt::Undecided(_));
        return agree("doubts", reference.is_complete && !report.doubts.iter().all(is_only_words), false);
    }
    let shortest = |kind: FindingKind| {
        let routes = report.findings.iter().filter(|finding| finding.kind == kind);
        routes.filter_map(|finding| Some(finding.route.as_ref()?.answers.len())).min()
    };
    let found = [
        (
            "win",
            report.walkthrough.as_ref().map(|route| route.answers.len()),
            reference.shortest(|end| *end == PlayResult::Win),
        ),
        ("hang", shortest(FindingKind::Hang), reference.shortest(|end| *end == PlayResult::Hang)),
        (
            "error",
            shortest(FindingKind::Error),
            reference.shortest(|end| matches!(end, PlayResult::Error(_))),
        ),
    ];
    // What a search that was cut short has found is there all the same.
    for (what, found, expected) in
        found.into_iter().filter(|(_, _, expected)| reference.is_complete || expected.is_some())
    {
        // Paths that wait for a timer come last, however short they are.
        let is_shortest = report.method == Method::States && !is_timed(program);
        agree(
            what,
            found.map(|answers| is_shortest.then_some(answers)),
            expected.map(|answers| is_shortest.then_some(answers)),
        )?;
    }
    let errors = report
        .findings
        .iter()
        .filter(|finding| finding.kind == FindingKind::Error)
        .map(|finding| finding.site);
    agree("missed errors", reference.error_sites().difference(&errors.collect()).count(), 0)?;
    if reference.is_complete {
        agree("unwinnable", shortest(FindingKind::Unwinnable).is_some(), report.walkthrough.is_none())?;
        // That each one reported is real has been checked by its route.
        agree(
            "a missed soft-lock",
            shortest(FindingKind::SoftLock).is_none() && reference.has_soft_lock(),
            false,
        )?;
    }
    check_unreached(program, reference, report)
}

/// Each route, played with its seed, must end as its finding says.
fn check_routes(program: &Program, reference: &Reference, report: &Report) -> Result<(), String> {
    let play = |route: &super::Route| Some(reference.play(program, route.save()?));
    if let Some(route) = &report.walkthrough {
        agree("the walkthrough", play(route), Some(PlayResult::Win))?;
    }
    for finding in &report.findings {
        let outcome = finding.route.as_ref().map(play);
        match finding.kind {
            FindingKind::Error => {
                agree(&finding.message, outcome, Some(Some(PlayResult::Error(finding.site))))?
            }
            FindingKind::Hang => agree(&finding.message, outcome, Some(Some(PlayResult::Hang)))?,
            FindingKind::SoftLock => {
                agree(&finding.message, outcome, Some(Some(PlayResult::Prompt { can_win: false })))?
            }
            FindingKind::Unwinnable | FindingKind::Unreached => {}
        }
    }
    Ok(())
}

fn check_unreached(program: &Program, reference: &Reference, report: &Report) -> Result<(), String> {
    let story = &program.story;
    let unreached = || report.findings.iter().filter(|finding| finding.kind == FindingKind::Unreached);
    let mut unshown = BTreeSet::new();
    for action in story.actions.iter().filter(|action| matches!(action.kind, ActionKind::Say(_))) {
        unshown.extend(Some(action.site).filter(|site| !reference.spoken.contains(site)));
    }
    for definition in &story.definitions {
        let is_reported = unreached().any(|finding| finding.site == definition.site);
        let functions = definition.body.functions();
        let has_run = functions.iter().any(|function| reference.entered.contains(function));
        if has_run || reference.is_complete && matches!(definition.body, Body::Frame(_)) {
            agree(&format!("the definition at {:?} is unreached", definition.site), is_reported, !has_run)?;
        }
        let blocks = functions.iter().flat_map(|function| &program.functions[function.index()].blocks);
        let called = |block: &Block| {
            if let Some(Callee::Action(action)) = block.exit.callee() { Some(action) } else { None }
        };
        let actions =
            blocks.flat_map(|block| block.insts.iter().flat_map(|inst| inst.actions()).chain(called(block)));
        for action in actions.filter(|_| is_reported) {
            unshown.remove(&story.action(action).site);
        }
    }
    let mut lines = 0;
    for finding in unreached().filter(|finding| finding.message.starts_with("no path shows")) {
        agree(&finding.message, unshown.contains(&finding.site), true)?;
        let more =
            finding.message.split_once("nor the ").and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
        lines += 1 + more.unwrap_or(0);
    }
    if reference.is_complete {
        agree(&format!("the count of {unshown:?}"), lines, unshown.len())
    } else {
        Ok(())
    }
}
