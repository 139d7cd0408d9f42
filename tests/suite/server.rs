//! `--browser`, spoken to as its page speaks to it. `stage.rs` has the tests in a real browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::launch::{Game, both_ways};
use crate::support::wait;

const GAME: &str = r#"
    Frame:["Tea"]< DT:[-|"one"]; DT:[-|"two"]; DT:[-|"three"]; BC:["Leave"|-|-|-|"End"|-|-|-]; >;
    Frame:["End"]< DT:[-|"bye"]; >;
    DT:[-|"hello"]; BC:["Tea"|"Coffee"|-|-|"Tea"|"End"|-|-];
"#;

/// A game that is being served. It is killed when dropped.
struct Served {
    child: Child,
    host: String,
    secret: String,
    turn: Value,
}

impl Served {
    fn start(game: &Game, flags: &[&str]) -> Served {
        let mut command = game.command(&[&["--browser"], flags].concat());
        command.env("BROWSER", "true").env("XDG_DATA_HOME", game.path("data"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
        let address = lines.map(Result::unwrap).find(|line| line.starts_with("http://127.0.0.1:")).unwrap();
        let [host, secret] = [2, 3].map(|part| address.split('/').nth(part).unwrap().to_owned());
        Served { child, host, secret, turn: Value::Null }
    }

    /// Gives the status and the whole response.
    fn raw(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let length = body.len();
        let request = format!(
            "{line} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response)
    }

    fn request(&self, method: &str, path: &str, body: &str) -> (u16, String) {
        let (status, response) =
            self.raw(&format!("{method} /{}/{path}", self.secret), &format!("Host: {}\r\n", self.host), body);
        (status, response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn get(&self, path: &str) -> Value {
        serde_json::from_str(&self.request("GET", path, "").1).unwrap()
    }

    fn send(&self, command: Value) -> Value {
        serde_json::from_str(&self.request("POST", "play", &command.to_string()).1).unwrap()
    }

    /// The reply's events in short: speech by its text, and the others by their names.
    fn play(&mut self, command: Value) -> String {
        let reply = self.send(command);
        let events = reply["events"].as_array().unwrap_or_else(|| panic!("{reply}"));
        self.turn = events.last().map_or(self.turn.clone(), |last| last["turn"].clone());
        Vec::from_iter(events.iter().map(|event| event["text"].as_str().or(event["event"].as_str()).unwrap()))
            .join(" ")
    }

    fn order(&mut self, command: &str) -> String {
        self.play(json!({ "command": command }))
    }

    fn answer(&mut self, option: usize) -> String {
        self.play(json!({ "command": "answer", "turn": self.turn, "option": option }))
    }

    fn read(&mut self, lines: usize) {
        self.play(json!({ "command": "read", "lines": lines }));
    }

    /// Waits for the builds that follow an edit, until one is as wanted.
    fn changes(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let first = self.get("changes?after=0");
        let next = |last: &Value| Some(self.get(&format!("changes?after={}", last["version"])));
        std::iter::successors(Some(first), |last| if is_wanted(last) { None } else { next(last) })
            .take(6)
            .find(&is_wanted)
            .unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn play_is_answered_undone_saved_at_a_line_and_loaded() {
    both_ways(GAME, |game| {
        let mut page = Served::start(game, &[]);
        assert_eq!(page.order("new"), "start chapter live hello prompt");
        assert_eq!(page.answer(0), "answer one two three prompt");
        page.read(2);
        let save = page.send(json!({ "command": "save" }))["save"].clone();
        assert_eq!(page.answer(0), "answer bye end");
        assert_eq!(page.order("undo"), "start chapter hello answer one two three live prompt");
        let loaded = "start chapter hello answer one live two three prompt";
        assert_eq!(page.play(json!({ "command": "load", "save": save })), loaded);
        assert_eq!(page.order("resume"), loaded);

        game.folder.write("my.save", save.as_str().unwrap());
        assert!(game.play(&["--replay", "my.save"], "").stdout.contains("> Tea\none\n"));
        page.send(json!({ "command": "quit" }));
        assert_eq!(wait(&mut page.child).unwrap().code(), Some(0));
    });
}

#[test]
fn a_killed_game_has_kept_its_place() {
    both_ways(GAME, |game| {
        let mut page = Served::start(game, &[]);
        page.order("new");
        page.answer(0);
        page.read(3);
        drop(page);
        let mut page = Served::start(game, &[]);
        let (_, save) = page.request("GET", "store/auto.save", "");
        assert!(page.play(json!({ "command": "load", "save": save })).ends_with("two live three prompt"));
    });
}

#[test]
fn a_bad_command_is_refused_and_changes_nothing() {
    both_ways(GAME, |game| {
        let mut page = Served::start(game, &[]);
        page.order("new");
        for command in [
            json!([]),
            json!({ "command": "dance" }),
            json!({ "command": "undo" }),
            json!({ "command": "more" }),
            json!({ "command": "load", "save": "my novel" }),
            json!({ "command": "load", "save": "aacsc save 2\nseed 1\ngame \"Other\"\nsample 1:2" }),
            json!({ "command": "answer", "turn": page.turn, "option": 2 }),
            json!({ "command": "answer", "turn": page.turn, "point": [1, 2] }),
            json!({ "command": "answer", "turn": 99, "option": 0 }),
        ] {
            assert!(page.send(command.clone())["refused"].is_string(), "{command}");
        }
        assert_eq!(page.answer(1), "answer bye end");
    });
}

#[test]
fn an_answer_is_stale_after_a_change_to_the_play_but_not_after_a_resume() {
    both_ways(GAME, |game| {
        let mut page = Served::start(game, &[]);
        let answer = |page: &Served| json!({ "command": "answer", "turn": page.turn, "option": 0 });
        page.order("new");
        let first = answer(&page);
        page.order("resume");
        assert!(page.play(first.clone()).ends_with("prompt"));
        assert!(page.send(first)["refused"].is_string());
        for change in ["undo", "new"] {
            let before = answer(&page);
            page.order(change);
            assert!(page.send(before)["refused"].is_string(), "{change}");
        }
    });
}

#[test]
fn only_the_games_own_page_is_answered() {
    both_ways(GAME, |game| {
        let page = Served::start(game, &[]);
        let (host, own) = (format!("Host: {}\r\n", page.host), format!("GET /{}/", page.secret));
        for (line, headers, status) in [
            (own.clone(), host.clone(), 200),
            (own.clone(), format!("{host}Origin: http://{}\r\n", page.host), 200),
            (own.clone(), format!("{host}Origin: http://other.test\r\n"), 403),
            (own.clone(), format!("{host}Origin: null\r\n"), 403),
            (own.clone(), host.replace("127.0.0.1", "other.test"), 403),
            (own.clone(), String::new(), 403),
            ("GET /".to_owned(), host.clone(), 404),
            (format!("GET /{}/game", &page.secret[1..]), host.clone(), 404),
            (format!("{own}../case.aacs"), host.clone(), 404),
            (format!("{own}store/../../../case.aacs"), host.clone(), 404),
            (format!("{own}files/0"), host.clone(), 404),
        ] {
            assert_eq!(page.raw(&line, &headers, "").0, status, "{line} {headers}");
        }
    });
}

#[test]
fn assets_are_served_whole_and_in_parts() {
    let picture = r#"<svg xmlns="http://www.w3.org/2000/svg" width="320" height="200"/>"#;
    both_ways("", |game| {
        game.folder.write("Assets/Locations/Hall.svg", picture);
        game.edit(r#"LoadLocation:["hall"];"#);
        let page = Served::start(game, &[]);
        assert_eq!(page.get("game")["screen"], json!([320, 200]));
        assert_eq!(page.request("GET", "files/0", ""), (200, picture.to_owned()));
        let part = |range| {
            page.raw(
                &format!("GET /{}/files/0", page.secret),
                &format!("Host: {}\r\nRange: bytes={range}\r\n", page.host),
                "",
            )
        };
        let (status, response) = part("1-3");
        assert!(
            status == 206 && response.ends_with("\r\n\r\nsvg") && response.contains("Policy: sandbox"),
            "{response}"
        );
        assert_eq!(part("999-").0, 416);
    });
}

#[test]
fn storage_that_cannot_be_written_is_reported_and_play_goes_on() {
    both_ways(GAME, |game| {
        game.folder.write("data", "a file where the folder should be");
        let mut page = Served::start(game, &[]);
        page.order("new");
        assert_eq!(page.answer(0), "answer one two three warning prompt");
        let (status, message) = page.request("PUT", "store/slot-1.save", "text");
        assert!(status == 507 && message.contains("slot-1.save"), "{message}");
    });
}

#[test]
fn a_long_scene_comes_in_batches_and_can_be_left_in_the_middle() {
    both_ways(r#"Loop For 9000: #(i) ( DT:[-|"x"]; );"#, |game| {
        let mut page = Served::start(game, &[]);
        assert!(page.order("new").ends_with("x more"));
        let mut all = page.order("new");
        while all.ends_with("more") {
            all += &format!(" {}", page.order("more"));
        }
        assert!(all.starts_with("start chapter live x") && all.ends_with("x end"));
        assert_eq!(all.matches('x').count(), 9000);
    });
}

#[test]
fn watch_shows_the_same_line_after_each_edit_and_outlasts_bad_ones() {
    let game = Game::interpreted(GAME);
    let mut page = Served::start(&game, &["--watch"]);
    page.order("new");
    page.answer(0);
    page.read(2);
    let edit =
        |source: &str| std::fs::rename(game.folder.write("draft", source), game.path("case.aacs")).unwrap();

    edit(&format!("@Include 'missing.aacs'\n{GAME}"));
    let failed = page.changes(|changes| changes["findings"][0]["code"] == "missing-include");
    assert_eq!(failed["built"], 1);

    // This one loses the question, and with it the answer, which the next must find again.
    edit(&GAME.replace(r#"BC:["Tea""#, r#"BBC:["Tea""#));
    page.changes(|changes| changes["built"] == 2);
    assert!(page.order("resume").ends_with("warning end"));

    edit(&GAME.replace(r#"DT:[-|"one"];"#, r#"DT:[-|"zero"]; DT:[-|"uno"];"#));
    page.changes(|changes| changes["built"] == 3);
    assert_eq!(page.order("resume"), "start chapter hello answer zero uno live two three prompt");
}
