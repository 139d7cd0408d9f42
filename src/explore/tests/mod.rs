//! Compares the explorer, on small random games, with a search that merges only identical states.
//!
//! `AACS_EXPLORE_GAMES=5000 cargo test --lib explore` tries more of them.

mod games;
mod reference;

use std::collections::{BTreeMap, BTreeSet};

use aacs_core::ir::Program;
use aacs_core::story::{ActionKind, Body};

use super::{FindingKind, Limits, Report, explore};
use crate::lang::{self, Goal, Product};
use reference::{PlayResult, Reference};

const LIMITS: Limits = Limits { states: 2_000, bytes: 1 << 28, steps: 10_000 };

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

#[test]
fn verdicts_agree_with_a_search_that_forgets_nothing() {
    let count = std::env::var("AACS_EXPLORE_GAMES").map_or(150, |count| count.parse().unwrap());
    let mut tally: BTreeMap<&str, u64> = BTreeMap::new();
    for seed in 0..count {
        let chapters = games::game(seed);
        let program = compile(&chapters);
        let reference = Reference::search(&program);
        let report = explore(program.clone(), &LIMITS, true, &mut |_| {});
        if let Err(difference) = compare(&program, &reference, &report) {
            panic!("game {seed}: {difference}\n\n{}", chapters.join("\n-> next chapter <-\n"));
        }
        let is_exact = reference.is_complete && report.doubts.is_empty();
        let kinds = BTreeSet::from_iter(report.findings.iter().map(|finding| finding.kind.name()));
        let merged = (report.states < reference.states()).then_some("merged");
        let won = report.walkthrough.is_some().then_some("won");
        let nested = (reference.nests_visits() && report.doubts.is_empty()).then_some("nested");
        nested.into_iter().for_each(|nested| *tally.entry(nested).or_default() += 1);
        for trait_ in kinds.into_iter().chain(merged).chain(won).chain(["exact"]).filter(|_| is_exact) {
            *tally.entry(trait_).or_default() += 1;
        }
    }
    println!("{tally:?}");
    assert!(tally.len() == 9 && tally["exact"] > count / 2, "the games are too much alike: {tally:?}");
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
        agree(what, found, expected)?;
    }
    let errors = report
        .findings
        .iter()
        .filter(|finding| finding.kind == FindingKind::Error)
        .map(|finding| finding.site);
    agree("missed errors", reference.error_sites().difference(&errors.collect()).count(), 0)?;
    if reference.is_complete {
        agree("unwinnable", shortest(FindingKind::Unwinnable).is_some(), report.walkthrough.is_none())?;
        agree("soft-lock", shortest(FindingKind::SoftLock).is_some(), reference.has_soft_lock())?;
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
        for action in
            blocks.flat_map(|block| &block.insts).flat_map(|inst| inst.actions()).filter(|_| is_reported)
        {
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
