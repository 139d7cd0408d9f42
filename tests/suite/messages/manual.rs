//! Keeps `docs/messages.md` true.

use super::{Finding, check};
use crate::support::{Folder, fenced_blocks, repository_text};

/// The findings of a section's example, which for some codes is too large or too odd to print.
fn example(code: &str, section: &str) -> Vec<Finding> {
    let (name, contents): (String, Vec<u8>) = match code {
        "unreadable" => return check(&Folder::new(), "case.aacs"),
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
    let folder = Folder::with(&[("case.aacs", "")]);
    folder.write(&name, contents);
    check(&folder, if name == "case.toml" { "case.aacs" } else { &name })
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
