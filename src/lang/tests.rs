//! The front ends see files only through the file system that they are given.

use std::fs;
use std::path::Path;

use super::{Analysis, Goal, Product, analyse};
use crate::source::{Disk, FileSystem, Overlay};

fn statistics(file_system: &dyn FileSystem, input: impl AsRef<Path>) -> Analysis {
    analyse(file_system, input.as_ref(), None, Goal::Statistics, &[])
}

/// Who speaks in a case, which must have no finding.
#[track_caller]
fn speakers(file_system: &dyn FileSystem, input: impl AsRef<Path>) -> Vec<String> {
    let Analysis { findings, product, .. } = statistics(file_system, input);
    assert!(findings.shown().is_empty(), "{:?}", findings.shown());
    let Some(Product::Speakers(speakers)) = product else { panic!("there are no statistics") };
    speakers.into_iter().filter_map(|speaker| speaker.name).collect()
}

fn says(speaker: &str) -> String {
    format!("DT:[\"{speaker}\"|\"Here.\"];\n")
}

#[test]
fn unsaved_text_stands_in_for_a_file_whether_or_not_it_is_on_disk() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("Prelude.aacs"), says("Old")).unwrap();
    fs::write(path("saved.aacs"), says("Saved")).unwrap();
    let overlay = Overlay::over(&Disk)
        .with(path("Prelude.aacs"), says("Edited") + r"@Include 'NEW\part.aacs'")
        .with(path("new/Part.aacs"), says("New") + "@Include '../saved.aacs'");
    assert_eq!(speakers(&overlay, folder.path()), ["Edited", "New", "Saved"]);
    assert_eq!(speakers(&Disk, folder.path()), ["Old"]);
}

#[test]
#[cfg(unix)]
fn unsaved_text_is_found_through_a_link_to_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("real.aacs"), says("Old")).unwrap();
    std::os::unix::fs::symlink("real.aacs", path("link.aacs")).unwrap();
    let overlay = Overlay::over(&Disk).with(path("real.aacs"), says("Edited"));
    assert_eq!(speakers(&overlay, path("link.aacs")), ["Edited"]);
}

#[test]
fn a_game_with_chapters_and_settings_needs_no_disk() {
    let overlay = Overlay::default()
        .with("game/Chapters/1/Prelude.aacs", says("First"))
        .with("game/Chapters/2/prelude.aacs", says("Second"));
    assert_eq!(speakers(&overlay, "game"), ["First", "Second"]);
    let analysis = statistics(&overlay.with("game/case.toml", "\nbadges = true"), "game");
    let finding = analysis.findings.shown()[0].to_json(&analysis.sources);
    assert!(finding.contains(r#"case.toml","line":2"#), "{finding}");
}

#[test]
fn a_story_has_the_id_in_its_settings() {
    let id = |settings: &str| {
        let overlay =
            Overlay::default().with("game/1/Prelude.aacs", "").with(settings, "id = \"night-shift\"");
        let analysis = analyse(&overlay, Path::new("game"), None, Goal::Program, &[]);
        let Some(Product::Program(program)) = analysis.product else { panic!("there is no program") };
        program.story.id
    };
    let ids = ["game/case.toml", "game/1/case.toml", "elsewhere/case.toml"].map(id);
    assert_eq!(ids.each_ref().map(Option::as_deref), [Some("night-shift"), Some("night-shift"), None]);
}

#[test]
fn the_disk_is_not_consulted_unless_it_is_handed_in() {
    let on_disk = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/damages.hlk");
    assert!(statistics(&Disk, &on_disk).product.is_some());
    assert!(statistics(&Overlay::default(), &on_disk).findings.has_errors());
}
