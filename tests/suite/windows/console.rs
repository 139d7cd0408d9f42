//! Games in a console. One that Wine starts on a terminal has that console to itself, as after a double click.

use std::io::{Read, Write};
use std::net::TcpStream;

use super::{built, has_wine, in_folder};
use crate::assets::svg;
use crate::pty::Terminal;

const HOLD: &str = "Press Enter to close this window.";
const QUESTION: &str = r#"
    BC:["Да"|"Нет"|-|-|"Yes"|"No"|-|-];
    Frame:["Yes"]< DT:[-|"Согласен"]; >;
    Frame:["No"]< DT:[-|"Déjà vu, λοιπόν"]; >;
"#;

#[test]
fn text_passes_both_ways_in_any_code_page_and_a_prompt_gets_its_window_back() {
    if !has_wine() {
        return;
    }
    let folder =
        built(&[("case.aacs", QUESTION), ("play.bat", "@chcp 437\r\n@game.exe --plain\r\n@echo Back\r\n")]);
    let mut console = Terminal::start(&mut in_folder(&folder, "cmd", &["/c", "play.bat"]));
    console.see("2) Нет").await_reader().press("нет\r").see("Déjà vu, λοιπόν").see("Back");
    assert!(!console.text().contains(HOLD));
}

#[test]
fn after_a_double_click_the_window_stays_at_the_end_and_after_any_error() {
    if !has_wine() {
        return;
    }
    for (script, flags, last_words, status) in [
        (r#"DT:[-|"Farewell"];"#, &[][..], "Farewell", 0),
        (r#"DT:[-|"Farewell"];"#, &["--plain"], "Farewell", 0),
        (r#"PlayFrame:["Gone"];"#, &[], "Gone", 1),
        ("PlayFrame:[1]; Frame:[1]< PlayFrame:[1]; Set #(n) = 1; >;", &["--plain"], "depth", 1),
        ("", &["--oops"], "--oops", 2),
    ] {
        let folder = built(&[("case.aacs", script)]);
        let mut console = Terminal::start(&mut in_folder(&folder, "game.exe", flags));
        console.see(last_words).see(HOLD).await_reader();
        assert_eq!(console.press("\r").status(), Some(status), "{script} {flags:?}");
    }
}

#[test]
fn after_a_double_click_saves_go_to_the_users_own_folder() {
    if !has_wine() {
        return;
    }
    // Windows would take this title for a device.
    let folder = built(&[("case.aacs", QUESTION), ("case.toml", "title = 'Con'")]);
    let mut game = in_folder(&folder, "game.exe", &[]);
    game.env("XDG_DATA_HOME", format!(r"Z:{}\data", folder.path().display()));
    let mut console = Terminal::start(&mut game);
    console.see("Нет").press("s").see("File:").press("\r").see("Saved to");
    assert!(folder.path().join("data/aacs/con-game/con-game.save").is_file());
    // Whoever quits is not asked again.
    assert_eq!(console.press("q").status(), Some(0));
}

#[test]
fn after_a_double_click_a_game_with_pictures_serves_them() {
    if !has_wine() {
        return;
    }
    let folder = built(&[("case.aacs", r#"LL:["Hall"];"#), ("Assets/Locations/Hall.svg", &svg("hall"))]);
    std::fs::remove_dir_all(folder.path().join("Assets")).unwrap();
    let mut console = Terminal::start(in_folder(&folder, "game.exe", &[]).env("BROWSER", "no-such-browser"));
    let text = console.see("No browser could be started").text();
    let address = text.split_whitespace().find_map(|word| word.strip_prefix("http://")).unwrap();
    let (host, secret) = address.split_once('/').unwrap();
    let mut stream = TcpStream::connect(host).unwrap();
    write!(stream, "GET /{secret}files/0 HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    assert!(response.ends_with(&svg("hall")), "{response}");
}
