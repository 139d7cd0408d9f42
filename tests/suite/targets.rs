//! Which system a build is for. `windows` plays the programs for Windows.

use std::fs;

use object::{BinaryFormat, Object};

use crate::support::{Folder, Outcome};
use crate::tools::{WINDOWS_TARGET, has_all, has_target};

fn build(arguments: &[&str], output: &str) -> (Outcome, Option<Vec<u8>>) {
    let folder = Folder::with(&[("case.aacs", r#"DT:[-|"Hello"];"#)]);
    (folder.aacsc(&[&["case.aacs"], arguments].concat()), fs::read(folder.path().join(output)).ok())
}

fn format_of(bytes: Option<Vec<u8>>) -> BinaryFormat {
    object::File::parse(&*bytes.expect("there is an output")).unwrap().format()
}

#[test]
fn the_target_is_given_or_else_implied_by_the_name() {
    let needs = [(has_target("windows"), WINDOWS_TARGET), (has_target("linux"), "the Linux target")];
    if !has_all("the tests of targets", &needs) {
        return;
    }
    for (arguments, output, format) in [
        (&["--target", "windows"][..], "case.exe", BinaryFormat::Pe),
        (&["--target", "windows", "-o", "game"], "game", BinaryFormat::Pe),
        (&["--target", "windows", "--emit", "obj"], "case.o", BinaryFormat::Coff),
        (&["-o", "game.EXE"], "game.EXE", BinaryFormat::Pe),
        (&["--target", "linux"], "case", BinaryFormat::Elf),
        (&["--target", "linux", "-o", "game.exe"], "game.exe", BinaryFormat::Elf),
    ] {
        let (outcome, bytes) = build(arguments, output);
        assert_eq!((&*outcome.stderr, format_of(bytes)), ("", format), "{arguments:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_exe_that_cannot_be_for_windows_is_for_this_system_unless_windows_was_asked_for() {
    let mut obstacles = vec![(&["--linker", "cc"][..], "`--linker cc` links only")];
    if !has_target("windows") {
        obstacles.push((&[], "`rustup target add x86_64-pc-windows-gnu`"));
    }
    for (options, reason) in obstacles {
        let (implied, bytes) = build(&[options, &["-o", "game.exe"]].concat(), "game.exe");
        assert!(implied.stderr.starts_with("warning: ") && implied.stderr.contains(reason), "{implied:?}");
        assert_eq!((implied.status, format_of(bytes)), (0, BinaryFormat::Elf));

        let (asked, bytes) = build(&[options, &["--target", "windows"]].concat(), "case.exe");
        assert!(asked.status == 1 && asked.stderr.contains(reason) && bytes.is_none(), "{asked:?}");
    }
}

#[test]
fn a_windows_program_needs_only_windows_and_is_the_same_at_each_build() {
    if !has_all("the tests of Windows programs", &[(has_target("windows"), WINDOWS_TARGET)]) {
        return;
    }
    let [first, second] = [(); 2].map(|()| build(&["-o", "game.exe"], "game.exe").1.unwrap());
    assert!(first == second);
    let imports = object::File::parse(&*first).unwrap().imports().unwrap();
    assert!(!imports.is_empty());
    let own =
        ["advapi32", "api-ms-win-", "bcryptprimitives", "kernel32", "msvcrt", "ntdll", "user", "ws2_32"];
    for library in imports.iter().map(|import| String::from_utf8_lossy(import.library()).to_lowercase()) {
        assert!(own.iter().any(|name| library.starts_with(name)), "{library}");
    }
}
