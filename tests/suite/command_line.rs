//! Building: its stages, its linkers, and the file that it writes.

use std::fs;
use std::process::Command;

use crate::support::{Folder, aacsc, program_name, run};

const HELLO: &str = "Set #(n) = 1 + 2;\nDT:[\"Ida\"|\"Hello #(n)\"];\n";

fn hello() -> Folder {
    Folder::with(&[("hello.aacs", HELLO)])
}

fn played(folder: &Folder, name: &str) -> String {
    run(&mut Command::new(folder.path().join(program_name(name))), "").stdout
}

fn names_in(folder: &Folder) -> Vec<String> {
    let mut names = Vec::from_iter(
        fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()),
    );
    names.sort();
    names
}

#[test]
fn the_program_is_named_after_its_script_or_folder() {
    let folder = Folder::with(&[
        ("cases/My case.v2.aacs", HELLO),
        ("cases/trial/Prelude.aacs", HELLO),
        ("here/Prelude.aacs", HELLO),
    ]);
    for (input, output) in [
        ("cases/My case.v2.aacs", "My case.v2"),
        ("cases/trial/", "trial"),
        ("here", if cfg!(windows) { "here" } else { "here/here" }),
    ] {
        assert_eq!(folder.aacsc(&[input]).status, 0);
        assert_eq!(played(&folder, output), "Ida: Hello 3\n");
    }
}

#[test]
fn each_stage_can_be_shown() {
    let folder = hello();
    for (stage, part) in [("ast", "Set #(n) (1 + 2)"), ("ir", "main"), ("clif", "block0")] {
        let outcome = folder.aacsc(&["hello.aacs", "--emit", stage]);
        assert!(outcome.status == 0 && outcome.stdout.contains(part), "{outcome:?}");
    }
    assert_eq!(folder.aacsc(&["hello.aacs", "--emit", "obj"]).status, 0);
    assert_eq!(names_in(&folder), ["hello.aacs", "hello.o"]);
}

#[test]
#[cfg_attr(target_env = "msvc", ignore = "it needs a compiler like GCC")]
fn the_c_compiler_can_link_instead() {
    let folder = hello();
    assert_eq!(folder.aacsc(&["hello.aacs", "--linker", "cc"]).stderr, "");
    assert_eq!(played(&folder, "hello"), "Ida: Hello 3\n");

    let without = run(
        aacsc().current_dir(folder.path()).args(["hello.aacs", "--linker", "cc"]).env("CC", "no-such-cc"),
        "",
    );
    assert!(without.status == 1 && without.stderr.contains("`no-such-cc`"), "{without:?}");
    assert_eq!(played(&folder, "hello"), "Ida: Hello 3\n");
}

#[test]
#[cfg(unix)]
fn the_c_compiler_may_come_with_flags_and_with_spaces_in_its_path() {
    use std::os::unix::fs::PermissionsExt;

    let folder = hello();
    folder.write("my tools/cc", "#!/bin/sh\nprintf %s \"$1\" > first\nexec cc \"$@\"\n");
    fs::set_permissions(folder.path().join("my tools/cc"), fs::Permissions::from_mode(0o755)).unwrap();
    let link = |command| {
        run(aacsc().current_dir(folder.path()).args(["hello.aacs", "--linker", "cc"]).env("CC", command), "")
    };
    for (command, first) in [(" 'my tools/cc'  -DA=\"b c\" -O2", "-DA=b c"), ("my tools/cc", "script.o")] {
        assert_eq!(link(command).stderr, "");
        assert!(fs::read_to_string(folder.path().join("first")).unwrap().ends_with(first), "{command}");
        assert_eq!(played(&folder, "hello"), "Ida: Hello 3\n");
    }
    let unclosed = link("cc \"-O2");
    assert!(unclosed.status == 1 && unclosed.stderr.contains("never closed"), "{unclosed:?}");
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn with_nothing_on_the_path_it_makes_a_small_static_program() {
    use object::read::elf::{ElfFile64, ProgramHeader};

    let folder = hello();
    assert_eq!(run(aacsc().current_dir(folder.path()).env_clear().arg("hello.aacs"), "").stderr, "");
    assert_eq!(run(Command::new(folder.path().join("hello")).env_clear(), "").stdout, "Ida: Hello 3\n");
    let bytes = fs::read(folder.path().join("hello")).unwrap();
    assert!(bytes.len() < 3_000_000, "{} bytes", bytes.len());
    let program = ElfFile64::<object::LittleEndian>::parse(&*bytes).unwrap();
    assert!(
        program
            .elf_program_headers()
            .iter()
            .all(|header| header.p_type(program.endian()) != object::elf::PT_INTERP)
    );
}

#[test]
fn the_same_script_gives_the_same_bytes_wherever_it_is() {
    let example = crate::support::in_repository("examples/burden-of-proof");
    let copy = Folder::new();
    for path in crate::example::files_under(&example) {
        let name = path.strip_prefix(&example).unwrap().display();
        copy.write(&format!("copy/{name}"), fs::read(&path).unwrap());
    }
    assert_eq!(copy.aacsc(&["copy", "-o", "first"]).status, 0);
    assert_eq!(copy.aacsc(&[example.to_str().unwrap(), "-o", "second"]).status, 0);
    assert!(fs::read(copy.path().join("first")).unwrap() == fs::read(copy.path().join("second")).unwrap());
}

#[test]
fn no_source_is_ever_overwritten() {
    let files =
        [("script", "@Include 'part.txt'"), ("part.txt", HELLO), ("case.toml", ""), ("other.aacs", HELLO)];
    let folder = Folder::with(&files);
    #[cfg(unix)]
    std::os::unix::fs::symlink("part.txt", folder.path().join("link")).unwrap();
    let outputs =
        ["script", "./part.txt", "case.toml", "other.aacs"].into_iter().chain(cfg!(unix).then_some("link"));
    let attempts = outputs.map(|output| folder.aacsc(&["script", "-o", output]));
    for outcome in attempts.chain(cfg!(unix).then(|| folder.aacsc(&["script"]))) {
        assert!(outcome.status == 1 && outcome.stderr.contains("it is a source file"), "{outcome:?}");
    }
    for (name, text) in files {
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
}

#[test]
fn an_output_that_cannot_be_written_is_named_with_the_reason() {
    let folder = Folder::with(&[("hello.aacs", HELLO), ("games/old", "")]);
    let mut outputs = vec![("games", "it is a folder"), ("nowhere/hello", "its folder does not exist")];
    if cfg!(target_os = "linux") {
        outputs.push(("/dev/full", "no space left"));
    }
    for (output, reason) in outputs {
        let outcome = folder.aacsc(&["hello.aacs", "-o", output]);
        assert!(
            outcome.status == 1 && outcome.stderr.contains(&format!("`{output}`: {reason}")),
            "{outcome:?}"
        );
    }
    assert_eq!(names_in(&folder), ["games", "hello.aacs"]);
}

#[test]
#[cfg(unix)]
fn a_write_that_runs_out_of_room_keeps_the_old_program() {
    let folder = Folder::with(&[("hello.aacs", HELLO), ("hello", "old")]);
    let outcome = crate::limits::under("-f 100", &folder, &["hello.aacs"]);
    assert!(outcome.status == 1 && outcome.stderr.contains("cannot write `hello`"), "{outcome:?}");
    assert_eq!(names_in(&folder), ["hello", "hello.aacs"]);
    assert_eq!(fs::read(folder.path().join("hello")).unwrap(), b"old");
}

#[test]
fn a_reader_that_has_gone_away_is_no_failure() {
    let folder = Folder::with(&[("a.aacs", "Oops;\n".repeat(300))]);
    for arguments in [
        &["check", "a.aacs"][..],
        &["check", "a.aacs", "--format=json"],
        &["a.aacs", "--emit=ast"],
        &["--help"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = aacsc();
        command.current_dir(folder.path()).args(arguments).stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(0), "{arguments:?}");
    }
}

#[test]
fn a_run_time_error_names_the_file_and_line() {
    let folder = Folder::with(&[
        ("main.aacs", "@Include 'parts/a.aacs'"),
        ("parts/a.aacs", "DT:[-|\"One\"];\n\nPlayFrame:[\"Gone\"];"),
    ]);
    let outcome = crate::support::Script::at(folder.path().join("main.aacs")).play();
    assert_eq!((&*outcome.stdout, outcome.status), ("One\n", 1));
    assert!(outcome.stderr.contains("parts/a.aacs:3") && outcome.stderr.contains("\"Gone\""), "{outcome:?}");
}

#[test]
fn bad_usage_ends_with_status_2() {
    let folder = hello();
    let usages: [&[&str]; 5] = [
        &[],
        &["check"],
        &["hello.aacs", "--emit", "exe"],
        &["hello.aacs", "--fast"],
        &["run", "hello.aacs", "--seed", "x"],
    ];
    for arguments in usages {
        let outcome = folder.aacsc(arguments);
        assert!(
            outcome.status == 2 && outcome.stdout.is_empty() && !outcome.stderr.is_empty(),
            "{arguments:?}: {outcome:?}"
        );
    }
}

#[test]
fn a_word_that_is_no_command_gets_a_hint() {
    for (word, hint) in [("chek", "did you mean `aacsc check`?"), ("build", "`aacsc FILE` builds it")] {
        let outcome = hello().aacsc(&[word, "hello.aacs"]);
        assert!(outcome.status == 2 && outcome.stderr.contains(hint), "{outcome:?}");
    }
}

#[test]
fn every_option_is_documented() {
    let page = fs::read_to_string(crate::support::in_repository("docs/command-line.md")).unwrap();
    for command in [&["--help"][..], &["check", "--help"]] {
        let help = Folder::new().aacsc(command).stdout;
        let options = Vec::from_iter(help.split_whitespace().filter(|word| word.starts_with("--")));
        assert!(options.len() > 5, "{help}");
        options.iter().for_each(|option| assert!(page.contains(&format!("`{option}")), "{option}"));
    }
}

#[test]
fn a_folder_named_like_a_newer_command_still_builds() {
    let folder = Folder::with(&[("translate/Prelude.aacs", "Break;")]);
    assert_eq!(folder.aacsc(&["translate", "-o", "game"]).status, 0);
    assert_eq!(folder.aacsc(&["fmt", "-o", "game"]).status, 2);
}
