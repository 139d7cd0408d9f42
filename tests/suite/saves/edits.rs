//! A save of one version of a game, loaded into the next.

use super::{answers, recorded, replayed};
use crate::launch::both_ways;

const FRAMES: &str = r#"Frame:["Y"]< DT:[-|"yes"]; >; Frame:["N"]< DT:[-|"no"]; >;"#;
const YES_OR_NO: &str = r#"BC:["Yes"|"No"|-|-|"Y"|"N"|-|-];"#;

/// The transcript without its prompts and echoes, and what was said of the save.
fn after_edit(before: &str, input: &str, after: &str, more_input: &str) -> (String, String) {
    let played = replayed(after, &recorded(before, input).0, more_input, &[]);
    let speech = played.stdout.lines().filter(|line| !line.starts_with(['?', ' ', '>']));
    (Vec::from_iter(speech).join(" "), played.stderr)
}

/// One question for each word, each asked in the way that `ask` writes it.
fn questions(words: &str, ask: fn(&str) -> String) -> String {
    let shared = format!(r#"Frame:["Ask"]< {YES_OR_NO} >; Frame:["Say"]< DT:[-|#(q)]; {YES_OR_NO} >;"#);
    words.split(' ').map(ask).fold(format!("{FRAMES}{shared}"), |script, question| script + "\n" + &question)
}

const WAYS_TO_ASK: [fn(&str) -> String; 4] = [
    |word| format!(r#"DT:[-|"{word}"]; {YES_OR_NO}"#),
    |word| format!(r#"DT:[-|"{word}"]; PlayFrame:["Ask"];"#),
    |word| format!(r#"Set #(q) = "{word}"; PlayFrame:["Say"];"#),
    |word| format!(r#"Frame:["{0}"]< DT:[-|"{word}"]; {YES_OR_NO} >; PlayFrame:["{0}"];"#, &word[..1]),
];

#[test]
fn questions_with_the_same_options_keep_their_own_answers() {
    for (way, ask) in WAYS_TO_ASK.into_iter().enumerate() {
        for (words, input, expected) in [
            ("cake tea milk", "No\n", "cake no tea yes milk no"),
            ("tea cake milk", "Yes\n", "tea yes cake yes milk no"),
            ("milk tea", "", "milk no tea yes"),
            ("milk", "", "milk no"),
            ("teas milks", "", "teas yes milks no"),
        ] {
            let (speech, _) =
                after_edit(&questions("tea milk", ask), "Yes\nNo\n", &questions(words, ask), input);
            assert_eq!(speech, expected, "way {way}");
        }
    }
}

#[test]
fn questions_that_end_with_the_same_words_keep_their_own_answers() {
    let ask = |word: &str| format!(r#"DT:[-|"{word}"]; DT:[-|"well"]; {YES_OR_NO}"#);
    for (words, input, expected) in [
        ("milk tea", "", "milk well no tea well yes"),
        ("milk", "", "milk well no"),
        ("cake tea milk", "No\n", "cake well no tea well yes milk well no"),
    ] {
        assert_eq!(
            after_edit(&questions("tea milk", ask), "Yes\nNo\n", &questions(words, ask), input).0,
            expected
        );
    }
    let other = questions("guilty", ask).replace(
        &format!("\"well\"]; {YES_OR_NO}"),
        r#""well"]; BC:["Yes"|"No"|-|-|"A"|"A"|-|-]; Frame:["A"]<DT:[-|"a"];>;"#,
    );
    assert_eq!(after_edit(&questions("tea", ask), "Yes\n", &other, "").0, "guilty well");
}

#[test]
fn the_answer_to_a_question_that_is_gone_does_not_go_to_a_later_new_one() {
    for ask in WAYS_TO_ASK {
        assert_eq!(
            after_edit(&questions("tea milk", ask), "Yes\nNo\n", &questions("milk cake", ask), "").0,
            "milk no cake"
        );
    }
}

#[test]
fn a_statement_is_followed_when_all_are_reworded_a_little_and_others_come_and_go() {
    let testimony = |said: &[&str]| {
        let statements = said.iter().map(|said| format!(r#"S1:<DT:[-|"{said}"];DT:[-|"({said})"];>"#));
        format!(r#"{FRAMES} CE:["T"]< {} >; CE:["T"];"#, String::from_iter(statements))
    };
    let before = testimony(&["I left", "I slept", "I woke"]);
    assert!(
        after_edit(&before, "Next\nNext\n", &testimony(&["Hello", "I left!", "I slept!", "I woke!"]), "")
            .0
            .ends_with("I woke!")
    );
    assert!(
        !after_edit(&before, "Next\nPress\n", &testimony(&["I left", "I woke up", "I ate"]), "")
            .0
            .contains('(')
    );
}

#[test]
fn an_option_is_followed_through_new_labels_a_new_order_and_new_frame_names() {
    let before = format!(r#"{FRAMES} DT:[-|"tea"]; {YES_OR_NO}"#);
    for after in [
        before.replace(YES_OR_NO, r#"BC:["Never"|"Maybe"|"Gladly"|-|"N"|"M"|"Y"|-]; Frame:["M"]<>;"#),
        before.replace("\"Y\"", "\"Agree\"").replace("\"N\"", "\"Refuse\""),
    ] {
        assert_eq!(after_edit(&before, "Yes\n", &after, ""), ("tea yes".to_owned(), String::new()));
    }
}

#[test]
fn a_missing_option_stops_the_save_and_says_where_and_why() {
    let game = |first: &str| format!("{FRAMES}\nBC:[{first}];\nBC:[\"Last\"|-|-|-|\"N\"|-|-|-];");
    let before = game(r#""Jam"|"Honey"|"Oil"|-|"Y"|"Y"|"N"|-"#);
    let (speech, said) =
        after_edit(&before, "Jam\nLast\n", &game(r#""Honey"|"Oil"|-|-|"Y"|"N"|-|-"#), "Oil\n");
    assert_eq!(speech, "no");
    assert!(said.contains(r#"answer 1, "Jam", is not an option at "Choose" (script.aacs:2)"#), "{said}");
}

/// A statement for each letter. The one called `c` gives way to the Key.
fn testimony(letters: &str, start: &str) -> String {
    let statements = letters.chars().enumerate().map(|(index, letter)| {
        let pick = if letter == 'c' { r#"PE:["Key"|1|"Y"|"N"];"# } else { "" };
        format!("S{}:<DT:[-|\"{letter}\"];DT:[-|\"press-{letter}\"];{pick}>\n", index + 1)
    });
    let others = r#"SCO:<DT:[-|"round"];> SEV:<DT:[-|"miss"];>"#;
    format!(r#"{FRAMES} CE:["T"]< {} {others} >; {start} CE:["T"];"#, String::from_iter(statements))
}

#[test]
fn a_testimony_is_moved_through_to_the_same_statement() {
    for (input, letters, expected) in [
        ("Next\nNext\nPresent\nKey\n", "xabc", "x a b c yes"),
        ("Next\nNext\nPresent\nKey\n", "bc", "b c yes"),
        ("Next\nNext\nPresent\nKey\n", "cab", "c a b a c yes"),
        ("Next\nPress\nBack\n", "axbyc", "a x b press-b y c y b"),
        ("Next\nNext\nNext\nPress\n", "xabcy", "x a b c y round x a press-a b"),
        ("Next\n", "axyb", "a x y b"),
        ("", "xab", "x a"),
    ] {
        let (speech, _) = after_edit(&testimony("abc", ""), input, &testimony(letters, ""), "");
        assert_eq!(speech, expected, "{input:?} in {letters}");
    }
}

#[test]
fn a_statement_that_is_now_hidden_is_passed_unless_something_was_done_there() {
    let (before, after) = (testimony("abc", ""), testimony("abc", r#"HideStatement:["T"|1];"#));
    assert!(after_edit(&before, "Next\nNext\nPresent\nKey\n", &after, "").0.ends_with("c yes"));
    let (speech, said) = after_edit(&before, "Next\nPress\n", &after, "");
    assert!(!speech.contains("press") && said.contains("a statement that is hidden"), "{speech}: {said}");
}

#[test]
fn topics_and_points_are_followed_and_one_that_is_gone_is_passed_over() {
    let room = |topics: &[&str], x: i32| {
        let topics = topics.iter().map(|topic| topic.split_once('=').unwrap());
        let topics = topics
            .map(|(label, said)| format!(r#"Topic:{{"{label}"|DT:[-|"{said}"]|DT:[-|"again"]|false}};"#));
        let point = format!(r#"Point:{{{x}|9|5|DT:[-|"clue"]|DT:[-|"again"]}};"#);
        format!(
            r#"Investigation:["R"]< Talking:< {} > Examining:< {point} > >; INV:["R"];"#,
            String::from_iter(topics)
        )
    };
    let input = "Talk\nA\nTalk\nB\nExamine\n11,9\nTalk\nC\n";
    let after = room(&["New=new", "See=c", "A=a!"], 90);
    let (speech, said) = after_edit(&room(&["A=a", "B=b", "C=c"], 10), input, &after, "");
    assert_eq!(speech, "a! clue c");
    assert!(said.contains("no longer asks for 1 answer"), "{said}");
}

#[test]
fn draws_that_were_seen_stay_whatever_is_drawn_before_them() {
    let draw = |variable: &str, word: &str| {
        format!(r#"RNG:["{variable}"|1|1000000]; DT:[-|"{word}=#({variable})"];"#)
    };
    let (first, last) = (draw("x", "first"), draw("x", "last"));
    let before = format!("{FRAMES} {first} {YES_OR_NO} {last} {YES_OR_NO}");
    let (seen, _) = after_edit(&before, "Yes\n", &before, "");
    for added in [draw("y", "new"), draw("x", "new"), r#"RNG:["word"|40]; DT:[-|"new=#(word)"];"#.to_owned()]
    {
        let after =
            before.replace(&first, &format!("{added} {first}")).replace(&last, &format!("{added} {last}"));
        let (speech, _) = after_edit(&before, "Yes\n", &after, "");
        assert_eq!(
            Vec::from_iter(speech.split(' ').filter(|word| !word.starts_with("new="))).join(" "),
            seen
        );
    }
}

#[test]
fn a_loop_of_draws_replays_exactly_and_keeps_the_save_small() {
    let draws = r#"Loop For 3000: #(i) ( RNG:["a"|1|9]; RNG:["b"|1|9]; Set #(sum) = #(sum) * 3 + #(a) - #(b); ); DT:[-|#(sum)];"#;
    let script = format!(
        r#"{FRAMES} Set #(sum) = 0; Frame:["Go"]< {draws} {YES_OR_NO} >; PlayFrame:["Go"|"Go"|"Go"];"#
    );
    let (save, transcript) = recorded(&script, "Yes\nNo\n");
    assert!(save.len() < 20_000);
    assert_eq!(replayed(&script, &save, "", &[]).stdout, transcript);
}

#[test]
fn the_rest_of_a_save_stays_in_its_file_while_new_questions_are_asked() {
    let ask = WAYS_TO_ASK[0];
    let (save, _) = recorded(&questions("tea milk", ask), "Yes\nNo\n");
    both_ways(&questions("cake jam tea milk", ask), |game| {
        game.folder.write("my.save", &save);
        let resume = ["--replay", "my.save", "--record", "my.save"];
        assert!(game.play(&resume, "No\n").stderr.contains("The save has no answer for \"Choose\""));
        assert_eq!(answers(&game.read("my.save")), ["No", "Yes", "No"]);
        assert_eq!(game.play(&resume, "Yes\n").status, 0);
        assert_eq!(answers(&game.read("my.save")), ["No", "Yes", "Yes", "No"]);
        assert!(!game.path("my.save.old").exists());
    });
}
