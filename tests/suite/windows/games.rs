//! Games that were built on Linux, on pipes.

use std::fs;

use object::read::pe::PeFile64;
use object::{LittleEndian as LE, pe};

use super::{as_on_linux, built, check_cases, check_random_programs, has_wine, in_folder};
use crate::launch::Conversation;
use crate::support::{Script, aacsc, in_repository, repository_text, run};

const TEA: &str = r#"
    Frame:["Tea"]< BC:["Milk"|"Lemon"|-|-|"End"|"End"|-|-]; >;
    Frame:["End"]< BC:["Stay"|"Go"|-|-|"Bye"|"Bye"|-|-]; >;
    Frame:["Bye"]< DT:[-|"Bye"]; >;
    BC:["Tea"|"Coffee"|-|-|"Tea"|"End"|-|-];
"#;

#[test]
fn cases() {
    if has_wine() {
        check_cases(aacsc);
    }
}

#[test]
fn random_programs() {
    if has_wine() {
        check_random_programs(aacsc);
    }
}

#[test]
fn the_example_as_json() {
    if has_wine() {
        let script = Script::at(in_repository(crate::example::FOLDER)).flags(&["--json"]);
        let played = as_on_linux(&script.input(repository_text("tests/example/win.in")), aacsc()).unwrap();
        assert!(played.status == 0 && played.stdout.contains("A flawless trial"));
    }
}

#[test]
fn the_deepest_recursion_fits_on_the_stack() {
    if !has_wine() {
        return;
    }
    let through_the_rules = r#"Frame:[1]< BC:["On"|-|-|-|1]; Break; >; PlayFrame:[1];"#;
    for script in [
        Script::new("PlayFrame:[1];\nFrame:[1]< PlayFrame:[1]; Break; >;"),
        Script::new(through_the_rules).input("1\n".repeat(260_000)),
    ] {
        let played = as_on_linux(&script, aacsc()).unwrap();
        assert!(played.status == 1 && played.stderr.contains("depth of 250000"), "{}", played.stderr);
    }
}

/// Windows moves every program, and Wine does not. So this moves it as the loader would.
#[test]
fn a_game_runs_at_another_address() {
    const SHIFT: u64 = 0x7654_3210_0000;
    if !has_wine() {
        return;
    }
    let folder = built(&[("case.aacs", TEA)]);
    let bytes = fs::read(folder.path().join("game.exe")).unwrap();
    let program = PeFile64::parse(&*bytes).unwrap();
    let (sections, image) = (program.section_table(), &program.nt_headers().optional_header);
    assert_ne!(image.dll_characteristics.get(LE) & pe::IMAGE_DLLCHARACTERISTICS_DYNAMIC_BASE, 0);
    let mut places = vec![(&raw const image.image_base).addr() - bytes.as_ptr().addr()];
    let mut blocks = program.data_directories().relocation_blocks(&*bytes, &sections).unwrap().unwrap();
    while let Some(block) = blocks.next().unwrap() {
        for relocation in block {
            assert_eq!(relocation.typ, pe::IMAGE_REL_BASED_DIR64);
            places.push(sections.pe_file_range_at(relocation.virtual_address).unwrap().0 as usize);
        }
    }
    let mut moved = bytes.clone();
    for at in places {
        let pointer = moved[at..].first_chunk_mut().unwrap();
        *pointer = (u64::from_le_bytes(*pointer) + SHIFT).to_le_bytes();
    }
    folder.write("moved.exe", moved);
    let played = run(&mut in_folder(&folder, "moved.exe", &[]), "Tea\nMilk\nGo\n");
    assert!(played.status == 0 && played.stdout.ends_with("> Go\nBye\n"), "{played:?}");
}

#[test]
fn a_recording_is_locked_yet_can_be_read_and_goes_on_in_a_linux_game() {
    const PATH: &str = r"Сохранения\裁判 1.save";
    if !has_wine() {
        return;
    }
    let folder = built(&[("case.aacs", TEA), ("Сохранения/other", "")]);
    let game = |flags: &[&str]| in_folder(&folder, "game.exe", flags);
    let resume = ["--record", PATH, "--replay", PATH];
    let mut first = Conversation::start(&mut game(&resume));
    first.say("Tea");
    first.read_to("Lemon");
    let second = run(&mut game(&resume), "");
    assert!(second.status == 2 && second.stderr.contains("another game is recording"), "{second:?}");
    assert!(run(&mut game(&["--replay", PATH]), "").stdout.contains("> Tea\n"));

    // A file that changes under the game is copied while the game holds the lock.
    folder.write("Сохранения/裁判 1.save", "my novel");
    first.say("Milk");
    first.read_to("Stay");
    assert_eq!(fs::read_to_string(folder.path().join("Сохранения/裁判 1.save.old")).unwrap(), "my novel");
    let on_linux = folder.aacsc(&["run", "case.aacs", "--replay", "Сохранения/裁判 1.save"]);
    assert!(on_linux.stdout.contains("> Tea\n") && on_linux.stdout.contains("> Milk\n"), "{on_linux:?}");
    first.say("Go");
    first.read_to("Bye");
}

#[test]
fn the_notices_are_those_of_windows() {
    if has_wine() {
        let printed =
            run(&mut in_folder(&built(&[("case.aacs", "")]), "game.exe", &["--licenses"]), "").stdout;
        assert!(
            printed.contains("\nwinapi\n")
                && printed.contains("MinGW-w64")
                && !printed.contains("GNU LESSER")
        );
    }
}
