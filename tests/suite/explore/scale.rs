//! Games whose states must be merged to stay few, with findings that must still be right.

use super::Case;

fn repeated(count: usize, text: &str) -> String {
    (1..=count).map(|number| text.replace('~', &number.to_string())).collect()
}

#[test]
fn counts_of_tries_end() {
    let report = Case::new(
        r#"Set #(shown) = 0; Set #(hints) = 0; Set #(strikes) = 0; Set #(log) = "";
        Frame:["Ask"]<
            Set #(shown) = #(shown) + 1; Set #(hints) = #(hints) + 1; Set #(strikes) = #(strikes) + 1;
            Set #(log) = #(log) + "x";
            DT:[-|"Try #(shown): #(log)"];
            If #(hints) = 50 ( DT:[-|"Shall I tell you?"]; );
            If #(hints) < 1 ( DT:[-|"Never."]; );
            ButtonChoice:["Right"|"Wrong"|-|-|"Done"|"Ask"|-|-];
        >;
        Frame:["Done"]< If #(strikes) > 3 ( GameOver; ); >;
        PlayFrame:["Ask"];"#,
    )
    .explore();
    assert_eq!((report.complete, report.states), (true, 5));
    assert_eq!(report.kinds(), [("soft-lock", 8), ("unreached", 7)]);
}

#[test]
fn flags_that_only_pick_words_are_not_remembered() {
    let choices = r#"Frame:["Yes~"]< Set #(f~) = True; >; Frame:["No~"]< Set #(f~) = False; >;
        ButtonChoice:["Yes"|"No"|-|-|"Yes~"|"No~"|-|-];"#;
    let words = r#"If #(f~) ( DT:[-|"Yes ~"]; ); Else ( DT:[-|"No ~"]; );"#;
    let rare = r#"If #(f1) * #(f20) + #(f40) ( DT:[-|"Rare."]; ); If #(f2) * #(f2) ( DT:[-|"Never."]; );"#;
    let report = Case::new(&(repeated(40, choices) + &repeated(40, words) + rare)).explore();
    assert_eq!((report.complete, report.states, report.findings.len()), (true, 41, 1));
    assert_eq!(report.findings[0].message, "no path shows `Never.`");
}

#[test]
fn points_topics_and_spare_evidence_do_not_multiply() {
    let points = repeated(15, r#"Point:{~|0|0|DT:[-|"Look ~"]|DT:[-|"Again ~"]};"#)
        + &repeated(15, r#"Point:{~|9|0|RevealRecord:["Trinket ~"]|DT:[-|"Gone ~"]};"#);
    let topics = repeated(5, r#"Topic:{"Topic ~"|DT:[-|"Talk ~"]|DT:[-|"Said ~"]};"#);
    let report = Case::new(&format!(
        r#"Investigation:["Room"]<
            Examining:< {points} AllExamined:{{RevealMove:["Room"|1]}}; >
            Talking:< {topics} >
            Moving:< Move:{{"Out"|FinishAllInvestigation|true}}; >
        >;
        Frame:["Ask"]< PickEvidence:["Badge"|1|-|"Ask"]; >;
        RevealRecord:["Pen"]; PlayInvestigation:["Room"]; PlayFrame:["Ask"];"#
    ))
    .explore();
    assert_eq!((report.complete, report.kinds(), report.walkthrough().len()), (true, vec![], 63));
    assert!(report.states < 200, "{}", report.states);
}

#[test]
fn half_examined_rooms_do_not_multiply() {
    let room = |number: usize| {
        let points = repeated(6, r#"Point:{~|0|0|DT:[-|"Look ~"]|DT:[-|"Again ~"]};"#);
        format!(
            r#"Investigation:["{number}"]<
                Examining:< {points} AllExamined:{{FinishTask:["Rooms"|{number}]}}; >
                Moving:< Move:{{"On"|PlayInvestigation:["{}"]}}; >
            >;"#,
            (number + 1) % 5
        )
    };
    let start = r#"Frame:["Done"]< FinishAllInvestigation; >; MakeTaskList:["Rooms"|5|"Done"]; PlayInvestigation:["0"];"#;
    let report = Case::new(&((0..5).map(room).collect::<String>() + start)).explore();
    assert_eq!((report.complete, report.kinds(), report.walkthrough().len()), (true, vec![], 5 * 12 + 4 * 2));
    assert!(report.states < 2_000, "{}", report.states);
}

#[test]
fn a_point_that_always_hurts_must_still_be_examined() {
    let report = Case::new(
        r#"Investigation:["Room"]<
            Examining:<
                Point:{1|0|0|PlayFrame:["Trap"]|PlayFrame:["Trap"]}; Point:{2|0|0|Break|Break};
                AllExamined:{FinishAllInvestigation};
            >
        >;
        Frame:["Trap"]< ButtonChoice:["Ouch"|-|-|-|"On"|-|-|-]; >; Frame:["On"]< >;
        PlayInvestigation:["Room"];"#,
    )
    .explore();
    assert_eq!((report.kinds(), report.walkthrough().len()), (vec![], 5));
}

#[test]
fn retries_that_grow_the_stack_end() {
    let report = Case::new(
        r#"Frame:["Ask"]< ButtonChoice:["Right"|"Wrong"|"Worse"|-|"Right"|"Wrong"|"Worse"|-]; Break; >;
        Frame:["Right"]< >;
        Frame:["Wrong"]< PlayFrame:["Ask"]; DT:[-|"At last."]; >;
        Frame:["Worse"]< PlayFrame:["Ask"]; Set #(ashamed) = True; >;
        PlayFrame:["Ask"];
        If #(ashamed) ( DT:[-|"Sorry."]; );"#,
    )
    .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![]));
}

#[test]
fn rooms_that_start_one_another_end() {
    let rooms = r#"Investigation:["Hall"]< Moving:< Move:{"Down"|PlayFrame:["Down"]}; > >;
        Investigation:["Cellar"]< Moving:< Move:{"Up"|StartInvestigation:["Hall"]}; Move:{"Out"|FinishAllInvestigation}; > >;
        StartInvestigation:["Hall"];"#;
    let explore = |after: &str| {
        let down = format!("Frame:[\"Down\"]< StartInvestigation:[\"Cellar\"]; {after} >;\n");
        Case::new(&(down + rooms)).explore_with(&["--max-states", "10000"])
    };
    let report = explore(r#"DT:[-|"Back."]; Set #(back) = True;"#);
    assert_eq!((report.complete, report.kinds(), report.walkthrough().len()), (true, vec![], 4));
    assert!(report.states < 20, "{}", report.states);
    // With a prompt to answer for each move down, the states are without end.
    let report = explore("PickEvidence:[0];");
    assert!(report.doubt().1.contains("ever deeper") && report.walkthrough().len() == 5, "{report:?}");
}

#[test]
fn chapters_add_their_states_rather_than_multiply_them() {
    let chapter = include_str!("../../../benches/programs/chapter.aacs");
    let one = Case::new(&repeated(1, chapter)).explore();
    let in_a_row = Case::new(&repeated(3, chapter)).explore();
    let folder = |number: usize| {
        (format!("{number}/Prelude.aacs"), format!("{}UnlockChapter:[{}];", repeated(1, chapter), number + 1))
    };
    let in_folders = Case::of_files((1..=3).map(folder)).explore();
    for three in [in_a_row, in_folders] {
        assert_eq!((three.complete, three.kinds()), (true, vec![]));
        assert!(three.states <= 3 * one.states + 4, "{} and {}", one.states, three.states);
    }
}

#[test]
fn a_fault_behind_twenty_choices_is_found() {
    let choices = r#"Frame:["Left~"]< Set #(steps) = #(steps) + 1; >; Frame:["Right~"]< >;
        ButtonChoice:["Right"|"Left"|-|-|"Right~"|"Left~"|-|-];"#;
    let source =
        format!("Set #(steps) = 0; {} If #(steps) = 20 ( PlayFrame:[\"Pit\"]; );", repeated(20, choices));
    let report = Case::new(&source).explore();
    assert_eq!((report.complete, report.findings.len()), (true, 1));
    assert_eq!(report.findings[0].answers, ["Left"; 20]);
}

#[test]
#[ignore = "a million states take a minute without optimisation"]
fn a_fault_behind_twenty_remembered_choices_is_found() {
    let report = Case::new(
        r#"Set #(path) = "";
        Frame:["L"]< Set #(path) = #(path) + "L"; >; Frame:["R"]< Set #(path) = #(path) + "R"; >;
        Loop For 20: #(i) ( ButtonChoice:["L"|"R"|-|-|"L"|"R"|-|-]; );
        If #(path) = "RLLRLRRRLLLRLRLRRLRL" ( PlayFrame:["Pit"]; );"#,
    )
    .explore();
    assert_eq!((report.complete, report.states), (true, 1 << 20));
    assert_eq!(report.findings[0].answers.concat(), "RLLRLRRRLLLRLRLRRLRL");
}
