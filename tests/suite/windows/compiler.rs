//! `aacsc.exe`, and the games that it builds.

use std::path::PathBuf;
use std::{env, fs};

use super::{check_cases, check_random_programs, has_wine, in_folder, wine};
use crate::support::{Folder, run};
use crate::tools::has_all;

fn compiler() -> Option<PathBuf> {
    let path = env::var_os("AACS_WINDOWS_COMPILER").map(|path| fs::canonicalize(path).unwrap());
    let needs = [(path.is_some(), "its path in AACS_WINDOWS_COMPILER (.ci/release builds it)")];
    if has_all("the tests of aacsc.exe", &needs) && has_wine() { path } else { None }
}

#[test]
fn cases() {
    if let Some(compiler) = compiler() {
        check_cases(|| wine(&compiler));
    }
}

#[test]
fn random_programs() {
    if let Some(compiler) = compiler() {
        check_random_programs(|| wine(&compiler));
    }
}

#[test]
fn paths_may_have_backslashes_and_any_script_and_the_default_target_is_windows() {
    let Some(compiler) = compiler() else { return };
    let folder = Folder::with(&[
        ("Дела/逆転 1/Prelude.aacs", "@Include 'Parts\\été.aacs'\r\n"),
        ("Дела/逆転 1/Parts/été.aacs", "DT:[-|\"Oui\"];\r\nPlayFrame:[\"Gone\"];\r\n"),
    ]);
    let build = run(&mut in_folder(&folder, &compiler, &[r".\Дела\逆転 1\"]), "");
    assert!(build.status == 0 && build.stderr.contains("été.aacs:2"), "{build:?}");
    let interpreter = in_folder(&folder, &compiler, &["run", r"Дела\逆転 1"]);
    for mut command in [in_folder(&folder, "逆転 1.exe", &[]), interpreter] {
        let played = run(&mut command, "");
        assert!(played.stdout == "Oui\n" && played.stderr.contains("Parts/été.aacs:2"), "{played:?}");
    }
}

#[test]
fn the_deepest_nesting_fits_on_its_stack() {
    let Some(compiler) = compiler() else { return };
    let nested = format!("{}DT:[-|\"deep\"];{}", "If True (\n".repeat(500), ");".repeat(500));
    let folder = Folder::with(&[("case.aacs", nested)]);
    assert_eq!(run(&mut in_folder(&folder, compiler, &["case.aacs"]), "").status, 0);
    assert_eq!(run(&mut in_folder(&folder, "case.exe", &[]), "").stdout, "deep\n");
}
