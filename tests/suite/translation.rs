//! `aacsc translate`, and games in another language.

use std::fs;
use std::process::Command;

use crate::random;
use crate::support::{Folder, Script, check_all, in_repository, repository_text, run};
use crate::tools::{has_all, on_path};

const PO: &str = "Translations/fr.po";
const GAME: &str = r#"
Frame:["Later"]< DT:["Ida"|"Good night."]; >;
Frame:["Tea"]< DT:["Ida"|"Yes."]; RevealRecord:["Cup"]; >;
Set #(drink) = "tea";
DT:["Bo"|"Some #Red#(drink)#White?\NL\QHot\Q"];
If #(drink) = "tea" ( DT:["Bo"|"Yes."]; );
BC:["Please"|"No"|-|-|"Tea"|"Later"|-|-];
PickEvidence:[0];
DT:[-|"Picked #(Sys_SelectedRecordDisplay)."];
"#;
const SETTINGS: &str = "title = \"Teatime\"\n[[evidence]]\nname = \"Cup\"\ndisplay = \"China cup\"\ndescription = \"Chipped.\"\n";

struct Case(Folder);

impl Case {
    fn new(script: &str) -> Case {
        let case = Case(Folder::with(&[("Prelude.aacs", script), ("case.toml", SETTINGS)]));
        case.update();
        case
    }

    fn update(&self) -> String {
        let outcome = self.0.aacsc(&["translate", ".", "--to", "fr"]);
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        self.po()
    }

    fn po(&self) -> String {
        fs::read_to_string(self.0.path().join(PO)).unwrap()
    }

    /// Fills each `msgstr` with what `translate` makes of the lines before it, as they are written.
    fn fill(&self, translate: impl Fn(&str, &str) -> Option<String>) {
        let entries = Vec::from_iter(self.po().split("\n\n").map(|entry| {
            let field = |name| entry.lines().find_map(|line| line.strip_prefix(name)?.strip_suffix('"'));
            match field("msgctxt \"")
                .zip(field("msgid \""))
                .and_then(|(context, text)| translate(context, text))
            {
                Some(text) => entry.replace("msgstr \"\"", &format!("msgstr \"{text}\"")),
                None => entry.to_owned(),
            }
        }));
        self.0.write(PO, entries.join("\n\n"));
    }

    fn fill_all(&self) {
        self.fill(|_, text| Some(format!("«{text}»")));
    }

    fn script(&self, flags: &[&str]) -> Script {
        Script::at(self.0.path().join("Prelude.aacs")).flags(flags)
    }

    fn messages(&self) -> Vec<String> {
        let findings = self.0.aacsc(&["check", ".", "--format", "json"]).stdout;
        let findings = findings.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let own = findings.filter(|finding| finding["file"].as_str().unwrap().ends_with("fr.po"));
        own.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
    }
}

#[test]
fn the_file_lists_all_that_is_shown_in_story_order() {
    let po = Case::new(GAME).po();
    let keys = po.lines().filter_map(|line| line.strip_prefix("msgctxt ").or(line.strip_prefix("msgid ")));
    let expected = r##""" "title" "Teatime" "variable" "tea" "speaker" "Bo" "Bo, in Prelude.aacs" "Some #Red#(drink)#White?\\NL\\QHot\\Q" "Bo, in Prelude.aacs" "Yes." "option" "Please" "option" "No" "speaker" "Ida" "Ida, in Tea" "Yes." "court record" "China cup" "court record" "Chipped." "Ida, in Later" "Good night." "Narration, in Prelude.aacs" "Picked #(Sys_SelectedRecordDisplay)." "interface" "Next""##;
    assert_eq!(&Vec::from_iter(keys).join(" ")[..expected.len()], expected);
    assert!(
        po.contains("#: Prelude.aacs:3\nmsgctxt \"Ida, in Tea\"") && po.contains("msgid \"Full screen\""),
        "{po}"
    );
}

#[test]
fn only_what_is_shown_changes_and_the_rest_falls_back() {
    let case = Case::new(GAME);
    case.fill(|context, text| {
        (!matches!(text, "No" | "Ida"))
            .then(|| format!("«{text}{}»", if context == "Ida, in Tea" { "!" } else { "" }))
    });
    let expected = "«Bo»: «Some «tea»?\n\"Hot\"»\n«Bo»: «Yes.»\n? «Choose»\n  1) «Please»\n  2) No\n> «Please»\nIda: «Yes.!»\n\
                    [«Evidence added»: «China cup»]\n? «Present»\n  1) «China cup»\n> «China cup»\n«Picked «China cup».»\n\
                    Sys_SelectedRecord = \"Cup\"\nSys_SelectedRecordDisplay = \"China cup\"\nSys_SelectedRecordIsEvidence = true\n";
    for input in ["Please\nChina cup\n", "«please»\n1\n"] {
        let played = case.script(&["--locale", "fr_CA", "--dump-vars"]).input(input).play();
        assert_eq!(
            played.stdout.split_once("drink = \"tea\"\n").map(|(transcript, _)| transcript),
            Some(expected)
        );
    }
    assert!(!case.script(&[]).input("1\n1\n").play().stdout.contains('«'));
    let json = case.script(&["--locale=fr", "--json"]).input("1\n1\n").play().stdout;
    assert!(json.contains(r#""name":"Cup","display":"«China cup»","description":"«Chipped.»""#), "{json}");
    let refused = case.script(&["--locale", "de"]).play();
    assert!(
        refused.status == 2 && refused.stderr.contains("no translation for 'de'\n  help: it has: fr"),
        "{refused:?}"
    );
}

#[test]
fn random_games_play_the_same_and_make_the_same_save_in_another_language() {
    check_all(&Vec::from_iter(0..random::count_of(12)), 3, |&seed| {
        let (source, input) = random::game(seed);
        let case = Case::new(&source);
        case.fill_all();
        let [original, translated] = [&["--dump-vars"][..], &["--dump-vars", "--locale", "fr"]]
            .map(|flags| case.script(flags).input(&input).play());
        let save = |flags: &[&str]| {
            let name = format!("{}.save", flags.len());
            run(
                crate::support::aacsc()
                    .current_dir(case.0.path())
                    .args(["run", ".", "--seed", "1", "--record", &name])
                    .args(flags),
                &input,
            );
            fs::read(case.0.path().join(name)).unwrap()
        };
        let is_same =
            translated.stdout.contains('«') && translated.stdout.replace(['«', '»'], "") == original.stdout;
        if is_same && translated.status == original.status && save(&[]) == save(&["--locale", "fr"]) {
            Ok(())
        } else {
            Err(format!("seed {seed}"))
        }
    });
}

#[test]
fn an_update_keeps_work_and_marks_what_was_reworded() {
    let case = Case::new(GAME);
    case.fill_all();
    case.0.write(PO, case.po().replace("msgctxt \"Ida, in Tea\"", "# She is shy.\nmsgctxt \"Ida, in Tea\""));
    let whole = case.update();
    assert_eq!(case.update(), whole);

    let edited = GAME
        .replace("Good night.", "Good night, then.")
        .replace("\"Tea\"", "\"Cuppa\"")
        .replace("DT:[-|\"Picked #(Sys_SelectedRecordDisplay).\"];", "");
    case.0.write("Prelude.aacs", edited);
    assert!(
        case.script(&["--locale", "fr"]).input("1\n1\n").play().stdout.contains("«Ida»: «Yes.»"),
        "a renamed frame needs no update"
    );
    let po = case.update();
    for kept in [
        "# She is shy.\n#: Prelude.aacs:3\nmsgctxt \"Ida, in Cuppa\"\nmsgid \"Yes.\"\nmsgstr \"«Yes.»\"",
        "#, fuzzy\n#| msgid \"Good night.\"\nmsgctxt \"Ida, in Later\"\nmsgid \"Good night, then.\"\nmsgstr \"«Good night.»\"",
        "#~ msgstr \"«Picked #(Sys_SelectedRecordDisplay).»\"",
    ] {
        assert!(po.contains(kept), "{kept}\n{po}");
    }
    assert_eq!(case.update(), po);
    assert!(
        case.script(&["--locale", "fr"]).input("2\n").play().stdout.contains("«Ida»: Good night, then.\n"),
        "fuzzy text is not shown"
    );
    case.0.write("Prelude.aacs", GAME);
    assert!(case.update().contains("\nmsgid \"Picked #(Sys_SelectedRecordDisplay).\"\nmsgstr \"«Picked"));
}

#[test]
fn a_long_scene_that_is_all_reworded_is_all_fuzzy() {
    let scene =
        |mark: char| String::from_iter((0..600).map(|line| format!("DT:[-|\"Line {line}{mark}\"];\n")));
    let case = Case::new(&scene('.'));
    case.fill_all();
    case.0.write("Prelude.aacs", scene('!'));
    assert_eq!(case.update().matches("#, fuzzy").count(), 600);
}

#[test]
fn no_entry_or_comment_is_dropped_in_silence() {
    let case = Case::new("Set #(a) = \"dog\"; Set #(b) = #(a); DT:[-|#(b)];");
    case.fill_all();
    assert_eq!(case.script(&["--locale", "fr"]).play().stdout, "«dog»\n");
    case.0.write(PO, case.po() + "\n# My glossary.\n");
    assert!(case.update().contains("# My glossary."));
    case.0.write(PO, case.po() + "\nmsgctxt \"variable\"\nmsgid \"dog\"\nmsgstr \"chien\"\n");
    assert_eq!(case.0.aacsc(&["translate", ".", "--to", "fr"]).status, 1);
}

#[test]
fn check_reports_lost_variables_and_broken_codes() {
    for (translated, message, shown) in [
        ("Du #Redthé#White ?", "this translation loses `#(drink)`", "Du thé ?"),
        ("Du #(boisson) ?", "this translation has `#(boisson)`, which its original lacks", "Some tea?"),
        ("#[vite]#(drink)", "`#[vite]` in this translation is not a speech code", "#[vite]tea"),
        ("#Red#(drink)#White\\\\LN", "this translation breaks the speech code `\\NL`", "tea\\LN"),
        ("#Rouge#(drink)#White", "this translation breaks the speech code `#Red`", "#Rougetea"),
        ("#(drink) \\NL", "this entry of the translation is not well-formed", "Some tea?"),
        ("#(drink) \"chaud\"", "this entry of the translation is not well-formed", "Some tea?"),
    ] {
        let case = Case::new(GAME);
        case.fill(|_, text| text.starts_with("Some").then(|| translated.to_owned()));
        assert!(matches!(&case.messages()[..], [only] if only.starts_with(message)), "{:?}", case.messages());
        assert!(
            case.script(&["--locale", "fr"]).play().stdout.starts_with(&format!("Bo: {shown}\n")),
            "{translated}"
        );
        let before = case.po();
        let is_refused = case.0.aacsc(&["translate", ".", "--to", "fr"]).status == 1;
        assert!(is_refused == message.contains("well-formed") && case.po() == before, "{translated}");
    }
}

#[test]
fn gettext_takes_the_file_and_what_it_writes_is_read() {
    if !has_all("the tests with gettext", &[(on_path("msgfmt").is_some(), "gettext (apt install gettext)")]) {
        return;
    }
    let long = "A long line, which gettext will wrap.\t\u{1b} ".repeat(4);
    let case = Case::new(&format!("{GAME} DT:[\"a\u{7}\"|\"{long}\"]; DT:[-|\"Gone.\"];"));
    case.fill(|context, text| (context != "interface" || text.is_ascii()).then(|| format!("é{text}")));
    case.0.write("Prelude.aacs", format!("DT:[\"a\u{7}\"|\"{long}\"]; {}", GAME.replace("night", "evening")));
    case.update();
    let play = || case.script(&["--locale", "fr"]).input("1\n1\n").play().stdout;
    let (ours, expected) = (case.po(), play());
    assert!(ours.contains("#, fuzzy") && ours.contains("#~ msgid") && expected.contains("éA long line"));
    let gettext = |tool: &str, arguments: &[&str]| {
        let output = Command::new(tool).current_dir(case.0.path()).args(arguments).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    gettext("msgfmt", &["--check", "-o", "fr.mo", PO]);
    for (tool, arguments) in [
        ("msgcat", &["--width=40", "--indent", PO, "-o", PO][..]),
        ("msgconv", &["--to-code=GB18030", PO, "-o", PO]),
        ("msgunfmt", &["fr.mo", "-o", PO]),
    ] {
        case.0.write(PO, &ours);
        gettext(tool, arguments);
        assert_eq!((play(), case.messages()), (expected.clone(), Vec::new()), "{tool}");
        assert!(tool == "msgunfmt" || case.update() == ours, "{tool}");
    }
}

#[test]
fn the_example_is_wholly_translated_and_won_by_the_same_answers() {
    let (example, copy) = (in_repository("examples/burden-of-proof"), Folder::new());
    for path in crate::example::files_under(&example) {
        copy.write(path.strip_prefix(&example).unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    let tally = copy.aacsc(&["translate", ".", "--to", "fr"]).stdout;
    assert!(tally.ends_with(" 0 fuzzy, 0 untranslated\n"), "{tally}");
    assert!(
        Case(copy).po() == repository_text(&format!("examples/burden-of-proof/{PO}")),
        "run `aacsc translate` on the example"
    );
    let played = Script::at(example.join("Prelude.aacs"))
        .flags(&["--locale", "fr"])
        .input(repository_text("tests/example/win.in"))
        .play();
    assert!(played.status == 0 && played.stdout.contains("> Attaquer\n"), "{played:?}");
}
