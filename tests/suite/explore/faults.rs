//! Each kind of finding, planted in a small game.

use super::Case;

#[test]
fn a_sound_game_has_no_finding_and_its_shortest_win() {
    let report = Case::new(
        r#"Frame:["Hall"]< ButtonChoice:["Stairs"|"Lift"|"Window"|-|"Stairs"|"Roof"|"Fall"|-]; >;
        Frame:["Stairs"]< ButtonChoice:["Up"|"Down"|-|-|"Roof"|"Hall"|-|-]; >;
        Frame:["Fall"]< GameOver; >;
        Frame:["Roof"]< DT:[-|"Air."]; >;
        PlayFrame:["Hall"];"#,
    )
    .explore();
    assert_eq!(
        (report.complete, report.kinds(), report.walkthrough()),
        (true, vec![], &["Lift".to_owned()][..])
    );
}

#[test]
fn a_statement_that_is_never_revealed_makes_a_game_unwinnable() {
    let report = Case::new(
        r#"ButtonChoice:["Begin"|-|-|-|"Trial"|-|-|-];
        Frame:["Trial"]< HideStatement:["Alibi"|1]; PlayCrossExam:["Alibi"]; >;
        CrossExamination:["Alibi"]<
            S1:<DT:[-|"I was out."];RevealStatement:["Alibi"|0];>
            S2:<DT:[-|"At the shop."];Break;PickEvidence:["Receipt"|1|-|-];>
        >;"#,
    )
    .explore();
    assert_eq!(report.kinds(), [("unwinnable", 3), ("unreached", 5)]);
    assert!(report.complete && report.walkthrough.is_none());
}

#[test]
fn a_profile_does_not_stand_in_for_evidence_in_a_testimony() {
    let explore = |mode: u8| {
        let testimony = format!("CE:[\"X\"]< S1:<Break;Break;PickEvidence:[\"Vale\"|{mode}|-|-];> >;");
        Case::new(
            &(testimony + r#"RevealRecord:["Vale"]; HideRecord:["Vale"]; RevealProfile:["Vale"]; CE:["X"];"#),
        )
        .explore()
    };
    assert_eq!([1, 2].map(|mode| explore(mode).walkthrough.is_some()), [false, true]);
}

#[test]
fn a_game_over_or_an_error_is_no_win() {
    assert_eq!(Case::new("Break;\nDecreaseHealth:[100];").explore().kinds(), [("unwinnable", 2)]);
    assert_eq!(Case::new("PlayFrame:[\"Nowhere\"];").explore().kinds(), [("error", 1), ("unwinnable", 1)]);
}

#[test]
fn each_cause_of_a_soft_lock_is_named_once() {
    let report = Case::new(
        r#"RevealRecord:["Key"]; RevealRecord:["Pass"];
        Frame:["Hub"]< ButtonChoice:["Trip"|"Give the key"|"Burn the pass"|"Go"|"Trip"|"Give"|"Burn"|"Door"]; >;
        Frame:["Trip"]< DecreaseHealth:[10]; PlayFrame:["Hub"]; >;
        Frame:["Give"]< HideRecord:["Key"]; PlayFrame:["Hub"]; >;
        Frame:["Burn"]< HideRecord:["Pass"]; PlayFrame:["Hub"]; >;
        Frame:["Door"]< PickEvidence:["Key"|1|"Guard"|"Hub"]; >;
        Frame:["Guard"]< PickEvidence:["Pass"|1|-|"Hub"]; >;
        PlayFrame:["Hub"];"#,
    )
    .explore();
    assert_eq!(report.kinds(), [("soft-lock", 2); 2]);
    for (finding, (answer, item)) in
        report.findings.iter().zip([("Give the key", "Key"), ("Burn the pass", "Pass")])
    {
        assert_eq!(finding.answers, [answer]);
        assert!(
            finding.message.contains(answer) && finding.help.as_ref().unwrap().contains(item),
            "{finding:?}"
        );
    }
}

#[test]
fn a_retry_offered_after_a_game_over_cannot_win() {
    let report = Case::new(
        r#"Frame:["Ask"]< ButtonChoice:["Right"|"Wrong"|-|-|"Right"|"Wrong"|-|-]; >;
        Frame:["Right"]< >; Frame:["Wrong"]< GameOver; >;
        Frame:["GameOver"]< ButtonChoice:["Try again"|-|-|-|"Ask"|-|-|-]; >;
        PlayFrame:["Ask"];"#,
    )
    .explore();
    assert_eq!(report.kinds(), [("soft-lock", 1)]);
    assert!(report.findings[0].help.as_ref().unwrap().contains("frame `GameOver`"));
}

#[test]
fn a_soft_lock_may_be_bad_luck() {
    let report = Case::new(
        r#"Frame:["Door"]< PickEvidence:["Key"|1|-|"Door"]; >;
        RevealRecord:["Key"];
        GenerateRandom:["roll"|1|20];
        If #(roll) = 13 ( HideRecord:["Key"]; );
        PlayFrame:["Door"];"#,
    )
    .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![("soft-lock", 3)]));
}

#[test]
fn an_error_comes_with_the_fewest_answers() {
    let report = Case::new(
        r#"Set #(n) = 0;
        Frame:["Ask"]< ButtonChoice:["One"|"Two"|"Stop"|-|"One"|"Two"|"Stop"|-]; >;
        Frame:["One"]< Set #(n) = #(n) + 1; PlayFrame:["Ask"]; >;
        Frame:["Two"]< Set #(n) = #(n) + 2; PlayFrame:["Ask"]; >;
        Frame:["Stop"]< If #(n) = 6 ( PlayFrame:["Six"]; ); >;
        PlayFrame:["Ask"];"#,
    )
    .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![("error", 5)]));
    assert_eq!(report.findings[0].answers, ["Two", "Two", "Two", "Stop"]);
}

#[test]
fn hangs_are_proved_and_a_long_loop_is_none() {
    let report = Case::new(
        r#"Set #(i) = 0; Set #(j) = 0; Set #(roll) = 0;
        Frame:["Wrong counter"]<
            Loop While #(i) < 10 ( Set #(j) = #(j) + 1; );
            If #(j) = 3 ( GameOver; );
        >;
        Frame:["Helper"]< Break; >;
        Frame:["Itself"]< PlayFrame:["Helper"]; PlayFrame:["Itself"]; >;
        Frame:["No such roll"]<
            Loop While #(roll) != 7 ( GenerateRandom:["roll"|1|6]; );
        >;
        Frame:["Long"]< Loop While #(i) < 300000 ( Set #(i) = #(i) + 1; ); Loop For 9000: #(k) ( Break; ); >;
        ButtonChoice:["A"|"B"|"C"|"D"|"Wrong counter"|"Itself"|"No such roll"|"Long"];"#,
    )
    .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![("hang", 3), ("hang", 7), ("hang", 9)]));
    assert_eq!(report.walkthrough(), ["D"]);
}

#[test]
fn what_is_unreached_is_grouped_by_block() {
    let report = Case::new(
        r#"Set #(mood) = 1;
        If #(mood) = 1 ( DT:[-|"Shown."]; );
        Else If #(mood) = 2 (
            DT:[-|"First."];
            If #(mood) = 2 ( DT:[-|"Second."]; );
            DT:[-|"Third."];
        );
        Else ( DT:[-|"Other."]; );
        Frame:["Spare"]<
            DT:[-|"One."]; DT:[-|"Two."];
        >;
        MoodMatrix:["Cut"]< S1:{DT:[-|"Hm."]} >;"#,
    )
    .explore();
    let messages = Vec::from_iter(report.findings.iter().map(|finding| (finding.line, &*finding.message)));
    let expected = [
        (4, "no path shows `First.`, nor the 2 lines after it"),
        (8, "no path shows `Other.`"),
        (9, "no path plays frame `Spare`"),
        (12, "no path plays mood matrix `Cut`"),
    ];
    assert_eq!(messages, expected);
}

#[test]
fn a_line_included_twice_is_reached_if_either_is() {
    let prelude = "Set #(a) = 1;\n@Include 'part.aacs'\nSet #(a) = 2;\n@Include 'part.aacs'";
    let part = "If #(a) = 2 ( DT:[-|\"Two.\"]; );\nIf #(a) = 3 ( DT:[-|\"Three.\"]; );";
    let report = Case::of_files([("Prelude.aacs", prelude), ("part.aacs", part)]).explore();
    assert_eq!((report.kinds(), &*report.findings[0].file), (vec![("unreached", 2)], "case/part.aacs"));
}

#[test]
fn a_win_finishes_every_chapter() {
    let chapters = |second: &str| {
        Case::of_files([
            ("A/Prelude.aacs", "UnlockChapter:[2];"),
            ("B/Prelude.aacs", second),
            ("C/Prelude.aacs", "Break;"),
        ])
    };
    assert_eq!(chapters("UnlockChapter:[3];").explore().walkthrough(), ["A", "B", "C", "Quit"]);
    let report = chapters("Break;").explore();
    assert_eq!((report.kinds(), &report.walkthrough), (vec![("unwinnable", 1)], &None));
    assert_eq!(report.findings[0].help.as_deref(), Some("chapter `C` is never unlocked"));
}
