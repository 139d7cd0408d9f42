//! Checks the scripts in `tests/messages`. Each follows a line `== CODE:LINE …` with all the findings
//! that it must give. Their wording is kept in snapshots: review a change with `cargo insta review`.

use super::{check, summary};
use crate::support::{Folder, repository_text};

/// What is printed for the scripts of a file.
fn printed(name: &str) -> String {
    let text = repository_text(&format!("tests/messages/{name}.txt"));
    let mut printed = String::new();
    for case in format!("\n{}", text.trim_end()).split("\n==").skip(1) {
        let (expected, source) = case.split_once('\n').unwrap();
        let folder = Folder::with(&[("script.aacs", format!("{source}\n"))]);
        assert_eq!(summary(&check(&folder, "script.aacs")), expected.trim(), "in\n{source}");
        printed += &folder.aacsc(&["check", "script.aacs"]).stderr;
    }
    printed
}

macro_rules! snapshots {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ snapshot_path => "../../messages", prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(printed(stringify!($name)));
            });
        }
    )*};
}

snapshots!(instructions, expressions, blocks, names);

#[test]
fn correct_scripts_give_no_findings() {
    assert_eq!(printed("correct"), "");
}
