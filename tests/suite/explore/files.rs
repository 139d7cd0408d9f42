//! What is printed and written.

use super::Game;
use crate::support::{Folder, run};

const SCRIPT: &str = r#"RevealRecord:["Key"];
Frame:["Hall"]< ButtonChoice:["Drop the key"|"Go on"|-|-|"Drop"|"Door"|-|-]; >;
Frame:["Drop"]< HideRecord:["Key"]; PlayFrame:["Door"]; >;
Frame:["Door"]< PickEvidence:["Key"|1|-|"Door"]; If False ( DT:[-|"Hm."]; PlayCrossExam:["Cut"]; ); >;
CrossExamination:["Cut"]< S1:<Break;PlayFrame:["Hall"];> >;
PlayFrame:["Hall"];
"#;

#[test]
fn the_report_for_people() {
    insta::assert_snapshot!(Game::new(SCRIPT).run_explorer(&[]).stdout, @"");
}

#[test]
fn the_report_as_json() {
    insta::assert_snapshot!(Game::new(SCRIPT).run_explorer(&["--format", "json"]).stdout, @"");
}

#[test]
fn the_graph_in_both_formats() {
    let game = Game::new(SCRIPT);
    game.run_explorer(&["--graph", "map.DOT"]);
    game.run_explorer(&["--graph", "map.mmd"]);
    insta::assert_snapshot!(game.read("map.DOT") + &game.read("map.mmd"), @"");
    assert_eq!(game.run_explorer(&["--graph", "map.png"]).status, 2);
}

#[test]
fn saves_replay() {
    let game = Game::new(SCRIPT);
    game.run_explorer(&["--save", "win.save"]);
    game.run_explorer(&["--save", "stuck.save", "--finding", "1"]);
    let [win, stuck] =
        ["win.save", "stuck.save"].map(|save| run(game.command().args(["--replay", save]), ""));
    assert_eq!((win.status, stuck.status), (0, 3));
    assert!(stuck.stdout.ends_with("[Evidence removed: Key]\n? Present\n  1) Nothing\n"), "{}", stuck.stdout);
    for (number, reason) in [("2", "is unreached"), ("9", "there is no finding 9")] {
        assert!(game.run_explorer(&["--save", "other.save", "--finding", number]).stderr.contains(reason));
    }
    assert!(!game.0.path().join("other.save").exists());
}

#[test]
fn no_file_is_lost() {
    let game = Game::of_files([("Prelude.aacs", "@Include 'part.dot'"), ("part.dot", "Break;")]);
    let mine = "aacsc save 1\nseed 5\n";
    for (name, text) in [("mine.save", mine), ("save.dot", mine), ("notes.txt", "notes")] {
        game.0.write(name, text);
    }
    for flags in [
        &["--save", "mine.save"][..],
        &["--graph", "save.dot"],
        &["--save", "notes.txt", "--overwrite"],
        &["--save", "case/Prelude.aacs", "--overwrite"],
        &["--graph", "case/part.dot"],
    ] {
        let before = game.read(flags[1]);
        let refused = game.run_explorer(flags);
        assert_eq!((refused.status, &*refused.stdout, game.read(flags[1])), (1, "", before), "{flags:?}");
        assert!(refused.stderr.contains(&format!("cannot write `{}`", flags[1])), "{}", refused.stderr);
    }
    assert_eq!(game.run_explorer(&["--save", "mine.save", "--overwrite"]).status, 0);
    assert_eq!(game.read("mine.save"), "aacsc save 1\nseed 1\n");
}

#[test]
fn text_from_a_script_stays_text() {
    let text = "\x1b[2J\u{9b}\u{202e}<b>&amp;`%%{x}]\\";
    let game = Game::new(&format!(
        "Frame:[“{text}”]< PlayFrame:[\"{text}?\"]; >; Frame:[\"End\"]< >;
        ButtonChoice:[\"{text}\"|\"\u{202e}\"|-|-|\"{text}\"|\"End\"|-|-];"
    ));
    let printed = [&["--graph", "map.dot"], &["--graph", "map.mmd"], &["--format", "json"]]
        .map(|flags| game.run_explorer(flags).stdout);
    let [dot, mermaid] = ["map.dot", "map.mmd"].map(|name| game.read(name));
    for output in printed.iter().chain([&dot, &mermaid]) {
        assert!(output.contains("2J") && !output.contains(['\x1b', '\u{9b}', '\u{202e}']), "{output}");
    }
    assert!(dot.contains(r#"<b>&amp;amp;`%%{x}]\\""#), "{dot}");
    assert!(!mermaid.contains(['<', '&', '`', '%', '{', '\\']), "{mermaid}");
}

#[test]
fn the_small_languages_are_refused() {
    let folder = Folder::new();
    for name in ["a.hlk", "a.AEAV"] {
        folder.write(name, "");
        let refused = folder.aacsc(&["explore", name]);
        assert!(refused.status == 2 && refused.stderr.contains("is not an AACS game"), "{refused:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_long_search_shows_progress_on_a_terminal() {
    let game = Game::new(
        r#"Set #(n) = 1; Frame:["On"]< Set #(n) = #(n) * 3; >;
        Loop While #(n) != 0 ( ButtonChoice:["On"|-|-|-|"On"|-|-|-]; );"#,
    );
    let mut command = crate::support::aacsc();
    let mut terminal =
        crate::pty::Terminal::start(command.current_dir(game.0.path()).args(["explore", "case"]));
    terminal.see("states in");
}
