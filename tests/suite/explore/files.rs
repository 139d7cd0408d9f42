//! What is printed and written.

use super::Case;
use crate::support::{Folder, run};

const SCRIPT: &str = r#"RevealRecord:["Key"];
Frame:["Hall"]< ButtonChoice:["Drop the key"|"Go on"|-|-|"Drop"|"Door"|-|-]; >;
Frame:["Drop"]< HideRecord:["Key"]; PlayFrame:["Door"]; >;
Frame:["Door"]< If False ( DT:[-|"Hm."]; PlayCrossExam:["Cut"]; ); PickEvidence:["Key"|1|-|"Door"]; >;
CrossExamination:["Cut"]< S1:<Break;PlayFrame:["Hall"];> >;
PlayFrame:["Hall"];
"#;

#[test]
fn the_report_for_people() {
    insta::assert_snapshot!(Case::new(SCRIPT).run_explorer(&[]).stdout.replace(r"case\", "case/"), @r#"
    1. soft-lock: answering `Drop the key` here closes the last way to win, yet play goes on with the prompt at line 4
       --> case/Prelude.aacs:2
        |  Frame:["Hall"]< ButtonChoice:["Drop the key"|"Go on"|-|-|"Drop"|"Door"|-|-]; >;
       help: line 4 needs evidence `Key`, which line 3 takes out of the court record
       answers: Drop the key

    2. unreached: no path shows `Hm.`
       --> case/Prelude.aacs:4

    3. unreached: no path plays cross-examination `Cut`
       --> case/Prelude.aacs:5

    The shortest win takes 2 answers.
       answers: Go on > Key

    The search is complete: 4 states.
    The game can be won. Found 1 fault and 2 unreached parts.
    "#);
}

#[test]
fn the_report_as_json() {
    insta::assert_snapshot!(Case::new(SCRIPT).run_explorer(&["--format", "json"]).stdout.replace(r"case\\", "case/"), @r#"{"complete":true,"shortest":true,"states":4,"findings":[{"kind":"soft-lock","file":"case/Prelude.aacs","line":2,"message":"answering `Drop the key` here closes the last way to win, yet play goes on with the prompt at line 4","help":"line 4 needs evidence `Key`, which line 3 takes out of the court record","answers":["Drop the key"],"seed":1,"waits":null},{"kind":"unreached","file":"case/Prelude.aacs","line":4,"message":"no path shows `Hm.`","help":null,"answers":[],"seed":null,"waits":null},{"kind":"unreached","file":"case/Prelude.aacs","line":5,"message":"no path plays cross-examination `Cut`","help":null,"answers":[],"seed":null,"waits":null}],"walkthrough":["Go on","Key"],"seed":1,"waits":null,"doubts":[]}"#);
}

#[test]
fn the_graph_in_both_formats() {
    let game = Case::new(SCRIPT);
    game.run_explorer(&["--graph", "map.DOT"]);
    game.run_explorer(&["--graph", "map.mmd"]);
    insta::assert_snapshot!(game.read("map.DOT") + &game.read("map.mmd"), @r#"
    digraph game {
        rankdir=LR;
        n0 [label="Hall", shape=box];
        n1 [label="Drop", shape=box];
        n2 [label="Door\n(1 line unreached)", shape=box];
        n3 [label="Cut\ncross-examination\n(unreached)", shape=hexagon, style=dashed, color=red, fontcolor=red];
        n4 [label="Start", shape=oval];
        n0 -> n1 [label="Drop the key"];
        n0 -> n2 [label="Go on"];
        n1 -> n2 [label=""];
        n2 -> n3 [label="", style=dashed, color=red, fontcolor=red];
        n2 -> n2 [label="wrong"];
        n3 -> n0 [label="S1 press", style=dashed, color=red, fontcolor=red];
        n4 -> n0 [label=""];
    }
    flowchart LR
        n0["Hall"]
        n1["Drop"]
        n2["Door<br>(1 line unreached)"]
        n3{{"Cut<br>cross-examination<br>(unreached)"}}:::unreached
        n4(["Start"])
        n0 -->|"Drop the key"| n1
        n0 -->|"Go on"| n2
        n1 --> n2
        n2 -.-> n3
        n2 -->|"wrong"| n2
        n3 -.->|"S1 press"| n0
        n4 --> n0
        classDef unreached stroke:red,color:red,stroke-dasharray:4
    "#);
    assert_eq!(game.run_explorer(&["--graph", "map.png"]).status, 2);
}

/// The labels of the edges that one instruction draws to frames `GameOver`, `PsycheOver` and `A`.
fn edges_of(instruction: &str) -> Vec<String> {
    let frames = r#"Frame:["GameOver"]< >; Frame:["PsycheOver"]< >; Frame:["A"]< >; Set #(n) = -200;"#;
    let folder = Folder::with(&[("a.aacs", format!("{frames} {instruction};"))]);
    folder.aacsc(&["explore", "a.aacs", "--graph", "map.dot"]);
    let graph = std::fs::read_to_string(folder.path().join("map.dot")).unwrap();
    let edges = graph.lines().filter(|line| line.contains("->"));
    edges.map(|edge| edge.split('"').nth(1).unwrap().to_owned()).collect()
}

#[test]
fn the_graph_has_an_edge_wherever_a_frame_may_play_and_nowhere_else() {
    for losing in
        ["Heal:[-200]", "Heal:[#(n)]", "Damage:[1]", "AddBadges:[-5]", "DestroyBadges:[1]", "GameOver"]
    {
        assert_eq!(edges_of(losing), ["game over"], "{losing}");
    }
    for emptying in ["PsyH:[-100]", "PsyH:[#(n)]", "PsyD:[1]"] {
        assert_eq!(edges_of(emptying), ["psyche at 0"], "{emptying}");
    }
    let never = [r#"BC:[""|-|-|-|"A"|"A"|-|-]"#, r#"PE:[-|0|"A"|-]"#, r#"Spot:[1|-|-|"A"|"A"]"#];
    for instruction in ["Heal:[1]", "Damage:[-1]", "PsyH:[1]", "PsyD:[-1]"].into_iter().chain(never) {
        assert_eq!(edges_of(instruction), [""; 0], "{instruction}");
    }
}

#[test]
fn a_graph_past_the_limits_of_mermaid_comes_in_parts() {
    for (count, name) in [(1_100, "F".to_owned()), (300, "#".repeat(50))] {
        let frames = (0..count)
            .map(|number| format!("Frame:[\"{number}{name}\"]< >; PlayFrame:[\"{number}{name}\"];\n"));
        let folder = Folder::with(&[("a.aacs", frames.collect::<String>() + "Frame:[\"Alone\"]< >;")]);
        for _ in 0..2 {
            let explored = folder.aacsc(&["explore", "a.aacs", "--graph", "map.mmd"]);
            assert!(
                explored.status == 0 && explored.stderr.contains("parts, `map.mmd` to `map-"),
                "{explored:?}"
            );
        }
        let names =
            std::iter::once("map.mmd".to_owned()).chain((2..).map(|number| format!("map-{number}.mmd")));
        let parts =
            Vec::from_iter(names.map_while(|name| std::fs::read_to_string(folder.path().join(name)).ok()));
        for part in &parts {
            assert!(part.matches("-->").count() <= 500 && part.len() <= 50_000);
            let mut targets = part.lines().filter_map(|line| line.split_once("--> "));
            assert!(targets.all(|(_, target)| part.contains(&format!("    {target}[\""))), "{part}");
        }
        assert_eq!(["-->", "Alone"].map(|text| parts.concat().matches(text).count()), [count, 1]);

        let mine = folder.write("map-2.mmd", "mine");
        assert_eq!(folder.aacsc(&["explore", "a.aacs", "--graph", "map.mmd"]).status, 1);
        assert_eq!(std::fs::read(mine).unwrap(), b"mine");
    }
}

#[test]
fn no_label_is_a_mermaid_statement_or_a_markdown_list() {
    let labels = [("direction LR", "direction#32;LR"), ("- a-b", "#45; a-b"), ("12) (c)", "12#41; (c)")];
    let case = Case::new(
        &labels.map(|(name, _)| format!("Frame:[\"{name}\"]< >; PlayFrame:[\"{name}\"];")).concat(),
    );
    case.run_explorer(&["--graph", "map.mmd"]);
    let graph = case.read("map.mmd");
    labels.iter().for_each(|(_, escaped)| assert!(graph.contains(&format!("[\"{escaped}\"]")), "{graph}"));
}

#[test]
fn saves_replay() {
    let game = Case::new(SCRIPT);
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
    let game = Case::of_files([("Prelude.aacs", "@Include 'part.dot'"), ("part.dot", "Break;")]);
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
    assert!(game.read("mine.save").starts_with("aacsc save 2\nseed 1\n"));
}

#[test]
fn text_from_a_script_stays_text() {
    let text = "\x1b[2J\u{9b}\u{202e}<b>&amp;`%%{x}]\\";
    let game = Case::new(&format!(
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
    let game = Case::new(
        r#"Set #(n) = 1; Frame:["On"]< Set #(n) = #(n) * 3; >;
        Loop While #(n) != 0 ( ButtonChoice:["On"|-|-|-|"On"|-|-|-]; );"#,
    );
    let mut command = crate::support::aacsc();
    let mut terminal =
        crate::pty::Terminal::start(command.current_dir(game.0.path()).args(["explore", "case"]));
    terminal.see("states in");
}
