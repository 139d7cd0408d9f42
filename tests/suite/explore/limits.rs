//! Luck, samples and limits: what is claimed must hold, and what is not known must be said.

use super::Case;

const ENDLESS: &str = r#"Set #(coins) = 0;
    Frame:["Town"]< ButtonChoice:["Work"|"Spend"|"Retire"|-|"Work"|"Spend"|"Retire"|-]; >;
    Frame:["Work"]< Set #(coins) = #(coins) + 2; PlayFrame:["Town"]; >;
    Frame:["Spend"]< Set #(coins) = #(coins) - 1; PlayFrame:["Town"]; >;
    Frame:["Retire"]< If #(coins) < 900000 ( PlayFrame:["Town"]; ); Else ( DT:[-|"Rich."]; ); >;
    PlayFrame:["Town"];"#;

#[test]
fn a_search_cut_short_claims_nothing() {
    let game = Case::new(ENDLESS);
    for (flag, limit) in [("--max-states", "50"), ("--max-memory", "1")] {
        let report = game.explore_with(&[flag, limit]);
        assert_eq!((report.kinds(), &report.walkthrough), (vec![], &None));
        assert!(report.doubt().1.contains(flag), "{report:?}");
    }
    assert_eq!(game.explore_with(&["--max-states", "50"]).states, 50);
}

#[test]
fn a_string_that_doubles_is_not_taken_for_harmless() {
    let report = Case::new(
        r#"Set #(echo) = "ha"; Frame:["Stop"]< >;
        Frame:["More"]< Set #(echo) = #(echo) + #(echo); ButtonChoice:["More"|"Stop"|-|-|"More"|"Stop"|-|-]; >;
        PlayFrame:["More"];"#,
    )
    .explore_with(&["--max-memory", "1"]);
    assert!(report.doubt().1.contains("--max-memory"), "{report:?}");
}

#[test]
fn a_search_that_just_fits_is_complete() {
    let game = Case::new(r#"Frame:["On"]< >; Loop For 3: #(i) ( ButtonChoice:["On"|-|-|-|"On"|-|-|-]; );"#);
    assert_eq!(["4", "3"].map(|limit| game.explore_with(&["--max-states", limit]).complete), [true, false]);
}

#[test]
fn a_search_too_wide_to_finish_still_finds_a_win() {
    let report = Case::new(
        r#"Set #(path) = "";
        Frame:["L"]< Set #(path) = #(path) + "L"; >; Frame:["R"]< Set #(path) = #(path) + "R"; >;
        Loop For 40: #(i) ( ButtonChoice:["L"|"R"|-|-|"L"|"R"|-|-]; );
        If #(path) = "L" ( GameOver; );"#,
    )
    .explore_with(&["--max-states", "2000"]);
    assert_eq!((report.complete, report.walkthrough().len()), (false, 40));
}

#[test]
fn a_loop_that_only_runs_out_of_steps_is_no_hang() {
    for long in ["Loop While #(i) < 100000 ( Set #(i) = #(i) + 1; );", "Loop For 100000: #(i) ( Break; );"] {
        let game = Case::new(&format!("Set #(i) = 0;\n{long}"));
        let report = game.explore_with(&["--max-steps", "1000"]);
        assert_eq!((report.kinds(), report.doubt().0), (vec![], Some(2)));
        assert!(game.explore().complete);
    }
}

#[test]
fn a_sequence_that_nests_without_end_is_followed_only_so_far() {
    let report = Case::new(
        r#"RevealRecord:["Pen"];
        CrossExamination:["X"]< S1:<Break;Break;PickEvidence:["Key"|1|-|"Again"];> >;
        Frame:["Again"]< PlayCrossExam:["X"]; >;
        PlayCrossExam:["X"];"#,
    )
    .explore_with(&["--max-states", "10000"]);
    assert_eq!((report.kinds(), report.doubt().0, report.walkthrough().len()), (vec![], Some(2), 2));
}

#[test]
fn a_player_stuck_in_endless_nesting_is_stuck_all_the_same() {
    let door = r#"Frame:["Door"]< PickEvidence:["Key"|1|-|"Door"]; ButtonChoice:["In"|-|-|-|"On"|-|-|-]; >;
        Frame:["On"]< >; Frame:["Drop"]< HideRecord:["Key"]; >;
        RevealRecord:["Pen"];"#;
    let explore = |rest: &str| {
        Case::new(&format!("{door}{rest} PlayFrame:[\"Door\"];")).explore_with(&["--max-states", "10000"])
    };
    let report = explore(r#"ButtonChoice:["Keep"|"Drop"|-|-|"On"|"Drop"|-|-];"#);
    assert_eq!((report.kinds(), report.doubt().0), (vec![("soft-lock", 3)], Some(1)));
    assert_eq!(report.findings[0].answers, ["Drop"]);
    assert_eq!(explore(r#"PlayFrame:["Drop"];"#).kinds(), [("unwinnable", 1)]);
}

#[test]
fn small_ranges_are_all_tried_and_each_path_has_its_seed() {
    let report = Case::new(
        r#"GenerateRandom:["noise"|5];
        Set #(lucky) = False; GenerateRandom:["lucky"|3];
        GenerateRandom:["a"|1|20]; GenerateRandom:["b"|1|20];
        If #(a) * #(b) = 221 + #(lucky) ( PlayFrame:["Jackpot"]; );
        If #(a) + #(b) != 40 ( GameOver; );
        If #(a) > 20 ( DT:[-|"Never."]; );"#,
    )
    .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![("error", 4), ("unreached", 6)]));
    assert!(report.walkthrough.is_some());
}

#[test]
fn a_win_that_needs_much_luck_replays_with_more_tries() {
    let report = Case::new(
        r#"Set #(sixes) = 0;
        Frame:["Roll"]< GenerateRandom:["die"|1|6]; If #(die) = 6 ( Set #(sixes) = #(sixes) + 1; ); >;
        Loop While #(sixes) < 20 ( ButtonChoice:["Roll"|-|-|-|"Roll"|-|-|-]; );"#,
    )
    .explore();
    assert!(report.complete && report.walkthrough().len() > 20, "{report:?}");
}

#[test]
fn a_large_range_is_sampled_around_what_it_is_compared_with() {
    let report = Case::new(
        r#"GenerateRandom:["ticket"|1|2000000000];
        If #(ticket) = 123456789 ( PlayFrame:["Jackpot"]; );
        If #(ticket) * #(ticket) = 49 ( DT:[-|"Seven."]; );"#,
    )
    .explore();
    assert_eq!((report.kinds(), report.doubt().0), (vec![("error", 2)], Some(1)));
}

#[test]
fn a_large_range_that_is_only_shown_is_not_sampled() {
    assert!(Case::new("GenerateRandom:[\"file\"|1|999999]; DT:[-|\"Case #(file).\"];").explore().complete);
}

#[test]
fn free_points_are_sampled() {
    let report = Case::new(
        r#"SelectSpot:[-];
        Set #(x) = #(Sys_SelectedPointX);
        If #(x) != 731 ( GameOver; );
        If #(Sys_SelectedPointY) < 1500 ( GameOver; );"#,
    )
    .explore();
    assert_eq!((report.kinds(), report.doubt().0, report.walkthrough().len()), (vec![], Some(1), 1));
}

#[test]
fn a_timer_is_let_run_out_but_only_where_it_must() {
    let report = Case::new(
        r#"Frame:["Late"]< PlayFrame:["Missing"]; >; Frame:["Cut"]< StopTimer; >;
        SetTimer:[5000|"SS"|"Late"];
        ButtonChoice:["Cut the wire"|-|-|-|"Cut"|-|-|-];"#,
    )
    .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![("error", 1)]));
    assert_eq!((&report.findings[0].waits, &report.waits), (&Some(vec![5000]), &None));
}

#[test]
fn a_timer_is_let_run_out_during_each_pause() {
    let report = Case::new(
        r#"Frame:["Late"]< If #(open) ( PlayFrame:["Missing"]; ); >;
        Frame:["Cut"]< Pause:[300]; Set #(open) = True; DT:[-|"Steady#[200]."]; Set #(open) = False; Pause:[100]; StopTimer; >;
        SetTimer:[5000|"SS"|"Late"];
        ButtonChoice:["Cut the wire"|-|-|-|"Cut"|-|-|-];"#,
    )
    .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![("error", 1)]));
    assert_eq!(report.findings[0].waits, Some(vec![4500]));
}

#[test]
fn an_unfinished_search_says_so_first_and_can_be_a_failure() {
    let game = Case::new(&ENDLESS.replace("900000", "2").replace(r#"DT:[-|"Rich."];"#, "Break;"));
    let explored = game.run_explorer(&["--max-states", "50"]);
    assert!(explored.stdout.starts_with("The search is incomplete after 50 states"), "{explored:?}");
    assert!(
        explored
            .stdout
            .ends_with("A win was found. The search is incomplete, so faults are not ruled out.\n"),
        "{explored:?}"
    );
    assert_eq!(explored.status, 0);
    for format in ["human", "json"] {
        let required = game.run_explorer(&["--max-states", "50", "--require-complete", "--format", format]);
        assert!(required.status == 1 && required.stderr.contains("--require-complete"), "{required:?}");
    }
    assert_eq!(Case::new("Break;").run_explorer(&["--require-complete"]).status, 0);
}
