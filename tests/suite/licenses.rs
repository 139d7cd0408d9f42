//! `--licenses`. `.ci/js/licenses.js --check` tells whether the notices are up to date.

use crate::launch::both_ways;
use crate::support::Folder;
use crate::tools::{has_all, has_target};

const MIT: &str = "Permission is hereby granted, free of charge, to any";

#[test]
fn the_compiler_prints_its_own_notices_and_those_of_every_runtime() {
    let printed = Folder::new().aacsc(&["--licenses"]);
    assert_eq!((&*printed.stderr, printed.status), ("", 0));
    for part in
        [MIT, "\ncranelift-codegen\n", "Microsoft Corporation", "\ncrossterm\n", "MinGW-w64", "GNU LESSER"]
    {
        assert!(printed.stdout.contains(part), "{part}");
    }
}

#[test]
fn a_game_prints_its_notices_instead_of_playing() {
    both_ways(r#"DT:[-|"Played"];"#, |game| {
        let printed = game.play(&["--licenses"], "");
        assert_eq!((&*printed.stderr, printed.status), ("", 0));
        for part in [MIT, "Rust's standard library", "\ncrossterm\n", "Apache License"] {
            assert!(printed.stdout.contains(part), "{part}");
        }
        assert!(!printed.stdout.contains("Played") && !printed.stdout.contains("cranelift"));
        assert_eq!(printed.stdout.contains("GNU LESSER"), cfg!(all(target_os = "linux", target_env = "gnu")));
    });
}

#[test]
fn a_web_game_has_its_notices_as_a_comment() {
    if !has_all("the notices of web games", &[(has_target("web"), "the WebAssembly target")]) {
        return;
    }
    let folder = Folder::with(&[("case.aacs", "Break;")]);
    for name in ["game.html", "game.zip"] {
        assert_eq!(folder.aacsc(&["case.aacs", "-o", name]).status, 0);
        let bytes = std::fs::read(folder.path().join(name)).unwrap();
        let page = String::from_utf8_lossy(&bytes);
        let comment = page.rsplit_once("<!--\n").unwrap().1.split_once("-->").unwrap().0;
        assert!(comment.contains(MIT) && comment.contains("\npostcard\n"), "{comment}");
    }
}
