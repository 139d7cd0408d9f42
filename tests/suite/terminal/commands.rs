//! Saving, loading, undoing and quitting, and the timer meanwhile.

use super::{DRINKS, fast, last_line_with};
use crate::launch::both_ways;
use crate::pty::Terminal;

#[test]
fn undo_goes_back_with_the_same_random_numbers_even_after_a_game_over() {
    both_ways(DRINKS, |game| {
        let mut terminal = Terminal::sized(&mut game.command(&["--fast", "--record", "my.save"]), 60, 80);
        terminal.see("Gin").press("u").see("nothing to undo").press("2").see("Linger");
        let gin = last_line_with(&terminal, "Gin, ");
        terminal
            .press("2")
            .see("Game over")
            .see("u undo")
            .press("u")
            .see("Undid \"Insult him\"")
            .see("Linger");
        terminal.press("u").see("Undid \"Gin\"").see("100   Badges").press("1").see("Tea, ").see("Linger");
        assert_eq!(last_line_with(&terminal, "Tea, "), gin.replace("Gin,", "Tea,"));
        assert_eq!(terminal.press("q").end(), 0);
        assert_eq!(crate::saves::answers(&game.read("my.save")), ["Tea"]);
    });
}

#[test]
fn a_game_is_saved_loaded_and_never_overwritten_unasked() {
    both_ways(DRINKS, |game| {
        let mut terminal = fast(game, &[]);
        terminal
            .see("Gin")
            .press("2")
            .see("Linger")
            .press("s")
            .see("File: case.save")
            .press("\r")
            .see("Saved");
        let (gin, saved) = (last_line_with(&terminal, "Gin, "), game.read("case.save"));
        assert_eq!(terminal.press("q").end(), 0);

        let mut terminal = fast(game, &[]);
        terminal.see("Gin").press("s\r").see("Replace it?").press("n").see("Not saved");
        terminal
            .press("s")
            .see("File:")
            .press("case.aacs\r")
            .see("is not a save")
            .press("l")
            .see("File:")
            .press("none\r")
            .see("cannot load none");
        assert_eq!(terminal.press("l\r").see("Loaded case.save").see(&gin).see("Linger").press("1").end(), 0);
        assert_eq!([game.read("case.save"), game.read("case.aacs")], [&saved, DRINKS]);

        let mut terminal = Terminal::start(&mut game.command(&["--replay", "case.save"]));
        assert!(!terminal.see(&gin).see("Linger").text().contains("Welcome"));
    });
}

#[test]
fn time_at_a_prompt_runs_the_timer_and_is_saved() {
    let source = r#"Frame:["Late"]< DT:[-|"Too slow"]; >; SetTimer:[300|-|"Late"]; SelectSpot:[-];"#;
    both_ways(source, |game| {
        let mut terminal = fast(game, &["--record", "my.save"]);
        assert_eq!(terminal.see("Time 0:00").press("1,1\r").see("Too slow").end(), 0);
        assert!(game.play(&["--replay", "my.save"], "").stdout.contains("Too slow"));
        assert!(!game.play(&[], "1,1\n").stdout.contains("Too slow"));
    });
}

#[test]
fn leaving_a_game_over_asks_about_unsaved_answers() {
    both_ways(DRINKS, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("Gin").press("1").see("Linger").press("2").see("Enter quit");
        for key in ["q", "\r"] {
            terminal.press(key).see("Quit without saving?").press("n").see("Enter quit");
        }
        assert_eq!(terminal.press("q").see("Quit without saving?").press("y").end(), 0);

        let mut terminal = fast(game, &["--record", "my.save"]);
        assert_eq!(
            terminal.see("Gin").press("1").see("Linger").press("2").see("Enter quit").press("\r").end(),
            0
        );
    });
}

#[test]
fn loading_asks_before_it_drops_unsaved_answers() {
    both_ways(DRINKS, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("Gin").press("s\r").see("Saved").press("2").see("Linger");
        terminal.press("l\r").see("lose the answers").press("n").see("Not loaded").see("Linger");
        terminal.press("l\r").see("lose the answers").press("y").see("Loaded").see("❯ 1) Tea");
        assert_eq!(terminal.press("q").end(), 0);
    });
}

#[test]
fn a_tilde_is_the_home_folder() {
    both_ways(DRINKS, |game| {
        game.folder.write("home/.profile", "");
        let mut terminal = Terminal::start(game.command(&["--fast"]).env("HOME", game.path("home")));
        terminal.see("Gin").press("s").see("File:").press("~/my.save\r").see("Saved to ~/my.save");
        terminal.press("l\r").see("Loaded ~/my.save").see("❯ 1) Tea");
        terminal.press("s").see("File:").press("~my.save\r").see("Saved to ~my.save");
        assert_eq!(game.read("home/my.save"), game.read("~my.save"));
    });
}

#[test]
fn the_timer_stands_still_under_every_dialog_and_page() {
    let source = r#"Frame:["Late"]< DT:[-|"Too slow"]; >; SelectSpot:[-]; SetTimer:[2000|-|"Late"]; PE:[0]; DT:[-|"Done"];"#;
    both_ways(source, |game| {
        let pages = [
            ("s", "File:"),
            ("l", "File:"),
            ("r", "Court record"),
            ("?", "Help"),
            ("q", "y/n"),
            ("\x1b", "Undo"),
        ];
        let mut terminals = pages.map(|(key, title)| {
            let mut terminal = fast(game, &[]);
            terminal.see("Type X,Y").press("1,1\r").see("Time 0:").press(key).see(title);
            terminal
        });
        std::thread::sleep(std::time::Duration::from_millis(2100));
        for terminal in &mut terminals {
            let text = terminal.press("\x1b").see("Time 0:").press("1").see("Done").text();
            assert!(!text.contains("Too slow"), "{text}");
        }
    });
}
