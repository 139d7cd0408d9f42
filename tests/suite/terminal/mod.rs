//! The terminal player, through a pseudo-terminal.

mod commands;
mod keys;
mod layout;

use rustix::process::Signal;

use crate::launch::{Game, both_ways};
use crate::pty::Terminal;

const DOWN: &str = "\x1b[B";
const DRINKS: &str = r##"
    DT:["Host"|"Welcome in."];
    RNG:["Word"|12];
    Frame:["Tea"]< DT:["Host"|"Tea, #(Word)."]; >;
    Frame:["Gin"]< DT:["Host"|"Gin, #(Word)."]; DecreaseHealth:[30]; >;
    Frame:["Stay"]< DT:["Host"|"Stay, then."]; >;
    Frame:["Lose"]< GameOver; >;
    ButtonChoice:["Tea"|"Gin"|-|-|"Tea"|"Gin"|-|-];
    ButtonChoice:["Linger"|"Insult him"|-|-|"Stay"|"Lose"|-|-];
"##;

fn fast(game: &Game, flags: &[&str]) -> Terminal {
    Terminal::start(game.command(flags).arg("--fast"))
}

fn last_line_with(terminal: &Terminal, text: &str) -> String {
    terminal.text().lines().rfind(|line| line.contains(text)).unwrap().to_owned()
}

#[test]
fn menus_take_arrows_and_numbers_and_leave_only_the_answer() {
    both_ways(DRINKS, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("❯ 1) Tea").see("Health ██████████ 100   Badges ◆◆◆◆◆ 5");
        terminal.press(DOWN).see("❯ 2) Gin").press("\r").see("███████░░░ 70  -30").see("Linger");
        assert_eq!(terminal.press("7").see("no option 7").press("1").end(), 0);
        let text = terminal.text();
        assert!(
            text.contains("> Gin\n") && text.contains("Stay, then.") && !text.contains("Insult"),
            "{text}"
        );
    });
}

#[test]
fn a_key_finishes_the_line_and_break_waits_for_another() {
    let source = r##"DT:["Ann"|"Wait#[600000] for #Redit"]; Break; DT:["Ann"|", more"|-|-|true]; Break;
        DT:[-|"#{600000}\Wword by word"]; Break; Pause:[600000]; Break; DT:[-|"#{600000}Last"];"##;
    both_ways(source, |game| {
        let mut terminal = Terminal::start(&mut game.command(&[]));
        assert!(!terminal.see("Wait").text().contains("for"));
        assert!(!terminal.press("x").see("Wait for it").see("▼").text().contains("more"));
        assert_eq!(terminal.screen().cell(2, 11).unwrap().fgcolor(), vt100::Color::Idx(9));
        terminal.press(" ").see("Wait for it, more").see("▼").press("\r").see("word");
        assert!(!terminal.text().contains("word by"));
        assert_eq!(terminal.press("\t").see("Last").end(), 0);
    });
}

#[test]
fn popups_places_locks_and_the_record_show() {
    let source =
        r#"LL:["Lobby"]; DP:["Objection!"]; PL:[2]; BreakLock; RR:["Knife"]; Break; SelectSpot:[-];"#;
    both_ways(source, |game| {
        let mut terminal = fast(game, &["--dump-vars"]);
        terminal
            .see("── Lobby ──")
            .see("┃  Objection!  ┃")
            .see("2 psyche locks")
            .see("A lock breaks!")
            .see("▼");
        terminal.press("r").see("Court record").see("• Knife").press("\r").see("▼");
        terminal.press("\r").see("Locks ■ 1").press("?").see("Skip to the next choice").press("\r");
        assert_eq!(terminal.see("Type X,Y").press("12,-3\r").see("Sys_SelectedPointY = -3").end(), 0);
    });
}

#[test]
fn answers_stand_apart_from_all_but_each_other_and_locks_stay_behind() {
    let source = r#"PL:[1]; PE:[0]; PE:[0]; LL:["Street"]; Spot:[-];"#;
    both_ways(source, |game| {
        let mut terminal = fast(game, &[]);
        terminal
            .see("Locks")
            .press("\r")
            .see("> Nothing\n\n── Present")
            .press("1")
            .see("Type X,Y")
            .see("? help");
        let text = terminal.text();
        assert!(
            text.contains("lock\n\n> Nothing\n> Nothing\n\n── Street") && !text.contains("Locks"),
            "{text}"
        );
    });
}

#[test]
fn case_toml_gives_the_title_descriptions_and_captions() {
    let source = r#"Investigation:["Den"]< Examining:< Point:{1|2|0}; Point:{3|4|0}; > >; INV:["Den"];"#;
    let settings = r#"
        title = "Rug Pull"
        evidence = [{ name = "Pin", display = "Hat pin", description = "Bent." }]
        points = { Den = { "1, 2" = "The rug" }, Attic = { "3,4" = "A trunk" } }
    "#;
    both_ways(source, |game| {
        game.folder.write("case.toml", settings);
        game.edit(source);
        let mut terminal = fast(game, &[]);
        terminal.see("┃  Rug Pull  ┃").see("Examine").press("r").see("• Hat pin: Bent.").press(" ");
        terminal
            .press("1")
            .see("❯ 1) The rug (1,2)\n  2) 3,4\n")
            .press("\r")
            .see("> The rug")
            .see("❯ 1) Examine");
        terminal.press("1").see("The rug (1,2) ✓").press("s").see("File: rug-pull.save");
        assert!(game.play(&[], "1\n").stdout.contains("  1) 1,2\n"));
    });
}

#[test]
fn no_color_leaves_out_every_style() {
    both_ways(DRINKS, |game| {
        let mut terminal = Terminal::start(game.command(&["--fast"]).env("NO_COLOR", "1"));
        assert_eq!(terminal.see("Gin").press("2").see("Linger").press("1").end(), 0);
        for command in String::from_utf8_lossy(&terminal.written).split("\x1b[").skip(1) {
            assert_ne!(command.chars().find(char::is_ascii_alphabetic), Some('m'), "{command}");
        }
    });
}

#[test]
fn a_script_cannot_command_the_terminal() {
    let source = r#"Set #(x) = "EVIL"; DT:["EVIL"|"EVIL"]; DP:["EVIL"]; LL:["EVIL"]; RR:["EVIL"];
        BC:["EVIL"|-|-|-|#(x)|-|-|-];"#;
    both_ways(&source.replace("EVIL", "\x1b]0;x\x07\u{9b}2J"), |game| {
        for flags in [&["--fast"][..], &["--plain"], &["--json"]] {
            let mut terminal = Terminal::start(game.command(flags).args(["--stage", "--dump-vars"]));
            assert_eq!(terminal.see("Choose").press("1\n").end(), 1);
            let written = String::from_utf8_lossy(&terminal.written);
            assert!(!written.contains("\x1b]") && !written.contains(['\x07', '\u{9b}']), "{written:?}");
        }
    });
}

#[test]
fn the_terminal_is_restored_on_every_way_out() {
    both_ways(DRINKS, |game| {
        for (key, status) in [("q", 0), ("\x03", 130), ("\x04", 3)] {
            assert_eq!(fast(game, &[]).see("Gin").press(key).end(), status, "{key:?}");
        }
        for (signal, status) in [(Signal::TERM, 143), (Signal::INT, 130), (Signal::HUP, 129)] {
            assert_eq!(fast(game, &[]).see("Gin").signal(signal).end(), status);
        }
    });
    both_ways(r#"DT:[-|"Stuck"]; Loop While True ( );"#, |game| {
        assert_eq!(fast(game, &[]).see("Stuck").press("\x03").end(), 130);
    });
    both_ways(r#"DT:[-|"Open line"]; Set #(id) = "Gone"; PlayFrame:[#(id)];"#, |game| {
        assert_eq!(fast(game, &[]).see("\ncase.aacs:1: error: there is no frame").end(), 1);
    });
}

#[test]
fn plain_output_on_a_terminal_shows_at_once_and_does_not_echo_twice() {
    let source = r#"SelectSpot:[-]; DT:[-|"Thinking"]; Loop While True ( );"#;
    both_ways(source, |game| {
        let mut terminal = Terminal::start(&mut game.command(&["--plain"]));
        assert_eq!(terminal.see("? Point").press("1,2\n").see("Thinking").text(), "? Point\n1,2\nThinking");
    });
}

#[test]
fn lock_modes_6_and_7_and_breaking_all() {
    let source = "PL:[3]; BreakLock:[true]; PE:[0]; PL:[7]; PE:[0]; PL:[6]; BreakLock; PE:[0]; BreakLock:[true]; Spot:[-];";
    both_ways(source, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("Locks ■■ 2").press("1").see("The locks fade away.").see("Esc menu");
        assert!(!terminal.text().contains("Locks"));
        terminal.press("\r").see("5 black psyche locks").see("Black locks ■■■■ 4").press("1");
        assert!(
            !terminal.see("The locks break!").see("Type X,Y").see("Esc menu").text().contains("Black locks")
        );
    });
}

#[test]
fn evidence_and_a_profile_of_one_name_are_told_apart() {
    let source = r#"DE:["Vale"]; DE:["Vale"|2]; PE:[0];"#;
    let settings = r#"
        evidence = [{ name = "Vale", display = "Vale map" }, { name = "Ash", description = "Grey." }]
        profiles = [{ name = "Vale", display = "Dr Vale" }, { name = "Ash", description = "A clerk." }]
    "#;
    both_ways(source, |game| {
        game.folder.write("case.toml", settings);
        game.edit(source);
        let mut terminal = fast(game, &[]);
        terminal.see("Shown: Vale map").see("Profile shown: Dr Vale").see("Esc menu");
        terminal.press(DOWN).see("Grey.").press("\x1b[F").see("A clerk.");
    });
}
