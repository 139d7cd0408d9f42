//! Mistakes in `case.toml` and in a case's folders. What they do when right is in `tests/cases/game`.

use serde_json::Value;

use crate::support::Folder;

/// The one finding of a check, which must fail.
#[track_caller]
pub fn only_error(folder: &Folder, input: &str) -> Value {
    let checked = folder.aacsc(&["check", "--format", "json", input]);
    assert_eq!((checked.status, checked.stdout.lines().count()), (1, 1), "{checked:?}");
    let finding: Value = serde_json::from_str(&checked.stdout).unwrap();
    assert_eq!(finding["severity"], "error");
    finding
}

/// All that a finding says.
pub fn words(finding: &Value) -> String {
    ["message", "help"].map(|field| finding[field].as_str().unwrap_or_default()).join("\n")
}

#[test]
fn a_wrong_key_or_type_is_an_error_with_its_line() {
    for (settings, line, said) in [
        ("# Note\ntitel = \"A\"", 2, "`title`"),
        ("title = \"A\"\n\nmusic = 1", 3, "the keys here are"),
        ("\ntitle = 5", 2, "`title` should be text"),
        ("badges = \"five\"", 1, "a whole number"),
        ("badges = \"3\"", 1, "only text goes between quotes"),
        ("```toml\nbadges = 3\n```", 1, "backticks"),
        ("badges = -1", 1, "0 or more"),
        ("badges = 1.5", 1, "a whole number"),
        ("badges = 99999999999", 1, "a whole number"),
        ("\ntitle = My case", 2, "not valid TOML"),
        ("badges = 1\nbadges = 2", 2, "not valid TOML"),
        ("evidence = \"Pen\"", 1, "`[[evidence]]`"),
        ("\n[profiles]\nname = \"Ann\"", 2, "`[[profiles]]`"),
        ("evidence = [\n\"Pen\",\n7]", 3, "a list of names"),
        ("\n[[evidence]]\ndisplay = \"Pen\"", 2, "no `name`"),
        ("[[evidence]]\nname = 7", 2, "`name` should be text"),
        ("[[evidence]]\nname = \"Pen\"\ndescripton = \"Red\"", 3, "`description`"),
        ("[[evidence]]\nname = \"Pen\"\nstart = \"yes\"", 3, "`true` or `false`"),
        ("[[evidence]]\nname = \"Pen\"\nbadges = 2", 3, "move it to the top"),
        ("evidence = [\"Pen\",\n\"Pen\"]", 2, "listed twice"),
        ("id = 7", 1, "`id` should be some text"),
        ("id = \" \"", 1, "`id` should be some text"),
        ("screen = [960]", 1, "a width and a height"),
        ("screen = \"960x540\"", 1, "like `[960, 540]`"),
        ("screen = [0, 540]", 1, "from 1 to"),
        ("assets = [\n7]", 2, "a list of folders"),
        ("assets = [\"..\\pack\"]", 1, "for a backslash"),
        ("characters = [\"Wren\"]", 1, "`[characters.NAME]`"),
        ("[characters.Wren]\ngender = \"f\"", 2, "`\"female\"`"),
        ("[characters.Wren]\nblips = \"Low\"", 2, "did you mean `blip`"),
        ("[characters.Wren]\nscreen = [1, 1]", 2, "move it to the top"),
        ("[characters.Wren.emotes]\nSlam = true", 2, "emotes.EMOTE"),
        ("[characters.Wren.emotes.Slam]\nplay_pre = 1", 2, "`true` or `false`"),
        ("points = 3", 1, "a table"),
        ("[points]\n\"1,2\" = \"Rug\"", 2, "a table"),
        ("[points.Den]\nrug = \"1,2\"", 2, "not a point"),
        ("[points.Den]\n\"1,2\" = true", 2, "should be text"),
    ] {
        let folder = Folder::new();
        folder.write("Prelude.aacs", "Break;");
        folder.write("case.toml", settings);
        let finding = only_error(&folder, "Prelude.aacs");
        assert_eq!((&finding["code"], &finding["line"]), (&"case-toml".into(), &line.into()), "{settings}");
        assert!(finding["file"].as_str().unwrap().ends_with("case.toml"), "{finding}");
        assert!(words(&finding).contains(said), "{settings}: {finding}");
    }
}

#[test]
fn a_caption_for_no_point_of_the_script_is_a_warning() {
    let folder = Folder::new();
    let script = r#"Set #(x) = 5; INV:["Den"]; INV:["Loft"];
        Investigation:["Den"]< Examining:< Point:{1|2|0|FinishAllInvestigation|-}; > >;
        Investigation:["Loft"]< Examining:< Point:{#(x)|6|0|FinishAllInvestigation|-}; > >;"#;
    folder.write("case.aacs", script);
    let settings = r#"[points]
        Den = { "1,2" = "Rug", "2,1" = "Lamp" }
        Dne = { "1,2" = "Rug", "3,4" = "Lamp" }
        Loft = { "5,6" = "Bats" }"#;
    folder.write("case.toml", settings);
    let checked = folder.aacsc(&["check", "--format", "json", "case.aacs"]);
    let findings = Vec::from_iter(checked.stdout.lines());
    assert_eq!((checked.status, findings.len()), (0, 2), "{checked:?}");
    assert!(findings[0].contains("`Den` has no point at 2,1"), "{checked:?}");
    assert!(findings[1].contains("no investigation `Dne`"), "{checked:?}");
}

#[test]
fn a_mistake_in_the_settings_of_a_locked_chapter_stops_the_build() {
    let folder = Folder::new();
    folder.write("game/1/Prelude.aacs", "Break;");
    folder.write("game/2/Prelude.aacs", "Break;");
    folder.write("game/2/case.toml", "\nbadges = true");
    let built = folder.aacsc(&["game", "-o", "built"]);
    assert!(built.status == 1 && built.stderr.contains("case.toml:2"), "{built:?}");
    assert!(!folder.path().join("built").exists());
}

#[test]
fn a_folder_without_a_prelude_says_what_it_needs() {
    let folder = Folder::new();
    folder.write("game/Chapters/1/story.aacs", "Break;");
    assert!(words(&only_error(&folder, "game")).contains("has no `Prelude.aacs`"));
}
