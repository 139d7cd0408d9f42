//! `aacsc run --from`. The stage's part is in `tests/stage/browser/from.test.js`.

use super::large_games;
use crate::support::{Folder, Outcome};

const GAME: &str = r#"DT:[-|"Opening."]; LoadLocation:["Hall"];
Frame:["Take"]< RevealRecord:["Key"]; Set #(bold) = True; >; Frame:["Leave"]< >;
ButtonChoice:["Leave"|"Take"|-|-|"Leave"|"Take"|-|-];
DT:[-|"Before."]; Break;
If #(bold) (
    DT:[-|"First."]; Break;

    DT:[-|"Second."]; Break;
);
If #(timid) ( DT:[-|"Never."]; );
GenerateRandom:["roll"|1|50];
If #(roll) = 37 ( DT:[-|"Lucky."]; );
PickEvidence:["Key"|1|-|-];
-> The end. <-"#;

fn run_from(script: &str, place: &str, flags: &[&str]) -> Outcome {
    Folder::with(&[("case/Prelude.aacs", script)]).aacsc(&[&["run", "case", "--from", place], flags].concat())
}

#[test]
fn play_starts_at_the_line_with_what_led_there() {
    // A line that does nothing stands for the next that does.
    for place in ["Prelude.aacs:8", "case/Prelude.aacs:7"] {
        let played = run_from(GAME, place, &["--dump-vars"]);
        assert!(played.stdout.starts_with("Second.\n") && played.stdout.contains("Key"), "{played:?}");
        assert!(played.stdout.contains("bold") && played.status == 3, "{played:?}");
    }
    assert!(run_from(GAME, "Prelude.aacs:12", &[]).stdout.starts_with("Lucky.\n"));
    assert!(run_from(GAME, "Prelude.aacs:1", &[]).stdout.starts_with("Opening.\n"));
}

#[test]
fn a_front_end_still_gets_the_pictures() {
    let events = run_from(GAME, "Prelude.aacs:8", &["--json"]).stdout;
    let lines = Vec::from_iter(events.lines());
    assert!(
        lines[0].contains("Hall") && lines[1].contains("Second.") && !events.contains("First."),
        "{events}"
    );
}

#[test]
fn a_line_behind_many_topics_is_reached() {
    let script = large_games::topics(32) + r#"DT:[-|"In court."];"#;
    let played = run_from(&script, &format!("Prelude.aacs:{}", script.lines().count()), &[]);
    assert_eq!((played.status, &*played.stdout), (0, "In court.\n"), "{played:?}");
}

#[test]
fn a_line_that_cannot_be_reached_is_explained() {
    let failures = [
        (
            "Prelude.aacs:10",
            &[][..],
            1,
            "no path reaches it\n  help: line 10 needs variable `timid` to be true",
        ),
        ("Prelude.aacs:14", &[], 1, "nothing is played from that line"),
        ("Prelude.aacs:15", &[], 1, "the file ends at line 14"),
        ("Other.aacs:1", &[], 1, "the game has no such file; it has `Prelude.aacs`"),
        ("Prelude.aacs:12", &["--seed=4"], 1, "leave out `--seed`"),
        ("Prelude.aacs", &[], 2, "give a file and a line"),
        ("Prelude.aacs:8", &["--replay", "a.save"], 2, "give only one"),
    ];
    for (place, flags, status, message) in failures {
        let played = run_from(GAME, place, flags);
        assert!(
            played.status == status && played.stderr.contains(message) && played.stdout.is_empty(),
            "{played:?}"
        );
    }
}
