//! `--record` and `--replay`.

use std::fs;

use aacs_core::save::Save;

use crate::launch::both_ways;
use crate::support::{Script, in_repository};

const GAME: &str = r##"
    RNG:["Word"|12];
    Frame:["Said"]< DT:[-|"#(Word)"]; >;
    ButtonChoice:["Tea"|"Coffee"|-|-|"Said"|"Said"|-|-];
    ButtonChoice:["Milk"|"Lemon"|-|-|"Said"|"Said"|-|-];
    ButtonChoice:["Stay"|"Go"|-|-|"Said"|"Said"|-|-];
"##;
const HEADER: &str = "aacsc save 1\nseed 5\n";
const RESUME: &[&str] = &["--replay", "my.save", "--record", "./my.save"];

/// In version 1.
fn save(labels: &[&str]) -> String {
    labels.iter().fold(HEADER.to_owned(), |save, label| format!("{save}choose \"{label}\"\n"))
}

/// The labels of a save's answers.
pub fn answers(save: &str) -> Vec<String> {
    Save::parse(save.as_bytes()).unwrap().answers().map(|answer| answer.label()).collect()
}

#[test]
fn a_version_1_save_still_plays() {
    let script = Script::at(in_repository("tests/saves/version-1.aacs"));
    let played = script.flags(&["--seed", "42", "--replay", "version-1.save", "--dump-vars"]).play();
    let variables = "Path = \"a!ba\"\nRoll = 414\nSys_SelectedPointX = 130\nSys_SelectedPointY = 70\n";
    assert!(played.stdout.ends_with(variables), "{played:?}");
}

#[test]
fn a_version_1_save_becomes_version_2_when_play_goes_on_and_loses_nothing() {
    let [script, old] = ["aacs", "save"]
        .map(|end| fs::read_to_string(in_repository(&format!("tests/saves/version-1.{end}"))).unwrap());
    both_ways(&(script + &r#"BC:["More"|-|-|-|"A"|-|-|-];"#.repeat(2)), |game| {
        game.folder.write("my.save", &old);
        let first = game.play(&[RESUME, &["--dump-vars"]].concat(), "More\n");
        assert!(first.stdout.contains("Path = \"a!baa\"\nRoll = 414\n"), "{first:?}");
        assert!(game.read("my.save").starts_with("aacsc save 2\n") && !game.path("my.save.old").exists());
        assert_eq!(game.play(&["--replay", "my.save", "--dump-vars"], ""), first);
    });
}

#[test]
fn a_version_2_save_still_plays() {
    let script = Script::at(in_repository("tests/saves/version-2.aacs"));
    let played = script.flags(&["--seed", "42", "--replay", "version-2.save", "--dump-vars"]).play();
    assert_eq!((&*played.stderr, played.status), ("", 0));
    assert!(played.stdout.ends_with("Path = \"babaaabb\"\nRoll = 414\n"), "{played:?}");
}

#[test]
fn a_file_that_is_deleted_or_replaced_during_play_is_written_again() {
    both_ways(GAME, |game| {
        let mut talk = game.on_pipes(&["--record", "my.save"]);
        talk.read_to("Coffee");
        fs::remove_file(game.path("my.save")).unwrap();
        talk.say("Tea");
        talk.read_to("Lemon");
        assert_eq!(answers(&game.read("my.save")), ["Tea"]);
        fs::rename(game.folder.write("copy", game.read("my.save")), game.path("my.save")).unwrap();
        talk.say("Milk");
        talk.read_to("Stay");
        assert_eq!(answers(&game.read("my.save")), ["Tea", "Milk"]);
        assert!(!game.path("my.save.old").exists());

        // Whatever else has come to be there is not ours to lose.
        game.folder.write("my.save", "my novel");
        talk.say("Go");
        talk.read_to("> Go");
        assert_eq!(answers(&game.read("my.save")), ["Tea", "Milk", "Go"]);
        assert_eq!(game.read("my.save.old"), "my novel");
    });
}

#[test]
fn a_replay_prints_the_same_game_goes_on_and_leaves_the_file_alone() {
    both_ways(GAME, |game| {
        let first = game.play(&["--record", "my.save"], "2\nnonsense\nmilk\n");
        let saved = game.read("my.save");
        let second = game.play(&["--replay", "my.save"], "Go\n");
        assert_eq!((first.status, second.status), (3, 0));
        assert!(second.stdout.strip_prefix(&first.stdout).unwrap().starts_with("> Go\n"));
        assert_eq!(game.read("my.save"), saved);
    });
}

#[test]
fn a_kill_loses_nothing_and_a_second_game_cannot_share_the_file() {
    both_ways(GAME, |game| {
        let mut talk = game.on_pipes(&["--seed", "5", "--record", "my.save"]);
        talk.say("2");
        talk.read_to("Lemon");
        assert!(game.play(RESUME, "1\n").stderr.contains("another game is recording"));
        drop(talk);
        assert_eq!(answers(&game.read("my.save")), ["Coffee"]);
    });
}

#[test]
fn one_command_starts_a_game_and_goes_on_with_it() {
    both_ways(GAME, |game| {
        game.play(&[RESUME, &["--seed", "5"]].concat(), "1\n");
        // As an editor might leave it.
        game.folder.write("my.save", game.read("my.save").trim_end());
        game.play(RESUME, "2\n");
        assert_eq!(answers(&game.read("my.save")), ["Tea", "Lemon"]);
        game.play(&["--replay", "my.save", "--record", "copy.save"], "1\n");
        assert_eq!(answers(&game.read("copy.save")), ["Tea", "Lemon", "Stay"]);
    });
}

#[test]
fn after_an_edit_version_1_answers_follow_their_labels_and_the_old_save_is_kept() {
    let edited = GAME.replace(r#""Tea"|"Coffee""#, r#""Coffee"|"Tea""#).replace("Milk", "Cream");
    both_ways(&edited, |game| {
        let old = save(&["Tea", "Milk", "Go"]);
        game.folder.write("my.save", &old);
        game.folder.write("my.save.old", "taken");

        let stopped = game.play(RESUME, "");
        assert!(stopped.stdout.contains("2) Tea\n> Tea\n") && stopped.stdout.ends_with("2) Lemon\n"));
        assert!(stopped.stderr.contains("answer 2, \"Milk\", is not an option"), "{}", stopped.stderr);
        assert_eq!(game.read("my.save"), old);

        assert!(game.play(RESUME, "Cream\n").stderr.contains("my.save.old2"));
        assert_eq!(answers(&game.read("my.save")), ["Tea", "Cream"]);
        assert_eq!([game.read("my.save.old"), game.read("my.save.old2")], ["taken", &old]);
    });
}

#[test]
fn answers_left_over_at_the_end_are_reported_and_kept() {
    both_ways(GAME, |game| {
        let long = save(&["Tea", "Milk", "Go", "Further"]);
        game.folder.write("my.save", &long);
        let played = game.play(RESUME, "");
        assert!(played.status == 0 && played.stderr.contains("1 answer unused"), "{played:?}");
        assert_eq!(game.read("my.save"), long);
    });
}

#[test]
fn another_seed_keeps_the_old_save_too() {
    both_ways(GAME, |game| {
        game.folder.write("my.save", save(&["Tea"]));
        game.play(&[RESUME, &["--seed", "6"]].concat(), "Milk\n");
        assert_eq!(answers(&game.read("my.save")), ["Tea", "Milk"]);
        assert!(game.read("my.save").contains("\nseed 6\n"));
        assert_eq!(game.read("my.save.old"), save(&["Tea"]));
    });
}

#[test]
fn a_file_that_cannot_be_used_is_named_and_untouched() {
    both_ways(GAME, |game| {
        for (contents, flags, message) in [
            (&*save(&["Tea"]), &["--record", "my.save"][..], "--replay my.save"),
            ("my novel", &["--record", "my.save"], "already exists"),
            ("my novel", RESUME, "not a save"),
            ("aacsc save 3\n", RESUME, "newer"),
            (&format!("{HEADER}choose \"Te"), RESUME, "damaged at line 3"),
            ("", &["--replay", "my.save"], "empty"),
        ] {
            game.folder.write("my.save", contents);
            let played = game.play(flags, "1\n");
            assert_eq!((&*played.stdout, played.status), ("", 2), "{message}");
            assert!(
                played.stderr.contains(message) && played.stderr.contains("my.save"),
                "{}",
                played.stderr
            );
            assert_eq!(game.read("my.save"), contents);
        }
        fs::create_dir(game.path("folder")).unwrap();
        for flags in [["--record", "missing/my.save"], ["--record", "folder"], ["--replay", "folder"]] {
            assert_eq!(game.play(&flags, "1\n").status, 2, "{flags:?}");
        }
    });
}

#[test]
#[cfg(unix)]
fn a_save_that_outgrows_the_disk_stays_whole() {
    both_ways(r#"Frame:["Ask"]< BC:["Again"|-|-|-|"Ask"|-|-|-]; >; PlayFrame:["Ask"];"#, |game| {
        let player = game.command(&["--seed", "5", "--record", "my.save"]);
        let mut limited = std::process::Command::new("sh");
        limited.args(["-c", "ulimit -f 1; exec \"$@\" >/dev/null", "sh"]).current_dir(game.folder.path());
        let played =
            crate::support::run(limited.arg(player.get_program()).args(player.get_args()), "1\n".repeat(500));
        assert!(played.status == 1 && played.stderr.contains("cannot record to my.save"), "{played:?}");
        assert!(answers(&game.read("my.save")).len() > 3);
    });
}
