//! How `--stats` counts words, and whose they are.

use serde_json::Value;

use crate::support::Folder;

/// Such as `Wren 2 9`, for each speaker.
fn counts(script: &str) -> String {
    let checked = Folder::with(&[("a.aacs", script)]).aacsc(&["check", "--stats", "--format=json", "a.aacs"]);
    let rows = checked.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let row =
        |row: Value| format!("{} {} {}", row["speaker"].as_str().unwrap_or("-"), row["lines"], row["words"]);
    Vec::from_iter(rows.filter(|row| row.get("words").is_some()).map(row)).join(", ")
}

#[test]
fn punctuation_ends_a_word_unless_it_belongs_to_one() {
    for (speech, words) in [
        ("Wait...what—really?", 3),
        ("Wait…what--no–yes!Go,now", 6),
        ("I don't know the well-known O’Hara.", 6),
        ("At 9:00 a.m., $1,000.50 - gone", 5),
        ("One\\NLtwo#<2>three, sl#[90]owly", 4),
        ("साक्षी ने कहा", 3),
        ("異議あり…OK、ね・え", 7),
        ("... ?!", 0),
    ] {
        assert_eq!(counts(&format!("DT:[-|\"{speech}\"];")), format!("- 1 {words}"), "{speech}");
    }
}

#[test]
fn kept_speech_belongs_to_the_speaker_whom_it_continues() {
    let first = r#"DT:["Marlow"|"I locked it"];"#;
    for (rest, expected) in [
        (r#"DT:[-|" and left."|-|-|true];"#, "Marlow 2 5"),
        (
            r#"Pause:[50]; Shake:[]; DT:[-|"self"|-|-|true]; If True ( DT:["Wren"|" up."|-|-|true]; );"#,
            "Marlow 3 4",
        ),
        (r#"Frame:[1]< DT:[-|"Hm."|-|-|true]; >; DT:[-|" up."|-|-|true];"#, "Marlow 2 4, - 1 1"),
        (r#"RevealRecord:["Key"]; DT:["Wren"|"So."|-|-|true];"#, "Marlow 1 3, Wren 1 1"),
        (r#"DT:[-|"Silence."];"#, "Marlow 1 3, - 1 1"),
    ] {
        assert_eq!(counts(&format!("{first} {rest}")), expected, "{rest}");
    }
}
