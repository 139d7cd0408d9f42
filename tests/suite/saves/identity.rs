//! Which game a save is for.

use crate::support::{Folder, Outcome, Script, aacsc, run};

fn game(lines: [&str; 3]) -> String {
    let [question, yes, no] = lines;
    format!(
        r#"DT:[-|"{question}"]; BC:["Yes"|"No"|-|-|"Y"|"N"|-|-]; Frame:["Y"]< DT:[-|"{yes}"]; >; Frame:["N"]< DT:[-|"{no}"]; >;"#
    )
}

const TEA: [&str; 3] = ["Tea?", "Here you are.", "As you like."];
const GUILT: [&str; 3] = ["Did you do it?", "Guilty.", "Not guilty."];

/// Saves in the case `tea`, and loads that in another. Each is its lines and its `case.toml`.
fn loaded(saved_in: ([&str; 3], &str), name: &str, loaded_in: ([&str; 3], &str)) -> Outcome {
    let folder = Folder::new();
    for (case, (lines, settings)) in [("first/tea", saved_in), (&format!("second/{name}"), loaded_in)] {
        folder.write(&format!("{case}/Prelude.aacs"), game(lines));
        folder.write(&format!("{case}/case.toml"), settings);
    }
    let arguments = ["run", "first/tea", "--seed", "1", "--record", "second/my.save"];
    run(aacsc().current_dir(folder.path()).args(arguments), "Yes\n");
    Script::at(folder.path().join("second").join(name)).flags(&["--replay", "my.save"]).play()
}

#[test]
fn a_game_takes_its_own_saves_when_moved_renamed_or_edited() {
    for (settings, name, after) in [
        ("", "tea", (["A cup?", "Here.", "Fine."], "")),
        ("", "teatime", (["A cup?", TEA[1], TEA[2]], "")),
        ("title = 'Tea'", "tea", (TEA, "title = 'Tea for Two'")),
        ("id = 'tea'", "teatime", (GUILT, "id = 'tea'")),
    ] {
        let played = loaded((TEA, settings), name, after);
        assert!(played.status == 0 && played.stdout.ends_with(&format!("{}\n", after.0[1])), "{played:?}");
    }
}

#[test]
fn the_save_of_another_game_is_refused_by_name() {
    for (settings, other, message) in [
        ("", (GUILT, ""), r#"another game, "tea", and this one is "trial""#),
        ("title = 'Tea'", (GUILT, "title = 'Guilt'"), r#"another game, "Tea", and this one is "Guilt""#),
        ("id = 'one'", (TEA, "id = 'two'"), "another game"),
    ] {
        let played = loaded((TEA, settings), "trial", other);
        assert_eq!((&*played.stdout, played.status), ("", 2));
        assert!(played.stderr.contains("my.save") && played.stderr.contains(message), "{}", played.stderr);
    }
}
