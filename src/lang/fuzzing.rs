//! The way in for the fuzzers in `fuzz/`. No other build has it.

use std::path::Path;

use super::{Goal, aacs, aeav, hlkit};
use crate::diagnostic::Findings;
use crate::source::{FileId, Sources};

pub fn aacs(bytes: &[u8]) {
    compile(bytes, aacs::compile_alone);
}

pub fn hlkit(bytes: &[u8]) {
    compile(bytes, hlkit::compile);
}

pub fn aeav(bytes: &[u8]) {
    compile(bytes, aeav::compile);
}

/// Decodes, checks and lowers a file, and renders its findings. There is a program unless there is an error.
fn compile<P>(bytes: &[u8], front_end: fn(FileId, Goal, &Sources, &mut Findings) -> Option<P>) {
    let (mut sources, mut findings) = (Sources::default(), Findings::allowing(&[]));
    let Ok(added) = sources.add(Path::new("script"), bytes.to_vec()) else { return };
    let product = front_end(added.file, Goal::Program, &sources, &mut findings);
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
