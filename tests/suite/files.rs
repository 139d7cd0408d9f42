//! Files as authors save them.

use crate::messages::{check, findings, summary};
use crate::support::{Folder, Script};

const MAIN: &str =
    "-> Café <-\n@Include 'Déjà vu\\témoin.aacs'\nDT:[\"Zoë\"|\"A long\n    line…\"];\nPickEvidence:[0];\n";
const INCLUDED: &str = "DT:[-|\"“Voilà”\"];\n";
const SETTINGS: &str = "[[evidence]]\nname = \"Key\"\ndisplay = \"Clé\"\n";
const TRANSCRIPT: &str = "“Voilà”\nZoë: A longline…\n? Present\n  1) Clé\n> Clé\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// A case whose three files are all saved with `save`.
fn saved(save: impl Fn(&str) -> Vec<u8>) -> Folder {
    let files = [
        ("事件 1/Prelude.aacs", MAIN),
        ("事件 1/déjà vu/Témoin.aacs", INCLUDED),
        ("事件 1/case.toml", SETTINGS),
    ];
    Folder::with(&files.map(|(name, text)| (name, save(text))))
}

fn transcript(folder: &Folder) -> String {
    Script::at(folder.path().join("事件 1")).input("clé\r\n").play().stdout
}

#[test]
fn every_way_of_saving_gives_the_same_game_and_no_finding() {
    let ways: [fn(&str) -> Vec<u8>; 10] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| text.replace(" = ", "\u{a0}=\u{3000}").replace(":[", "\u{a0}:\u{2003}[").into(),
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for (way, save) in ways.into_iter().enumerate() {
        let folder = saved(save);
        assert_eq!(
            (&*transcript(&folder), &*summary(&check(&folder, "事件 1"))),
            (TRANSCRIPT, ""),
            "way {way}"
        );
    }
}

#[test]
fn windows_1252_gives_the_same_game_and_a_warning_for_each_file() {
    let folder = saved(|text| encoding_rs::WINDOWS_1252.encode(text).0.into_owned());
    assert_eq!(transcript(&folder), TRANSCRIPT);
    assert_eq!(summary(&check(&folder, "事件 1")), "encoding:1 encoding:1 encoding:3");
}

#[test]
fn the_settings_may_have_curly_quotes_as_scripts_may() {
    let folder =
        saved(|text| text.replace("\"Key\"", "“Key” # “it's” a key").replace("\"Clé\"", "“Clé\"").into());
    assert_eq!(transcript(&folder), TRANSCRIPT);
}

#[test]
fn what_is_not_a_script_is_named() {
    let files: [(&[u8], &str); 6] = [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "a PNG image"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF\0", "a JPEG image"),
        (b"PK\x03\x04\x14\0\0\0word/document.xml", "a Word document (.docx)"),
        (b"{\\rtf1\\ansi DT:[-|\"Hello.\"];}", "a Rich Text (RTF) document"),
        (b"%PDF-1.7\n", "a PDF document"),
        (b"\x01\x02\0\0\x03\x90\x04\0\0\0\xfe\x05", "a binary file"),
    ];
    for (bytes, kind) in files {
        let found = findings(bytes);
        assert_eq!(
            (&*summary(&found), &*found[0].message),
            ("not-a-script:0", &*format!("`script.aacs` is {kind}, not a script"))
        );

        let folder = Folder::with(&[("main.aacs", &b"\n@Include 'part.aacs'"[..]), ("part.aacs", bytes)]);
        assert_eq!(summary(&check(&folder, "main.aacs")), "not-a-script:2");
    }
}

#[test]
fn an_empty_file_is_an_empty_game() {
    for empty in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b" \r\n"] {
        let played = Script::new(empty).play();
        assert_eq!((&*played.stdout, &*played.stderr, played.status), ("", "", 0));
    }
}

#[test]
fn a_name_that_notepad_gave_a_second_extension_is_suggested() {
    let found = check(&Folder::with(&[("trial.aacs.txt", "")]), "trial.aacs");
    assert_eq!(
        (&*found[0].code, found[0].help.as_deref()),
        ("unreadable", Some("did you mean `trial.aacs.txt`?"))
    );
}

#[test]
fn an_include_is_looked_for_beside_its_file_and_then_beside_the_first_script() {
    let folder = Folder::with(&[
        ("main.aacs", "@Include 'parts/a.aacs'"),
        ("parts/a.aacs", "@Include 'b.aacs' @Include ‘c.aacs’"),
        ("parts/b.aacs", "DT:[-|\"near\"];"),
        ("b.aacs", "DT:[-|\"far\"];"),
        ("c.aacs", "DT:[-|\"entry\"];"),
    ]);
    assert_eq!(Script::at(folder.path().join("main.aacs")).play().stdout, "near\nentry\n");
}

#[test]
#[cfg(target_os = "linux")]
fn an_include_that_two_files_match_in_other_letter_cases_is_an_error() {
    let folder = Folder::with(&[("main.aacs", "@Include 'ab.aacs'"), ("Ab.aacs", ""), ("aB.aacs", "")]);
    let found = check(&folder, "main.aacs");
    assert!(found[0].help.as_ref().unwrap().contains("differ only in letter case"), "{found:?}");
}

#[test]
fn an_include_is_found_however_its_accents_are_stored() {
    let [composed, decomposed] = ["\u{e9}t\u{e9}/\u{304c}.aacs", "e\u{301}te\u{301}/\u{304b}\u{3099}.aacs"];
    for (written, stored) in
        [(composed, decomposed), (decomposed, composed), (&composed.to_uppercase(), decomposed)]
    {
        let folder =
            Folder::with(&[("main.aacs", &*format!("@Include '{written}'")), (stored, "DT:[-|\"Found.\"];")]);
        assert_eq!(Script::at(folder.path().join("main.aacs")).play().stdout, "Found.\n");
    }
}

#[test]
#[cfg(unix)]
fn a_linked_script_finds_its_files_beside_the_link_and_then_beside_its_target() {
    let folder = Folder::with(&[
        ("real/main.aacs", "@Include 'a.aacs' @Include 'b.aacs' @Include 'linked.aacs' PickEvidence:[0];"),
        ("real/a.aacs", "DT:[-|\"beside the target\"];"),
        ("real/b.aacs", "DT:[-|\"hidden\"];"),
        ("real/case.toml", "evidence = [\"Key\"]"),
        ("b.aacs", "DT:[-|\"beside the link\"];"),
        ("parts/part.aacs", "@Include 'c.aacs'"),
        ("parts/c.aacs", "DT:[-|\"beside a linked include\"];"),
    ]);
    std::os::unix::fs::symlink("real/main.aacs", folder.path().join("game.aacs")).unwrap();
    std::os::unix::fs::symlink("../parts/part.aacs", folder.path().join("real/linked.aacs")).unwrap();
    assert_eq!(
        Script::at(folder.path().join("game.aacs")).input("1\n").play().stdout,
        "beside the target\nbeside the link\nbeside a linked include\n? Present\n  1) Key\n> Key\n"
    );
}

#[test]
fn a_file_that_is_ignored_for_its_extension_is_named() {
    for (ignored, cause) in [
        ("case.toml.txt", "Notepad"),
        ("1/Case.TOML.TXT", "Notepad"),
        ("case.toml.toml", "second extension"),
        ("2/Prelude.aacs.txt", "Notepad"),
        ("Chapters/2/Prelude.txt", "Notepad"),
        ("Prelude.aacs.rtf", "plain text"),
    ] {
        let folder =
            Folder::with(&[("1/Prelude.aacs", ""), ("case.txt", ""), ("case.toml.bak", ""), (ignored, "")]);
        let found = check(&folder, ".");
        assert_eq!(summary(&found), "ignored-file:0");
        assert!(
            found[0].message.replace('\\', "/").contains(ignored)
                && found[0].help.as_ref().unwrap().contains(cause),
            "{found:?}"
        );
    }
    assert_eq!(
        summary(&check(&Folder::with(&[("Prelude.aacs.txt", "")]), ".")),
        "unreadable:0 ignored-file:0"
    );
}
