//! What holds for any input. The seed is fixed; `PROPTEST_CASES` asks for more cases.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::{findings, summary};
use crate::support::{Folder, Script};

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

const TOKENS: &str = r##"Set If Else Loop While For Frame:["F"] CE:[1] MoodMatrix:[1] Investigation:[1] S1: SCO: Talking:
    Topic: DT PlayFrame Break #(a) #( # @Include " “ ” "x" "#red" 1 -1 2.5 12: True Null + - * / < > = != >= && ( ) [ ] { }
    : ; ; ; | -> <- é 異 \ var as number if ( then endif for to next debug new loop ;loop out $$"##;

/// Bytes, or tokens in any order, which reach further into a parser.
fn noise() -> impl Strategy<Value = Vec<u8>> {
    let token = (select(Vec::from_iter(TOKENS.split_whitespace())), select(&["", " ", " ", "\n"]));
    let soup = prop::collection::vec(token, 0..40);
    let soup = soup.prop_map(|tokens| {
        String::from_iter(tokens.iter().flat_map(|&(token, gap)| [token, gap])).into_bytes()
    });
    prop_oneof![1 => prop::collection::vec(any::<u8>(), 0..100), 4 => soup]
}

const WELL_FORMED: [&str; 7] = [
    r#"DT:["Ida"|"n is #(n)"];"#,
    "Set #(n) = #(n) * 2 + 1;",
    r#"If #(n) > 3 ( DT:[-|"large"]; ); Else ( DT:[-|"small"]; );"#,
    r#"Loop For 2: #(i) ( DT:[-|"round #(i)"]; );"#,
    r#"Frame:["G"]< DT:[-|"in a frame"]; >; PlayFrame:["G"];"#,
    r#"RevealRecord:["Ticket"];"#,
    "Damage:[1];",
];

/// Each is skipped, and takes nothing after it along.
const SKIPPED: [&str; 11] = [
    r#"DisplayTxt:[-|"lost"];"#,
    r#"DT:[-|"lost"] DT:[-|"lost"];"#,
    r#"DT:[-|"lost];"#,
    r#"DT:[-|"lost";"#,
    r#"DT:["lost"];"#,
    r#"Damage:["lost"];"#,
    "Set #(n) = (1 + 2) * 3;",
    "Set #(n) = 1 +;",
    r#"If #(n) >= 0 ( Set #(n) = 9; DT:[-|"lost"]; ); Else ( DT:[-|"lost"]; );"#,
    r#"Break; Else ( DT:[-|"lost"]; );"#,
    r#"a note without marks DT:[-|"lost"];"#,
];

fn instructions() -> impl Strategy<Value = String> {
    prop::collection::vec(select(&WELL_FORMED), 0..5).prop_map(|lines| lines.join("\n"))
}

fn transcript(source: &str) -> String {
    let outcome = Folder::with(&[("a.aacs", source)]).aacsc(&["run", "a.aacs", "--dump-vars"]);
    assert_eq!(outcome.status, 0, "{source}\n{}", outcome.stderr);
    outcome.stdout
}

const CORRECT: &str = r#"Set #(tries) = 0;
Frame:["Ask"]<
    Set #(tries) = #(tries) + 1;
    If #(tries) = 2 (
        DT:["Ida"|"Again?"];
    );
    Else ( Pause:[#(tries)]; );
    ButtonChoice:["Yes"|"No"|-|-|"Yes"|"Ask"|-|-];
>;
Frame:["Yes"]< RevealStatement:["Alibi"|1]; PlayCrossExam:["Alibi"]; >;
CrossExamination:["Alibi"]<
    S1:< DT:["Ida"|"I slept."]; PlayInvestigation:["Pier"]; >
    S2:< DT:["Ida"|"All night."]; Break; PickEvidence:["Ticket"|1|"Ask"|-]; >
>;
Investigation:["Pier"]<
    Talking:<
        Topic:{"Boats"|DT:["Ida"|"None."]|FinishAllInvestigation|false};
    >
>;
PlayFrame:["Ask"];
"#;

#[test]
fn leaving_out_any_one_mark_gives_at_most_one_finding() {
    assert_eq!(summary(&findings(CORRECT)), "");
    let marks =
        Vec::from_iter(CORRECT.match_indices([';', '"', ']', ')', '}', '>', '|', '=']).map(|(at, _)| at));
    crate::support::check_all(&marks, usize::MAX, |&at| {
        let found = findings(format!("{}{}", &CORRECT[..at], &CORRECT[at + 1..]));
        let line = CORRECT[..at].lines().last().unwrap_or_default();
        if found.len() <= 1 { Ok(()) } else { Err(format!("after `{line}`: {found:#?}")) }
    });
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn any_bytes_give_a_program_or_an_error(bytes in noise(), name in select(&["a.aacs", "a.aacs", "a.hlk", "a.aeav"])) {
        let outcome = Folder::with(&[(name, bytes)]).aacsc(&[name, "--emit", "ir"]);
        let has_error = outcome.stderr.lines().any(|line| line.starts_with("error["));
        prop_assert_eq!((outcome.status, outcome.stdout.is_empty()), (i32::from(has_error), has_error), "{}", outcome.stderr);
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn no_text_changes_how_the_instructions_before_it_run(before in instructions(), noise in noise()) {
        // The first `Break` keeps an `Else` in the noise from joining the last `If`.
        let before = format!("Set #(n) = 1;\n{before}\nBreak;\nDT:[-|\"end\"];\n");
        let noise = String::from_utf8_lossy(&noise).replace(['@', '\0'], "").replace("While", "");
        let noisy = Folder::with(&[("a.aacs", format!("{before}{noise}"))]).aacsc(&["run", "a.aacs"]);
        let alone = Folder::with(&[("a.aacs", before)]).aacsc(&["run", "a.aacs"]);
        prop_assert!(alone.stdout.ends_with("end\n") && noisy.stdout.starts_with(&alone.stdout), "{:?}", noisy);
    }
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn a_skipped_instruction_is_as_if_it_were_not_there(
        before in instructions(),
        mistake in select(&SKIPPED),
        after in instructions(),
        holder in any::<Index>(),
    ) {
        let (open, close) = holder.get(&[("", ""), ("If True (", ");"), ("PlayFrame:[1]; Frame:[1]<", ">;")]);
        let script = |middle: &str| format!("Set #(n) = 1;\n{open}\n{before}\n{middle}\n{after}\n{close}\n");
        let played = Script::new(script(mistake)).flags(&["--dump-vars"]).play();
        prop_assert_eq!(played.stdout, transcript(&script("")));
    }
}
