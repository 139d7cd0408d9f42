//! Names, invisible marks and includes, in forms that a file under `tests/cases` would not show well.

use crate::support::{Folder, Script};

const INVISIBLE_MARKS: &str = "\u{ad}\u{61c}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{202a}\u{202c}\u{202e}\u{2060}\u{2066}\u{2069}\u{feff}";

#[test]
fn invisible_marks_separate_tokens_and_are_kept_in_strings() {
    for (file, template) in [
        ("a.aacs", "~1: Set~#(n)~=~7~;~\n@Include~'b'~\nDT:[-|\"lost];~\n~Break~;DT~:[-|\"~#(n)\"~];~"),
        ("a.hlk", "var~n~as~number\n~\n~n~=~7~\ndebug~\"~\"~&~n"),
        ("a.aeav", "~n~=~7~s~=~\"~\"~s~=~$$~(~n~)~out~s~"),
    ] {
        let folder = Folder::with(&[("b", "")]);
        let script = folder.write(file, template.replace('~', INVISIBLE_MARKS));
        let played = Script::at(script).flags(&["--json"]).play().stdout;
        let said = played.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let last = said.rev().find_map(|event| event["text"].as_str().map(str::to_owned));
        assert_eq!(last, Some(format!("{INVISIBLE_MARKS}7")), "{file}: {played}");
    }
}

#[test]
fn names_take_every_kind_of_combining_mark() {
    // Marks that take no space, that take space and that enclose; then what has always been a letter or digit.
    for name in ["साक्षी", "ชื่อ", "cafe\u{301}", "தமிழ்", "ဒေါ်", "葛\u{e0100}", "a\u{20dd}", "x²", "Ⓐ"]
    {
        let source = format!(
            "Set #({name}) = 7; DT:[{name}|\"#({name})\"];
             Set #(line) = \"#(\" + \"{name})\"; DT:[-|#(line)];"
        );
        assert_eq!(Script::new(source).play().stdout, format!("{name}: 7\n7\n"));
    }
}

#[test]
fn a_shared_sequence_takes_its_parts_from_each_chapter() {
    let prelude = "@Include '../shared.aacs'\nUnlockChapter:[2];";
    let folder = Folder::with(&[
        ("shared.aacs", "CE:[1]< @Include 'own.aacs' >; PlayCrossExam:[1];"),
        ("1/Prelude.aacs", prelude),
        ("1/own.aacs", "S1:< DT:[-|\"first\"]; FinishCrossExam; >"),
        ("2/Prelude.aacs", prelude),
        ("2/own.aacs", "S1:< DT:[-|\"second\"]; FinishCrossExam; >"),
    ]);
    let played = Script::at(folder.path()).input("1\nPress\n2\nPress\n").play().stdout;
    let said = played.lines().filter(|line| ["first", "second"].contains(line));
    assert_eq!(Vec::from_iter(said), ["first", "second"], "{played}");
}
