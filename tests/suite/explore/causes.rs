//! Mistakes planted in a sound game, each of which must be explained by its cause.

use super::Case;

const GAME: &str = r#"Set #(met) = False; MakeTaskList:["Leads"|2|"Ready"];
Investigation:["Hall"]< Talking:<
    Topic:{"Weather"|PlayFrame:["Weather"]|Break};
    Topic:{"Porter"|PlayFrame:["Porter"]|Break};
    Topic:{"Safe"|PlayFrame:["Safe"]|PlayFrame:["Safe"]};
> Moving:<
    Move:{"Yard"|PlayInvestigation:["Yard"]|true};
    Move:{"Court"|FinishAllInvestigation|true};
> >;
Investigation:["Yard"]< Presenting:<
    Evidence:{"Key"|FinishTask:["Leads"|1]|Break};
> Moving:< Move:{"Hall"|PlayInvestigation:["Hall"]}; > >;
Frame:["Weather"]< Break; >;
Frame:["Porter"]< Set #(met) = True; RevealMove:["Hall"|1]; >;
Frame:["Safe"]< If #(met) (
    RevealRecord:["Key"]; RevealRecord:["Ledger"]; FinishTask:["Leads"|0]; HideTopic:["Hall"|3]; ); >;
Frame:["Ready"]< RevealMove:["Hall"|2]; >;
CrossExamination:["Alibi"]<
    S1:<Break;RevealStatement:["Alibi"|1];>
    S2:<Break;Break;PickEvidence:["Ledger"|1|-|-];>
>;
PlayInvestigation:["Hall"];
HideStatement:["Alibi"|1];
PlayCrossExam:["Alibi"];"#;

#[track_caller]
fn assert_explained([sound, planted]: [&str; 2], kind: &str, start: &str) {
    assert!(GAME.contains(sound));
    let report = Case::new(&GAME.replacen(sound, planted, 1)).explore();
    let faults = report.faults();
    assert_eq!(Vec::from_iter(faults.iter().map(|fault| &*fault.kind)), [kind], "{report:?}");
    let help = faults[0].help.as_deref().unwrap_or_default();
    assert!(help.starts_with(start), "{help}");
}

const WEATHER: &str = r#"["Weather"]< Break;"#;

#[test]
fn the_game_is_sound() {
    assert_eq!(Case::new(GAME).explore().kinds(), []);
}

#[test]
fn evidence_that_is_taken_away() {
    let start = "line 20 needs evidence `Ledger`, which line 13 takes out of the court record";
    assert_explained([WEATHER, r#"["Weather"]< HideRecord:["Ledger"];"#], "soft-lock", start);
    let start = "line 11 needs evidence `Key`, which line 13 takes out of the court record; \
                 so line 11 cannot finish task 1 of task list `Leads`, which line 1 needs; \
                 so line 17 cannot reveal move `Court` of investigation `Hall`, which line 8 needs";
    assert_explained([WEATHER, r#"["Weather"]< HideRecord:["Key"];"#], "soft-lock", start);
    let start = "line 20 needs evidence `Ledger`, which line 23 takes out of the court record";
    assert_explained(["HideStatement", r#"HideRecord:["Ledger"]; HideStatement"#], "unwinnable", start);
}

#[test]
fn evidence_that_is_misspelled_or_left_behind() {
    // Unless it is told otherwise, the record starts with whatever is asked for and never given.
    let script = GAME.replace(r#"RevealRecord:["Ledger"]"#, r#"RevealRecord:["Legder"]"#);
    let report = Case::of_files([
        ("Prelude.aacs", &*script),
        ("case.toml", "[[evidence]]\nname = 'Ledger'\nstart = false"),
    ])
    .explore();
    let help = "line 20 needs evidence `Ledger`, which no line can give (line 16 gives evidence `Legder`)";
    assert_eq!(report.faults()[0].help.as_deref(), Some(help));
    let optional = GAME
        .replace(r#"RevealRecord:["Ledger"];"#, "")
        .replace(WEATHER, r#"["Weather"]< RevealRecord:["Ledger"];"#);
    let start = "line 20 needs evidence `Ledger`, which line 13 would give, but play can no longer get there";
    assert_explained([GAME, &optional], "soft-lock", start);
}

#[test]
fn a_move_or_a_statement_that_is_never_revealed() {
    let start = "line 7 needs move `Yard` of investigation `Hall`, which no line can reveal";
    assert_explained([r#"RevealMove:["Hall"|1];"#, ""], "unwinnable", start);
    let start = "line 20 needs statement S2 of cross-examination `Alibi`, which line 23 hides and no line can reveal \
                 (line 19 reveals number 2, but this is number 1)";
    assert_explained(
        [r#"RevealStatement:["Alibi"|1]"#, r#"RevealStatement:["Alibi"|2]"#],
        "unwinnable",
        start,
    );
}

#[test]
fn a_task_list_that_is_one_too_long() {
    let start = "line 1 needs task 2 of task list `Leads`, which no line can finish (line 1 makes the list 3 tasks long";
    assert_explained([r#""Leads"|2"#, r#""Leads"|3"#], "unwinnable", start);
}

#[test]
fn a_flag_that_is_misspelled_or_cleared() {
    let start = "line 15 needs variable `met` to be true, which no line can set (line 14 sets `mte`)";
    assert_explained(["#(met) = True", "#(mte) = True"], "unwinnable", start);
    let start = "line 15 needs variable `mte` to be true, which no line can set (line 14 sets `met`)";
    assert_explained(["If #(met)", "If #(mte)"], "unwinnable", start);
    let start = "line 15 needs variable `met` to be true, which line 13 changes";
    assert_explained([WEATHER, r#"["Weather"]< Set #(met) = False;"#], "soft-lock", start);
}

#[test]
fn too_little_health_for_a_penalty_that_cannot_be_avoided() {
    let costly = GAME
        .replace(WEATHER, r#"["Weather"]< Damage:[60];"#)
        .replace("HideStatement", "Damage:[50]; HideStatement");
    assert_explained(
        [GAME, &costly],
        "soft-lock",
        "line 13 leaves the health too low for what line 23 takes",
    );
}
