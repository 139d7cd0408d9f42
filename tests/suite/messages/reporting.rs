//! How findings are printed, silenced and counted.

use super::{Finding, findings};
use crate::support::Folder;

const WARNING_AND_ADVICE: &str = "Brake;\nRemoveCharacter;\n";

#[test]
fn json_has_every_field() {
    let expected = Finding {
        file: "script.aacs".into(),
        line: Some(2),
        column: Some(3),
        severity: "warning".into(),
        code: "unknown-instruction".into(),
        message: "there is no instruction `Braek`, so it is skipped".into(),
        help: Some("did you mean `Break`?".into()),
    };
    assert_eq!(findings("Break;\r  Braek;"), [expected]);
}

#[test]
fn building_running_and_checking_report_the_same() {
    let folder = Folder::with(&[("a.aacs", WARNING_AND_ADVICE)]);
    let checked = folder.aacsc(&["check", "a.aacs"]);
    assert!(
        checked.stderr.starts_with("warning[unknown-instruction]")
            && checked.stderr.contains("\nadvice[obsolete]")
    );
    assert_eq!(folder.aacsc(&["a.aacs"]), checked);
    assert_eq!(folder.aacsc(&["run", "a.aacs"]), checked);
    assert_eq!(
        folder.aacsc(&["a.aacs", "--format=json"]),
        folder.aacsc(&["check", "a.aacs", "--format=json"])
    );
}

#[test]
fn denied_warnings_stop_the_build_unless_they_are_allowed() {
    let folder = Folder::with(&[("a.aacs", WARNING_AND_ADVICE)]);
    for command in [&["check"][..], &["run"], &[]] {
        assert_eq!(folder.aacsc(&[command, &["a.aacs", "--deny-warnings"]].concat()).status, 1);
    }
    assert!(!folder.path().join("a").exists());

    let advised = folder.aacsc(&["check", "a.aacs", "--deny-warnings", "--allow", "unknown-instruction"]);
    assert!(advised.status == 0 && advised.stderr.starts_with("advice"), "{advised:?}");
    let silent = folder.aacsc(&["check", "a.aacs", "--allow", "unknown-instruction,obsolete"]);
    assert_eq!((silent.status, &*silent.stderr), (0, ""));
}

#[test]
fn only_a_known_warning_or_advice_can_be_allowed() {
    let folder = Folder::with(&[("a.aacs", "")]);
    for (code, complaint) in
        [("never-plaid", "did you mean `never-played`?"), ("too-deep", "cannot be silenced")]
    {
        let outcome = folder.aacsc(&["check", "a.aacs", "--allow", code]);
        assert!(outcome.status == 2 && outcome.stderr.contains(complaint), "{outcome:?}");
    }
}

#[test]
fn the_mark_is_under_the_mistake_after_tabs_wide_characters_and_emoji() {
    let source = "\tDT:[\"異議\"|\"😀é\"]; Oops;";
    assert_eq!(findings(source)[0].column, Some(18));

    let printed = Folder::with(&[("a.aacs", source)]).aacsc(&["check", "a.aacs"]).stderr;
    let lines = Vec::from_iter(printed.lines());
    assert_eq!(lines[1], " --> a.aacs:1:18");
    let width_before =
        |line: &str, mark| unicode_width::UnicodeWidthStr::width(line.split_once(mark).unwrap().0);
    assert_eq!(width_before(lines[4], "^^^^"), width_before(lines[3], "Oops"));
}

#[test]
#[cfg_attr(windows, ignore = "Windows allows no such name of a file")]
fn a_script_cannot_send_commands_to_the_terminal() {
    let source = "PlayFrame:[\"\x1b[2J\u{9b}\u{202e}\"]; \x07\x1b]0;title\u{9d};\nDT:[\"\x1b[2J\"|\"x\"]";
    let folder = Folder::with(&[("\x1b[1m.aacs", format!("DT:[\"\x1b[2J\"|\"x\"]; {source}"))]);
    let outcome = folder.aacsc(&["check", "--stats", "\x1b[1m.aacs"]);
    let printed = outcome.stdout + &outcome.stderr;
    assert!(printed.contains("undefined-id") && printed.contains("Total"), "{printed}");
    assert!(
        !printed.contains(
            |character: char| character.is_control() && character != '\n' || character == '\u{202e}'
        )
    );
}

#[test]
fn statistics_count_lines_and_words_by_speaker() {
    let source = r##"Set #(n) = 2;
        DT:["Ida"|"I saw #Red#(n) boats#White ... and\NLleft."];
        Frame:[1]< DT:["Ida"|"Truly."]; DT:["判事"|"異議あり!"]; >; PlayFrame:[1|1];
        DT:[-|"Night falls."]; DT:[""|#(n)];"##;
    let folder = Folder::with(&[("a.aacs", source)]);
    let table = "\
Speaker       Lines  Words
Ida               2      7
判事              1      4
(no speaker)      2      3
Total             5     14
";
    assert_eq!(folder.aacsc(&["check", "--stats", "a.aacs"]).stdout, table);
    let json = folder.aacsc(&["check", "--stats", "--format=json", "a.aacs"]).stdout;
    assert_eq!(json.lines().last(), Some(r#"{"speaker":null,"lines":2,"words":3}"#));
}
