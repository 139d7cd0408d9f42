//! Findings that take more than one file.

use super::{check, summary};
use crate::support::Folder;

#[test]
fn a_file_that_is_included_twice_is_reported_once_under_its_own_name() {
    let folder = Folder::with(&[
        ("main.aacs", "@Include 'parts/a.aacs'\n@Include 'parts/a.aacs'\nPlayFrame:[1];"),
        ("parts/a.aacs", "Frame:[1]< Break; >;\nOops;"),
    ]);
    let findings = check(&folder, "main.aacs");
    assert_eq!((&*summary(&findings), &*findings[0].file), ("unknown-instruction:2", "parts/a.aacs"));
}

#[test]
fn two_files_that_define_one_id_are_found() {
    let folder = Folder::with(&[
        ("main.aacs", "Frame:[1]< Break; >;\nPlayFrame:[1];\n@Include 'a.aacs'"),
        ("a.aacs", "Frame:[1]< Break; >;"),
    ]);
    assert_eq!(summary(&check(&folder, "main.aacs")), "defined-twice:1");
}

#[test]
fn a_missing_include_is_the_only_finding_about_what_it_would_define() {
    let folder =
        Folder::with(&[("main.aacs", "@Include 'witnes.aacs'\nPlayFrame:[1];"), ("witness.aacs", "")]);
    let findings = check(&folder, "main.aacs");
    assert_eq!(summary(&findings), "missing-include:1");
    assert_eq!(findings[0].help.as_deref(), Some("did you mean `witness.aacs`?"));
}

#[test]
fn chapters_may_share_a_file_that_only_some_of_them_use() {
    let folder = Folder::with(&[
        ("common.aacs", "Frame:[\"Hint\"]< DT:[-|\"#(clue)\"]; PlayFrame:[\"Own\"]; >;"),
        ("1/Prelude.aacs", "@Include '../common.aacs'\nFrame:[\"Intro\"]< UC:[2]; >; PlayFrame:[\"Intro\"];"),
        (
            "2/Prelude.aacs",
            "@Include '../common.aacs'\nSet #(clue) = 1; PlayFrame:[\"Hint\"|\"Intro\"];\nFrame:[\"Intro\"]<>; Frame:[\"Own\"]<>;",
        ),
    ]);
    assert_eq!(summary(&check(&folder, ".")), "");
}

#[test]
fn a_chapter_has_none_of_another_chapters_names() {
    let folder = Folder::with(&[
        ("1/Prelude.aacs", "Set #(clue) = 1; Frame:[1]< DT:[-|#(clue)]; >; PlayFrame:[1];"),
        ("2/Prelude.aacs", "PlayFrame:[1];\nDT:[-|#(clue)];\nUnlockChapter:[3];"),
    ]);
    let findings = check(&folder, ".");
    assert_eq!(summary(&findings), "undefined-id:1 unset-variable:2 out-of-range:3");
    assert!(findings[..2].iter().all(|finding| finding.message.contains("in this chapter")));
}

#[test]
fn an_item_misspelled_in_the_settings_is_found_there() {
    let folder = Folder::with(&[
        ("main.aacs", "RevealRecord:[\"Receipt\"]; PickEvidence:[\"Receipt\"|1];"),
        ("case.toml", "[[evidence]]\nname = \"Reciept\""),
    ]);
    let findings = check(&folder, "main.aacs");
    assert_eq!((&*summary(&findings), &*findings[0].file), ("similar-name:2", "case.toml"));
}

#[test]
fn a_name_in_the_settings_that_only_looks_like_the_scripts_is_found() {
    let folder = Folder::with(&[
        ("main.aacs", "RevealRecord:[\"Key\"]; PickEvidence:[\"Key\"|1];"),
        ("case.toml", "[[evidence]]\nname = \"K\\u2060ey\""),
    ]);
    let findings = check(&folder, "main.aacs");
    assert_eq!((&*summary(&findings), &*findings[0].file), ("similar-name:2", "case.toml"));
    assert!(findings[0].message.ends_with("an invisible character (U+2060) after `K`"), "{findings:?}");
}

#[test]
fn each_chapter_may_keep_to_its_own_normalisation() {
    let script = |id| format!("Frame:[\"{id}\"]< Break; >; PlayFrame:[\"{id}\"];");
    let folder =
        Folder::with(&[("1/Prelude.aacs", script("Caf\u{e9}")), ("2/Prelude.aacs", script("Cafe\u{301}"))]);
    assert_eq!(summary(&check(&folder, ".")), "");
}

#[test]
fn allowing_similar_names_does_not_hide_an_undefined_frame() {
    let folder = Folder::with(&[("a.aacs", "Frame:[\"A\"]< Break; >; PlayFrame:[\"A\"|\"A\u{200b}\"];")]);
    let printed = folder.aacsc(&["check", "--allow", "similar-name", "a.aacs"]).stderr;
    assert!(printed.starts_with("warning[undefined-id]"), "{printed}");
}

#[test]
fn codes_and_blanks_in_the_settings_are_found_unless_players_never_see_them() {
    let settings = "[[evidence]]\nname = '#Red1'\ndisplay = 'Scarf'\n\
        [[evidence]]\nname = 'Key'\ndescription = 'Old.\\NLRusty.'\n\
        [[profiles]]\nname = 'Ida'\ndisplay = ' '";
    let folder = Folder::with(&[("main.aacs", "RevealRecord:[\"#Red1\"];"), ("case.toml", settings)]);
    assert_eq!(summary(&check(&folder, "main.aacs")), "speech-code:5 blank-label:8");
}

#[test]
fn a_mistake_in_included_parts_is_reported_once_in_their_file() {
    for (holder, included, expected) in [
        (
            "CE:[1]< @Include 'a' >; CE:[2]< @Include 'a' >; PlayCrossExam:[2];",
            "S1:< Break; Break; >\nBreak;",
            "misplaced:2",
        ),
        ("CE:[1]< S1:< Break; @Include 'a' > >;", "Break; PickEvidence:[0];\nBreak;", "extra-parameter:2"),
        ("MoodMatrix:[1]< S1:{@Include 'a'} >; PlayMM:[1];", "Break;\nBreak;", "misplaced:2"),
        ("Investigation:[1]< Talking:< @Include 'a' > >; INV:[1];", "\nMove:{1|-|false};", "misplaced:2"),
        ("Investigation:[1]< @Include 'a' >; INV:[1];", "\nTalking:<", "unclosed-bracket:2"),
        ("CE:[1]< @Include 'a' >;", "\n@Include 'gone'", "missing-include:2"),
        ("CE:[1]< @Include 'a' >;", "\nS1:< @Include 'a' >", "include-cycle:2"),
        ("CE:[1]< @Include 'a' >;", "\nSCO:< @Include 'main.aacs' >", "include-cycle:2"),
    ] {
        let play = if holder.starts_with("CE") { "PlayCrossExam:[1];" } else { "" };
        let folder = Folder::with(&[("main.aacs", &*format!("{holder}{play}")), ("a", included)]);
        let findings = check(&folder, "main.aacs");
        assert_eq!((&*summary(&findings), &*findings[0].file), (expected, "a"), "{holder}");
    }
}
