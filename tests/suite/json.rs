//! `--json`. The sample in `docs/json.md` pins the usual events.

use serde_json::{Value, json};

use crate::launch::both_ways;
use crate::support::{Script, in_repository, repository_text};

fn parsed(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

fn events(source: &str, input: &str) -> Vec<Value> {
    parsed(&Script::new(source).input(input).flags(&["--json", "--dump-vars"]).play().stdout)
}

#[test]
fn any_text_stays_one_harmless_line() {
    let text = "\x1b[0m\t\x7f\u{9b}\u{2028}😀\\";
    let output = Script::new(format!(r#"DT:[-|"{text}\Q\NL"];"#)).flags(&["--json"]).play().stdout;
    assert!(!output.contains(|character: char| character.is_control() && character != '\n'));
    assert_eq!(parsed(&output)[0]["text"], format!("{text}\"\n"));
}

#[test]
fn word_by_word_lasts_until_a_speech_without_keep() {
    let events = events(r#"DT:[-|"a\W"]; DT:[-|"b"|-|-|true]; DT:[-|"c"|-|-|true]; DT:[-|"d"];"#, "");
    let styles = events[..4].iter().map(|speech| speech["segments"][0]["word_by_word"] == true);
    assert_eq!(Vec::from_iter(styles), [false, true, true, false]);
}

#[test]
fn segments_carry_every_code() {
    let events = events(r##"Set #(n) = 7; DT:[-|"#{40}a#(n)\W#Blueb#[5]#[6]"];"##, "");
    let segment = |text, color: Option<&str>, wait, word_by_word| json!({"text": text, "color": color, "wait": wait, "speed": 40, "word_by_word": word_by_word});
    assert_eq!(
        events[0]["segments"],
        json!([
            segment("a7", None, 0, false),
            segment("b", Some("blue"), 0, true),
            segment("", None, 11, true)
        ])
    );
    assert_eq!(events[1]["variables"], json!({"n": 7}));
}

#[test]
fn stage_parameters_are_named_and_typed() {
    let events = events(r#"SetChar:["Smug"|-|-|true]; LS:["Hall"|3]; Pause:[50];"#, "");
    assert_eq!(
        events[0]["parameters"],
        json!({"emote": "Smug", "position": "Center", "name": null, "play_pre": true, "wait_for_pre": null})
    );
    assert_eq!(events[1]["parameters"], json!({"args": ["Hall", "3"]}));
    assert_eq!(events[2], json!({"event": "pause", "duration": 50}));
}

#[test]
fn an_error_names_its_place_and_is_followed_by_the_end() {
    let events = events("RP:[\"Ann\"];\nPlayFrame:[\"Gone\"];", "");
    assert_eq!(
        events[0],
        json!({"event": "notice", "kind": "added", "type": "profile", "name": "Ann", "display": "Ann", "description": null})
    );
    assert_eq!((&events[1]["file"], &events[1]["line"]), (&json!("script.aacs"), &json!(2)));
    assert_eq!(events[2], json!({"event": "end", "reason": "error", "status": 1, "variables": {}}));
}

#[test]
fn a_front_end_hears_of_each_prompt_and_refusal_before_it_must_answer() {
    both_ways("SelectSpot:[-];", |game| {
        let mut talk = game.on_pipes(&["--json"]);
        talk.read_to(r#""kind":"point""#);
        talk.say("there");
        talk.read_to(r#""event":"rejected""#);
        talk.say("3,4");
        talk.read_to(r#""label":"3,4","number":null"#);

        let refused = parsed(&game.play(&["--json", "--replay", "missing"], "").stdout);
        assert_eq!((&refused[0]["event"], &refused[1]["status"]), (&json!("error"), &json!(2)));
    });
}

#[test]
fn all_that_the_example_prints_is_documented() {
    let docs = repository_text("docs/json.md");
    let answers = repository_text("tests/example/win.in");
    let played = Script::at(in_repository(crate::example::FOLDER)).input(answers).flags(&["--json"]).play();
    let events = parsed(&played.stdout);
    assert_eq!(events.last().unwrap()["reason"], "finished");
    for event in events {
        let values = ["event", "kind"].into_iter().filter_map(|field| event[field].as_str());
        for word in event.as_object().unwrap().keys().map(String::as_str).chain(values) {
            assert!(docs.contains(&format!("`{word}`")), "{word} in {event}");
        }
    }
}
