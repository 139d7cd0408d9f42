//! The example case, as it is and with each kind of fault planted in it.

use std::fs;

use super::{Case, Report};
use crate::example::FOLDER;
use crate::support::in_repository;

/// Explores the example with `planted` put just after the only `anchor` in it.
fn explore_with(anchor: &str, planted: &str) -> Report {
    let mut found = 0;
    let paths = fs::read_dir(in_repository(FOLDER)).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.is_file()).map(|path| {
        let text = fs::read_to_string(&path).unwrap();
        found += text.matches(anchor).count();
        (
            path.file_name().unwrap().to_string_lossy().into_owned(),
            text.replace(anchor, &format!("{anchor}{planted}")),
        )
    });
    let report = Case::of_files(files).explore();
    assert!(found == 1 && report.complete, "{found} of {anchor}: {report:?}");
    report
}

fn only_fault(report: &Report) -> (&str, &str, &str) {
    let [fault] = report.faults()[..] else { panic!("{report:?}") };
    (&fault.kind, &fault.file, fault.answers.last().unwrap())
}

#[test]
fn it_is_sound() {
    let report = explore_with("Frame:[\"Opening\"]<", "");
    assert_eq!(report.kinds(), []);
    let known_win = fs::read_to_string(in_repository("tests/example/win.in")).unwrap();
    assert!(report.walkthrough().len() <= known_win.lines().count());
}

#[test]
fn a_statement_hidden_again_makes_it_unwinnable() {
    let report = explore_with("RevealStatement:[\"Beneath\"|3];", "HideStatement:[\"Beneath\"|3];");
    let (kind, file, _) = only_fault(&report);
    assert_eq!((kind, file), ("unwinnable", "case/rival.aacs"));
}

#[test]
fn evidence_given_away_is_a_soft_lock() {
    let report = explore_with("Frame:[\"PipTin\"]<", "HideRecord:[\"Card\"];");
    assert_eq!(only_fault(&report), ("soft-lock", "case/bakery.aacs", "Sardine tin"));
}

#[test]
fn a_missing_frame_is_an_error() {
    let report = explore_with("Frame:[\"UnderJudge\"]<", "PlayFrame:[\"Contempt\"];");
    assert_eq!(only_fault(&report), ("error", "case/verdict.aacs", "Under the judge"));
}

#[test]
fn an_endless_loop_is_a_hang() {
    let report = explore_with("Frame:[\"GrabHat\"]<", "Loop While #(Mistakes) = 2 ( Shake; );");
    assert_eq!(only_fault(&report), ("hang", "case/verdict.aacs", "Grab the hat"));
}

#[test]
fn words_for_a_sixth_mistake_are_unreached() {
    let planted = "If #(Mistakes) = 4 ( DT:[-|\"Four.\"]; ); If #(Mistakes) = 5 ( DT:[-|\"Five.\"]; );";
    let report = explore_with("Frame:[\"Verdict\"]<", planted);
    assert_eq!(
        Vec::from_iter(report.findings.iter().map(|finding| &*finding.message)),
        ["no path shows `Five.`"]
    );
}
