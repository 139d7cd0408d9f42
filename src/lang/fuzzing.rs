//! Entry points for the fuzzers in `fuzz/`. No other build has them.

use std::path::Path;

use super::{Analysis, Goal, Language, analyse};
use crate::source::Overlay;

pub fn aacs(bytes: &[u8]) {
    compile(bytes, Language::Aacs);
}

pub fn hlkit(bytes: &[u8]) {
    compile(bytes, Language::Hlkit);
}

pub fn aeav(bytes: &[u8]) {
    compile(bytes, Language::Aeav);
}

/// Decodes, checks and lowers a file, and renders its findings. There is a program unless there is an error.
fn compile(bytes: &[u8], language: Language) {
    let path = Path::new("script");
    let Analysis { sources, findings, product } =
        analyse(&Overlay::default().with(path, bytes), path, Some(language), Goal::Program, &[]);
    assert_eq!(product.is_none(), findings.has_errors());
    for finding in findings.shown() {
        assert!(!finding.to_json(&sources).contains('\n'));
        assert!(
            !finding
                .render(&sources, false)
                .contains(|character: char| character.is_control() && character != '\n')
        );
    }
}
