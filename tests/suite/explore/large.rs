//! Games with more states than could be stored, which are proved all the same.

use super::{Case, large_games};
use crate::support::Folder;

#[test]
fn a_hundred_topics_in_any_order_are_proved() {
    let game = Case::new(&large_games::topics(100));
    let report = game.explore();
    assert_eq!((report.complete, report.shortest, report.kinds()), (true, false, vec![]));
    assert!(report.states < 200, "{}", report.states);
}

#[test]
fn flags_that_are_counted_at_the_way_out_are_proved() {
    let script = large_games::topics(32);
    let (start, end) = (script.find("If #(heard0)").unwrap(), script.find(" ( FinishAll").unwrap());
    let counting =
        String::from_iter((0..32).map(|topic| format!("If #(heard{topic}) ( Set #(n) = #(n) + 1; );\n")));
    let report =
        Case::new(&format!("{}Set #(n) = 0; {counting} If #(n) = 32{}", &script[..start], &script[end..]))
            .explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![]));
}

#[test]
fn a_topic_that_harms_only_if_it_comes_early_is_found_among_many() {
    let harm = r#"If #(heard20) = False ( HideTopic:["Room 4"|3]; ); Set #(heard9) = True;"#;
    let script = large_games::topics(32).replace("Set #(heard9) = True;", harm);
    let line_of = |text| 1 + script.lines().position(|line| line.contains(text)).unwrap();
    let game = Case::new(&script);
    let report = game.explore();
    assert_eq!((report.complete, report.kinds()), (true, vec![("soft-lock", line_of(r#"{"Topic 9""#))]));
    let expected = format!(
        "line {} needs topic `Topic 20` of investigation `Room 4`, which line {} hides",
        line_of(r#"{"Topic 20""#),
        line_of("HideTopic")
    );
    assert!(report.findings[0].help.as_ref().unwrap().starts_with(&expected), "{report:?}");
}

#[test]
fn chapters_with_bars_carried_over_add_their_sets() {
    let [fewer, more] = [8, 16].map(|chapters| Case::new(&large_games::carried_over(chapters)).explore());
    assert_eq!((more.complete, more.kinds(), fewer.shortest), (true, vec![], false));
    assert!(more.states <= 2 * fewer.states, "{} and {}", fewer.states, more.states);
}

#[test]
fn rooms_that_cannot_be_finished_hide_the_order_of_earlier_ones() {
    let room = |room: usize| {
        let to = |step: usize| format!(r#"Move:{{"{step}"|PlayInvestigation:["{}"]}};"#, (room + step) % 12);
        let last = ["FinishAllInvestigation", r#"FinishInvestigation:["1"]"#].get(room).unwrap_or(&"Break");
        format!(
            r#"Investigation:["{room}"]< Moving:< {}{}{} Move:{{"Leave"|{last}}}; > >;"#,
            to(1),
            to(6),
            to(11)
        )
    };
    let report =
        Case::new(&((0..12).map(room).collect::<String>() + r#"PlayInvestigation:["0"];"#)).explore();
    assert_eq!((report.complete, report.shortest, report.kinds()), (true, true, vec![]));
}

#[test]
fn a_long_chain_of_else_ifs_is_proved() {
    let folder = Folder::with(&[("chain.aacs", &large_games::else_ifs(20_000))]);
    let explored = folder.aacsc(&["explore", "chain.aacs", "--require-complete"]);
    assert_eq!(
        (explored.status, explored.stdout.lines().last()),
        (0, Some("The game can be won. Found no faults and 19998 unreached parts."))
    );
}
