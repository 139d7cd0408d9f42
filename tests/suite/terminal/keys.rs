//! Keys that are held, early, pasted, or from another layout.

use super::{DOWN, DRINKS, fast};
use crate::launch::both_ways;
use crate::pty::Terminal;

const SCENE: &str = r#"DT:[-|"One"]; Break; DT:[-|"Two"]; Break; Frame:["On"]< >;
    ButtonChoice:["Stay"|"Leave"|-|-|"On"|"On"|-|-]; DT:[-|"Three"]; Break; GameOver;"#;

#[test]
fn a_held_key_goes_through_speech_but_answers_nothing() {
    both_ways(SCENE, |game| {
        for (key, save) in [("\r", "enter.save"), ("1", "digit.save")] {
            let mut terminal = fast(game, &["--record", save]);
            terminal.see("▼").hold(key).press(DOWN).see("❯ 2) Leave").press("\r").see("Three");
            terminal.see("▼").hold("\r").press("u").see("Undid \"Leave\"");
        }
    });
}

#[test]
fn keys_from_before_a_prompt_do_not_answer_it() {
    both_ways(SCENE, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("▼").press("\r\r1\r").see("Leave").press("2").see("> Leave");
    });
}

#[test]
fn a_held_key_does_not_go_on_from_a_dialog_to_the_prompt() {
    both_ways(DRINKS, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("Gin").hold("s").see("File: case.save_").hold("\r").see("Saved").press("2").see("> Gin");
    });
}

#[test]
fn pasted_text_is_never_a_command() {
    let sentence = "so 2 quails\rlie under 1 rug\r";
    let long = sentence.repeat(100);
    both_ways(&format!("Break; {DRINKS}"), |game| {
        for pasted in [sentence, &long, &format!("\x1b[200~{long}\x1b[201~"), "\x1b[200~q\x1b[201~"] {
            let mut terminal = fast(game, &[]);
            assert!(terminal.see("▼").screen().bracketed_paste());
            terminal.press(" ").see("Gin").press(pasted).see("Pasted text is ignored");
            let text = terminal.press(DOWN).see("❯ 2) Gin").text();
            assert!(!text.contains("> ") && !game.path("case.save").exists(), "{text}");
        }
    });
}

#[test]
fn pasted_text_fills_a_field() {
    both_ways("SelectSpot:[-];", |game| {
        let mut terminal = fast(game, &["--dump-vars"]);
        terminal.see("Type X,Y").press("s").see("File:").press("\x1b[200~'my first.save'\n\x1b[201~");
        terminal.see("File: my first.save_").press("\r").see("Saved to my first.save");
        terminal.press("\x1b[200~3, 4\n\x1b[201~").see("3, 4_").press("\r").see("Sys_SelectedPointY = 4");
    });
}

#[test]
fn commands_work_from_a_russian_layout() {
    both_ways(DRINKS, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("Gin").press("2").see("Linger").press("К").see("Court record").press(" ").see("Linger");
        terminal.press("ы").see("File:").press("д").see("File: д_").press("\r").see("Saved to д.");
        terminal.press("г").see("Undid").see("❯ 1) Tea").press("1").see("Tea, ").see("Linger");
        assert_eq!(terminal.press("й").see("y/n").press("н").end(), 0);
    });
}

#[test]
fn a_menu_reaches_every_command_without_a_letter() {
    fn pick<'t>(terminal: &'t mut Terminal, downs: usize, name: &str) -> &'t mut Terminal {
        terminal.see("Esc menu").press("\x1b").see("── Menu").press(&DOWN.repeat(downs));
        terminal.see(&format!("❯ {name}")).press("\r")
    }
    both_ways(DRINKS, |game| {
        let terminal = &mut Terminal::sized(&mut game.command(&["--fast"]), 60, 80);
        pick(terminal, 0, "Court record").see("is empty").press(" ");
        pick(terminal, 5, "Help").see("Skip to the next choice").press(" ");
        pick(terminal, 1, "Save").see("File:").press("\r").see("Saved");
        pick(terminal, 2, "Load")
            .see("File:")
            .press("\r")
            .see("Loaded")
            .see("❯ 1) Tea")
            .press("2")
            .see("Linger");
        pick(terminal, 3, "Undo").see("Undid").see("❯ 1) Tea").press("1").see("Linger");
        assert_eq!(pick(terminal, 4, "Quit").see("❯ No").press(DOWN).see("❯ Yes").press("\r").end(), 0);
    });
}
