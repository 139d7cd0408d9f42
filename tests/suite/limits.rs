//! Each limit of `docs/limits.md`: what is within it works, and what is past it is refused in words.

use crate::messages::{findings, summary};
use crate::support::{Folder, Script};
#[cfg(unix)]
use crate::support::{Outcome, run};

/// Runs `aacsc` under a limit of the shell's `ulimit`.
#[cfg(unix)]
pub fn under(limit: &str, folder: &Folder, arguments: &[&str]) -> Outcome {
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(folder.path()).args([
        "-c",
        &format!("ulimit {limit} && exec \"$@\""),
        "sh",
        env!("CARGO_BIN_EXE_aacsc"),
    ]);
    run(shell.args(arguments), "")
}

/// Builds `0.aacs` within 4 GB, and expects an error that holds `complaint`.
#[cfg(unix)]
#[track_caller]
fn assert_refused(folder: &Folder, complaint: &str) {
    let outcome = under("-v 4000000", folder, &["0.aacs", "-o", "game"]);
    assert!(outcome.status == 1 && outcome.stderr.contains(complaint), "{:.500}", outcome.stderr);
    assert_eq!(outcome.stderr.matches("error[").count(), 1);
    assert!(!folder.path().join("game").exists());
}

/// Files `0.aacs` to `LAST.aacs`, each of which includes the next one `times` times.
fn includes(last: usize, times: usize, innermost: &str) -> Folder {
    let folder = Folder::new();
    for level in 0..last {
        folder.write(&format!("{level}.aacs"), format!("@Include '{}.aacs'\n", level + 1).repeat(times));
    }
    folder.write(&format!("{last}.aacs"), innermost);
    folder
}

#[test]
#[cfg(unix)]
fn includes_that_double_at_each_level_are_refused_without_being_expanded() {
    assert_refused(&includes(100, 2, ""), "the limit is 64 MiB");
    assert_refused(&includes(12, 2, &"LC;".repeat(1_000)), "the limit is 15000000 instructions");
}

#[test]
#[cfg(unix)]
fn includes_among_parts_have_the_same_limits() {
    for (folder, complaint) in
        [(includes(100, 2, ""), "the limit is 64 MiB"), (includes(600, 1, ""), "500 levels")]
    {
        folder.write("0.aacs", "CE:[1]< @Include '1.aacs' >;");
        assert_refused(&folder, complaint);
    }
}

#[test]
#[cfg(unix)]
fn an_endless_file_and_speech_that_expands_count_as_too_large() {
    assert_refused(
        &includes(0, 0, &format!("DT:[-|\"{}\"];", "#<1000>".repeat(70_000))),
        "the limit is 64 MiB",
    );
    let outcome = under("-v 4000000", &Folder::new(), &["check", "/dev/zero"]);
    assert!(outcome.status == 1 && outcome.stderr.contains("/dev/zero"), "{outcome:?}");
}

#[test]
#[cfg(unix)]
fn the_settings_have_a_limit_of_their_own() {
    let settings = format!("evidence = [{}]", "1,".repeat(5 << 20));
    assert_refused(&Folder::with(&[("0.aacs", ""), ("case.toml", &settings)]), "the limit is 8 MiB");
}

#[test]
fn blocks_and_includes_nest_500_deep_and_no_more() {
    let nested = |depth| format!("{}DT:[-|\"deep\"];{}", "If True (\n".repeat(depth), ");".repeat(depth));
    assert_eq!(Script::new(nested(500)).play().stdout, "deep\n");
    assert_eq!(summary(&findings(nested(100_000))), "too-deep:501");

    assert_eq!(includes(300, 1, &nested(200)).aacsc(&["run", "0.aacs"]).stdout, "deep\n");
    for folder in [includes(300, 1, &nested(201)), includes(600, 1, "")] {
        assert!(folder.aacsc(&["check", "0.aacs"]).stderr.starts_with("error[too-deep]"));
    }
}

#[test]
fn brackets_in_skipped_text_have_no_limit() {
    let source = format!(
        "DT:[-|\"one\"];\nSet #(a) = {}1{};\nDT:[-|\"two\"];",
        "(".repeat(100_000),
        ")".repeat(100_000)
    );
    assert_eq!(summary(&findings(&source)), "parentheses:2");
    assert_eq!(Script::new(source).play().stdout, "one\ntwo\n");
}

#[test]
fn an_expression_may_have_100_000_operands() {
    let sum =
        |operands: usize| format!("Set #(a) = 1; Set #(b) = #(a){}; DT:[-|#(b)];", "+1".repeat(operands - 1));
    assert_eq!(Script::new(sum(100_000)).play().stdout, "100000\n");
    assert_eq!(summary(&findings(sum(1_000_001))), "too-large:1");
}

#[test]
fn a_string_that_outgrows_its_limit_stops_the_game_at_its_line() {
    let growths = ["Loop While True ( Set #(s) = #(s) + #(s); );", "GenerateRandom:[\"s\"|2147483647];"];
    for growth in growths {
        let outcome = Script::new(format!("Set #(s) = \"x\"; DT:[-|#(s)];\n{growth}")).play();
        assert_eq!((&*outcome.stdout, outcome.status), ("x\n", 1));
        assert!(
            outcome.stderr.contains("the limit is 512 MiB") && outcome.stderr.contains("script.aacs:2"),
            "{outcome:?}"
        );
    }
}

#[test]
fn endless_nesting_of_plays_stops_the_game_at_its_line() {
    let outcome = Script::new("PlayFrame:[1];\nFrame:[1]< PlayFrame:[1]; Break; >;").play();
    assert_eq!(outcome.status, 1);
    assert!(
        outcome.stderr.contains("depth of 250000") && outcome.stderr.contains("script.aacs:2"),
        "{outcome:?}"
    );
}

#[test]
fn an_answer_that_is_too_long_is_turned_down_and_the_next_is_read() {
    let script = Script::new("BC:[\"Go\"|-|-|-|1]; Frame:[1]< DT:[-|\"Gone\"]; >;");
    let outcome = script.input("1".repeat(2 << 20) + "\n1\n").play();
    assert!(
        outcome.stdout.ends_with("> Go\nGone\n") && outcome.stderr.contains("the limit is 1 MiB"),
        "{outcome:?}"
    );
}

#[test]
fn only_200_findings_are_shown_and_an_error_is_always_among_them() {
    let folder = Folder::with(&[("a.aacs", "Oops;\n".repeat(1_000) + "@Include 'gone.aacs'")]);
    let outcome = folder.aacsc(&["check", "a.aacs", "--format=json"]);
    assert_eq!((outcome.stdout.lines().count(), outcome.status), (200, 1));
    assert!(outcome.stdout.lines().last().unwrap().contains("missing-include"));
    assert!(outcome.stderr.starts_with("801 more findings not shown"), "{}", outcome.stderr);
}

#[test]
fn a_finding_on_a_huge_line_is_short() {
    let folder = Folder::with(&[("a.aacs", "Break; ".repeat(10_000) + "Oops; Break;")]);
    let printed = folder.aacsc(&["check", "a.aacs"]).stderr;
    assert!(
        printed.len() < 500 && printed.contains("a.aacs:1:70001") && printed.contains("`Oops; Break;`"),
        "{printed}"
    );
}
