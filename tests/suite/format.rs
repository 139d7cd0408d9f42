//! `aacsc fmt`. Its two properties are also checked on token soup, beside the tree's own.

use std::fs;

use encoding_rs::{SHIFT_JIS, WINDOWS_1251};

use crate::random::{self, Dice};
use crate::support::{Folder, Script, check_all, fenced_blocks, in_repository, repository_text};

fn formatted(source: impl AsRef<[u8]>) -> Vec<u8> {
    let folder = Folder::with(&[("a.aacs", source)]);
    let outcome = folder.aacsc(&["fmt", "a.aacs"]);
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    assert_eq!(folder.aacsc(&["fmt", "--check", "a.aacs"]).status, 0, "a second run would change it");
    fs::read(folder.path().join("a.aacs")).unwrap()
}

fn assert_formats(source: &str, expected: &str) {
    assert_eq!(String::from_utf8(formatted(source)).unwrap(), expected);
}

#[test]
fn the_manual_shows_the_style() {
    let page = repository_text("docs/editors.md");
    let samples =
        Vec::from_iter(fenced_blocks(&page).into_iter().filter(|(language, _)| *language == "aacs"));
    assert_formats(samples[0].1, samples[1].1);
}

#[test]
fn the_example_is_formatted() {
    let outcome = Folder::new().aacsc(&["fmt", "--check", in_repository("examples").to_str().unwrap()]);
    assert_eq!((outcome.status, &*outcome.stdout), (0, ""));
}

#[test]
fn comments_strings_and_skipped_text_are_kept() {
    assert_formats(
        "  -> a\n      b <-\n\n\n\nBreak ;   -> c  <- Break;",
        "-> a\n      b <-\n\nBreak; -> c  <-\nBreak;\n",
    );
    assert_formats("DT:[ - |\"a  \n\t b\" ];", "DT:[-|\"a  \n\t b\"];\n");
    assert_formats(
        "If True(\nwhat   is\n this;\nBreak;);",
        "If True (\n    what   is\n this;\n    Break;\n);\n",
    );
    assert_formats(
        "DT:[-|\"open];\n  Break;\n-> never closed  ",
        "DT:[-|\"open];\nBreak;\n-> never closed  ",
    );
    assert_formats("1:Break;\n2:   Set #(a)=- 1;", "1: Break;\n2: Set #(a) = -1;\n");
    assert_formats("BC:[\"a\"|-|-|-|\n\"A\"|-|-|-\n  ];", "BC:[\"a\"|-|-|-|\n    \"A\"|-|-|-\n];\n");
    assert_formats(
        "S1:<Break;DT:[-|\"a\"];>\nSEV:<Break;>",
        "S1:<\n    Break;\n    DT:[-|\"a\"];\n>\nSEV:< Break; >\n",
    );
    assert_formats(" \n", "");
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let [before, after] =
        ["  DT:[-|\"WORDS\"] ;Set #(a)=1;\n\n\nBreak;", "DT:[-|\"WORDS\"];\nSet #(a) = 1;\n\nBreak;\n"];
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(unit));
    type Saver<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let savers: [(&str, Saver); 8] = [
        ("é😀", &|text| text.replace('\n', "\r\n").into()),
        ("é", &|text| text.replace('\n', "\r").into()),
        ("é", &|text| format!("\u{feff}{text}").into()),
        ("é😀", &|text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("é", &|text| utf16(text, u16::to_be_bytes)),
        ("異議あり！その証言はムジュンしています。表", &|text| {
            SHIFT_JIS.encode(text).0.into()
        }),
        ("Протестую, ваша честь! Свидетель говорит неправду.", &|text| WINDOWS_1251.encode(text).0.into()),
        ("déjà vu, là ?", &|text| {
            text.bytes().map(|byte| if byte == b'?' { 0x85 } else { byte }).collect()
        }),
    ];
    for (words, save) in savers {
        assert_eq!(
            formatted(save(&before.replace("WORDS", words))),
            save(&after.replace("WORDS", words)),
            "{words}"
        );
    }
    assert_eq!(formatted(" Break;\r\n Break;\n Break;"), b"Break;\r\nBreak;\nBreak;\n");
}

#[test]
fn check_lists_files_and_a_bad_one_stops_no_other() {
    let folder = Folder::with(&[
        ("a.aacs", "Break ;"),
        ("b/c.AACS", "Break;\n"),
        (".old/d.aacs", " "),
        ("e.hlk", " "),
    ]);
    let checked = folder.aacsc(&["fmt", "--check", "a.aacs", "b"]);
    assert_eq!((checked.status, &*checked.stdout), (1, "a.aacs\n"));
    assert_eq!(fs::read(folder.path().join("a.aacs")).unwrap(), b"Break ;");
    let outcome = folder.aacsc(&["fmt", "gone.aacs", "e.hlk", "."]);
    assert!(
        outcome.status == 1 && outcome.stderr.contains("`gone.aacs`") && outcome.stderr.contains("`e.hlk`"),
        "{outcome:?}"
    );
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(["a.aacs", ".old/d.aacs", "e.hlk"].map(read), ["Break;\n", " ", " "]);
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_through_its_link_and_with_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let (real, link) = (folder.write("real.aacs", "Break ;".repeat(1000)), folder.path().join("link.aacs"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -f 1; exec \"$0\" fmt \"$1\"", env!("CARGO_BIN_EXE_aacsc")]).arg(&link);
    assert_eq!(crate::support::run(&mut shell, "").status, 1);
    assert_eq!(fs::read_to_string(&real).unwrap(), "Break ;".repeat(1000));
    assert_eq!(folder.aacsc(&["fmt", "link.aacs"]).status, 0);
    assert_eq!(fs::read_to_string(&real).unwrap(), "Break;\n".repeat(1000));
    assert!(link.is_symlink() && fs::read_dir(folder.path()).unwrap().count() == 2);
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn random_games_with_mistakes_compile_to_the_same_program_afterwards() {
    check_all(&Vec::from_iter(0..random::count_of(60)), 3, |&seed| {
        let (source, input) = random::game(seed);
        let (mut letters, mut dice) = (Vec::from_iter(source.chars()), Dice::new(seed));
        let is_whole = seed % 10 == 0;
        for _ in 0..if is_whole { 0 } else { 4 } {
            let place = dice.below(letters.len());
            letters[place] = dice.pick(&[' ', '\n', ';', '"', '<', '>', '(', ')', ']', '|', '-']);
        }
        let before = String::from_iter(letters);
        let after = formatted(&before);
        // A mistake may make a loop endless, so those games are compared without being played.
        let behaviour = |source: &[u8]| match is_whole {
            true => Script::new(source).input(&input).flags(&["--stage", "--dump-vars"]).play().stdout,
            false => Folder::with(&[("a.aacs", source)]).aacsc(&["a.aacs", "-O0", "--emit", "ir"]).stdout,
        };
        let (expected, actual) = (behaviour(before.as_bytes()), behaviour(&after));
        crate::support::first_difference(&expected, &actual)
            .map_or(Ok(()), |difference| Err(format!("seed {seed}: {difference}")))
    });
}
