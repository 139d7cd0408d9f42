//! Keeps the pages on games and playing true.

use aacs_core::instructions::{INSTRUCTIONS, Instruction, Kind, Parameter, Presence, Preset};
use aacs_core::save::Save;
use aacs_runtime::player::HELP;

use crate::support::{Folder, Script, fenced_blocks, repository_text};

fn page(name: &str) -> String {
    repository_text(&format!("docs/{name}"))
}

#[test]
fn each_script_is_clean_and_prints_the_block_after_it() {
    for name in ["tutorial.md", "language.md", "games.md", "json.md", "hlkit.md", "aeav.md"] {
        let page = page(name);
        let blocks = fenced_blocks(&page);
        let samples =
            Vec::from_iter(blocks.windows(2).filter(|pair| ["aacs", "hlk", "aeav"].contains(&pair[0].0)));
        assert!(!samples.is_empty(), "{name}");
        for sample in samples {
            let (source, (language, output)) = (sample[0].1, sample[1]);
            let file = format!("case.{}", sample[0].0);
            let script = Script::named(&file, source);
            let script = match language {
                "json" => script.flags(&["--json"]).input("1"),
                _ => {
                    let answers = output.split_inclusive('\n').filter_map(|line| line.strip_prefix("> "));
                    script.input(String::from_iter(answers))
                }
            };
            let played = script.play();
            assert_eq!((&*played.stdout, played.status), (output, 0), "{name}");

            let folder = Folder::new();
            folder.write(&file, source);
            assert_eq!(folder.aacsc(&["check", "--format", "json", &file]).stdout, "", "{name}");
        }
    }
}

#[test]
fn the_sample_case_toml_does_as_its_page_says() {
    let folder = Folder::new();
    folder.write("case.toml", fenced_blocks(&page("case-toml.md"))[0].1);
    let script = folder.write("case.aacs", "AddBadges; PickEvidence:[0];");
    let played = Script::at(script).play();
    assert_eq!(played.stdout, "[Badges 4]\n? Present\n  1) Mustard stain\n  2) Bailiff\n");
}

fn spelled(parameter: &Parameter) -> String {
    let presence = match parameter.presence {
        Presence::Required => String::new(),
        Presence::Optional => "?".to_owned(),
        Presence::Repeated => "...".to_owned(),
        Presence::Default(Preset::Text(text)) => format!("={text}"),
        Presence::Default(Preset::Number(number)) => format!("={number}"),
        Presence::Default(Preset::Boolean(truth)) => format!("={truth}"),
    };
    format!("`{}:{}{presence}`", parameter.name, format!("{:?}", parameter.ty).to_lowercase())
}

/// An instruction's row, up to its description.
fn row(instruction: &Instruction) -> String {
    let aliases = Vec::from_iter(instruction.aliases.iter().map(|alias| format!("`{alias}`")));
    let parameters = Vec::from_iter(instruction.parameters.iter().map(spelled));
    format!("| `{}` | {} | {}", instruction.name, aliases.join(" "), parameters.join(" "))
}

#[test]
fn the_instruction_reference_matches_the_table() {
    let page = page("instructions.md");
    for (kind, heading) in [(Kind::Game, "Game instructions"), (Kind::Stage, "Stage instructions")] {
        let section = page.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
        let documented = section.lines().filter(|line| line.starts_with("| `")).map(|line| {
            let (row, description) = line.rsplit_once(" | ").unwrap();
            assert!(description.ends_with(". |"), "{line}");
            row
        });
        let table = INSTRUCTIONS.iter().filter(|instruction| instruction.kind == kind).map(row);
        assert_eq!(Vec::from_iter(documented), Vec::from_iter(table));
    }
}

#[test]
fn every_flag_is_documented_and_the_sample_save_is_one() {
    let page = page("playing.md");
    for flag in HELP.split_whitespace().filter(|word| word.starts_with("--")) {
        assert!(page.contains(&format!("| `{}", flag.trim_end_matches(','))), "{flag}");
    }
    let saves = self::page("saves.md");
    let (_, sample) =
        fenced_blocks(&saves).into_iter().find(|(_, text)| text.starts_with("aacsc save")).unwrap();
    assert_eq!(Save::parse(sample.as_bytes()).unwrap().to_string(), sample);
}
