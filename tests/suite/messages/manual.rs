//! Keeps `docs/messages.md` true.

use super::{Finding, check};
use crate::support::{Folder, fenced_blocks, repository_text};

/// The findings of a section's example, which for some codes is too large or too odd to print.
fn example(code: &str, section: &str) -> Vec<Finding> {
    let (name, contents): (String, Vec<u8>) = match code {
        "unreadable" => return check(&Folder::new(), "case.aacs"),
        "ignored-file" => ("case.toml.txt".into(), Vec::new()),
        "broken-asset" => ("Assets/Popups/Objection.gif".into(), Vec::new()),
        "mistyped-asset" => ("Assets/Popups/Objection.png".into(), b"GIF89a\x01\0\x01\0\0\0\0".into()),
        "huge-asset" => ("Assets/Popups/Objection.gif".into(), b"GIF89a\x50\xc3\x01\0\0\0\0".into()),
        "unused-asset" => ("Assets/Music/Trial.mp3".into(), [&b"ID3"[..], &[0; 64]].concat()),
        "unportable-sound" => ("Assets/Music/Trial.ogg".into(), [&b"OggS"[..], &[0; 64]].concat()),
        "missing-asset" => ("Assets/Music/Trial.mp3".into(), [&b"ID3"[..], &[0; 64]].concat()),
        "translation" => ("Translations/fr.po".into(), fenced_blocks(section)[1].1.into()),
        "not-a-script" => ("case.aacs".into(), b"{\\rtf1 DT:[-|\"Hello.\"];}".into()),
        "encoding" => ("case.aacs".into(), b"DT:[-|\"Caf\xe9\"];".into()),
        "too-large" => ("case.aacs".into(), vec![b' '; 65 << 20]),
        "too-deep" => ("case.aacs".into(), "If True (".repeat(501).into()),
        "too-many-mistakes" => ("case.aacs".into(), "?;".repeat(100_001).into()),
        _ => {
            let (language, source) = fenced_blocks(section)[0];
            (format!("case.{language}"), source.into())
        }
    };
    let script = section.split_once("```aacs\n").and_then(|(_, rest)| rest.split("```").next());
    let folder = Folder::with(&[("case.aacs", script.unwrap_or_default())]);
    folder.write(&name, contents);
    check(&folder, if name.ends_with(".hlk") || name.ends_with(".aeav") { &name } else { "case.aacs" })
}

#[test]
fn each_code_has_an_example_that_gives_the_message_below_it() {
    let page = repository_text("docs/messages.md");
    let mut documented = Vec::new();
    for section in page.split("\n### ").skip(1) {
        let code = section.lines().next().unwrap();
        let shown = section.lines().find_map(|line| line.strip_prefix("> ")).unwrap();
        let [finding] = &example(code, section)[..] else { panic!("{code} should give one finding") };
        assert_eq!(
            (&*finding.code, format!("{}: {}", finding.severity, finding.message)),
            (code, shown.to_owned())
        );
        documented.push(code);
    }
    let source = repository_text("src/diagnostic/codes.rs");
    let mut codes = Vec::from_iter(source.split_once("\ncodes! {").unwrap().1.split('"').skip(1).step_by(2));
    codes.sort_unstable();
    documented.sort_unstable();
    assert_eq!(documented, codes);
}

#[test]
fn the_first_sample_is_what_is_printed() {
    let page = repository_text("docs/messages.md");
    let blocks = Vec::from_iter(fenced_blocks(&page).into_iter().map(|(_, text)| text));
    let folder = Folder::with(&[("case.aacs", blocks[0])]);
    assert_eq!(folder.aacsc(&["check", "case.aacs"]).stderr.trim_end(), blocks[1].trim_end());
    assert_eq!(folder.aacsc(&["check", "--format=json", "case.aacs"]).stdout, blocks[2]);
}
