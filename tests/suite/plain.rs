//! The plain player's flags, input and output.

use aacs_core::instructions::{INSTRUCTIONS, Kind, Parameter, ParameterType};

use crate::launch::both_ways;
use crate::support::Script;

const CHOICE: &str = r#"
    Frame:["Said"]< DT:[-|"done"]; >;
    ButtonChoice:["Été"|"Winter"|-|-|"Said"|"Said"|-|-];
"#;
const ENDLESS: &str = r#"Loop While True ( DT:["Echo"|"again"]; );"#;

#[test]
fn stage_shows_each_instruction_on_one_line() {
    let source = r#"DT:["A"|"one"]; Break; LL:["Hall"]; LC:[-|-|-|"Juno"]; DT:["A"|"two"|-|-|true];"#;
    assert_eq!(Script::new(source).play().stdout, "A: onetwo\n");
    assert_eq!(
        Script::new(source).flags(&["--stage"]).play().stdout,
        "A: one\n[Break]\n[LoadLocation name=\"Hall\" x=0 y=0]\n\
         [LoadCharacter position=\"Center\" x=0 y=0 name=\"Juno\"]\nA: two\n"
    );
}

#[test]
fn answers_may_come_from_windows_tools_and_lack_the_last_line_break() {
    both_ways(CHOICE, |game| {
        for input in ["\u{feff}1\r\n", " éTÉ \r\n", "1"] {
            let played = game.play(&[], input);
            assert!(played.stdout.ends_with("> Été\ndone\n"), "{input:?}: {played:?}");
        }
    });
}

#[test]
fn answers_may_be_utf16_or_windows_1252_and_end_with_cr() {
    both_ways(&CHOICE.repeat(3), |game| {
        let expected = game.play(&[], "Été\n2\nÉté\n");
        assert_eq!((expected.status, expected.stdout.matches("> Été").count()), (0, 2));
        for line_break in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = ["Été", "2", "Été", ""].join(line_break);
            let mut forms =
                vec![text.clone().into_bytes(), text.chars().map(|letter| letter as u8).collect()];
            for text in [format!("\u{feff}{text}"), text] {
                forms.extend(
                    [u16::to_le_bytes, u16::to_be_bytes]
                        .map(|order| text.encode_utf16().flat_map(order).collect()),
                );
            }
            forms.iter().for_each(|input| assert_eq!(game.play(&[], input), expected, "{input:?}"));
        }
    });
}

#[test]
fn a_no_break_space_in_an_answer_is_a_space() {
    let played = Script::new(CHOICE.replace("Winter", "Late winter")).input("late\u{a0}winter\n").play();
    assert!(played.stdout.ends_with("> Late winter\ndone\n"), "{played:?}");
}

#[test]
fn a_conversation_waits_for_no_byte_after_a_line_break() {
    let conversations: [[&[u8]; 3]; 3] = [
        [b"1\r", b"\n2\r", b"1\r"],
        [b"1\0\r\0", b"\n\x002\0\n\0", b"1\0\r\0"],
        [b"\xfe\xff\x001\0\n", b"\x002\0\r\0", b"\n\x001\0\n"],
    ];
    both_ways(&CHOICE.repeat(4), |game| {
        for answers in conversations {
            let mut talk = game.on_pipes(&[]);
            for (answer, echo) in answers.into_iter().zip(["> Été", "> Winter", "> Été"]) {
                talk.send(answer);
                talk.read_to(echo);
            }
        }
    });
}

#[test]
fn a_line_that_is_no_answer_gets_a_harmless_hint() {
    both_ways(CHOICE, |game| {
        let input = [&b"\x1b[2J\xff\n"[..], &vec![b'x'; 3 << 20], b"\n2\n"].concat();
        let played = game.play(&[], input);
        assert!(played.stdout.ends_with("  2) Winter\n> Winter\ndone\n"));
        assert_eq!(
            played.stderr,
            "\"␛[2Jÿ\" is not an option. Type a number from 1 to 2 or an option's label.\n\
             That answer is too long: the limit is 1 MiB.\n"
        );
    });
}

#[test]
fn a_prompt_is_flushed_before_its_answer_is_awaited() {
    both_ways(&format!("{CHOICE} {ENDLESS}"), |game| {
        let mut talk = game.on_pipes(&[]);
        talk.read_to("2) Winter");
        talk.say("2");
        talk.read_to("again");
        assert_eq!(talk.hang_up(), (Some(0), String::new()));
    });
}

#[test]
fn variables_are_dumped_after_an_error_too() {
    let source = "Set #(b) = \"x\x1b\"; Set #(B) = True; Set #(a) = -1;\nPlayFrame:[#(b)];";
    let played = Script::new(source).flags(&["--dump-vars"]).play();
    assert_eq!((&*played.stdout, played.status), ("B = true\na = -1\nb = \"x\x1b\"\n", 1));
    assert!(played.stderr.contains("script.aacs:2: error: there is no frame \"x␛\""), "{}", played.stderr);
}

#[test]
fn bad_usage_plays_nothing() {
    both_ways(CHOICE, |game| {
        let wrong: [&[&str]; 5] =
            [&["--sed"], &["--seed"], &["--seed", "-1"], &["--plain", "--json"], &["--record", "--fast"]];
        for flags in wrong {
            let played = game.play(flags, "1\n");
            assert_eq!((&*played.stdout, played.status), ("", 2), "{flags:?}");
            assert!(played.stderr.contains(flags[0]), "{}", played.stderr);
        }
        let help = game.play(&["--help"], "");
        assert!(help.status == 0 && help.stdout.contains("--replay"), "{help:?}");
    });
}

#[test]
fn without_a_seed_each_play_differs() {
    both_ways(r##"RNG:["Word"|30]; DT:[-|"#(Word)"];"##, |game| {
        assert_ne!(game.play(&[], "").stdout, game.play(&[], "").stdout);
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for source in [ENDLESS, r#"DT:[-|"short"];"#] {
        both_ways(source, |game| {
            let full = std::fs::File::create("/dev/full").unwrap();
            let ended = game.command(&[]).stdout(full).output().unwrap();
            assert_eq!(ended.status.code(), Some(1));
            assert!(String::from_utf8_lossy(&ended.stderr).contains("cannot write the output: No space"));
        });
    }
}

#[test]
fn every_instruction_plays_under_each_of_its_names() {
    let mut source = String::from(
        r#"Frame:[1]< >; CE:[1]< >; MoodMatrix:[1]< >; Investigation:[1]< SecondEntrance:< FinINV:[1]; > >;"#,
    );
    let mut shown = Vec::new();
    // `GameOver` comes last, since nothing plays after it.
    for instruction in INSTRUCTIONS.iter().filter(|instruction| instruction.name != "GameOver") {
        let value = |parameter: &Parameter| match parameter.ty {
            ParameterType::Text => "\"1\"",
            ParameterType::Number => "1",
            ParameterType::Boolean => "False",
        };
        let arguments = Vec::from_iter(instruction.parameters.iter().map(value)).join("|");
        for name in instruction.aliases.iter().chain([&instruction.name]) {
            source += &format!("\n{name}:[{arguments}];").replace(":[]", "");
            shown.extend(
                (instruction.kind == Kind::Stage || instruction.name == "Break").then_some(instruction.name),
            );
        }
    }
    let played = Script::new(source + "GameOver;").flags(&["--stage"]).input("1\n".repeat(6)).play();
    let bracketed = played.stdout.lines().filter_map(|line| line.strip_prefix('[')?.split([' ', ']']).next());
    let is_instruction = |word: &&str| INSTRUCTIONS.iter().any(|instruction| instruction.name == *word);
    assert_eq!(Vec::from_iter(bracketed.filter(is_instruction)), shown);
    assert!(played.stdout.ends_with("[Game over]\n") && played.status == 0, "{played:?}");
}
