//! Which folders are chapters, in what order, and by what numbers.

use crate::messages::{check, summary};
use crate::support::{Folder, Script};

fn game(folders: &[&str], script: &str) -> Folder {
    let folder = Folder::new();
    folders.iter().for_each(|name| drop(folder.write(&format!("game/{name}/Prelude.aacs"), script)));
    folder
}

/// The chapters in the menu after the first has run `script`.
fn menu(folders: &[&str], script: &str) -> String {
    let played = Script::at(game(folders, script).path().join("game")).input("1\nQuit\n").play().stdout;
    let options =
        played.rsplit("? Chapter\n").next().unwrap().lines().filter_map(|line| line.split_once(") "));
    Vec::from_iter(options.map(|(_, label)| label).filter(|label| *label != "Quit")).join(", ")
}

#[test]
fn chapters_are_in_natural_order_and_hidden_folders_are_not_among_them() {
    let unlock_all = "Loop For 30: #(n) ( UnlockChapter:[#(n)]; );";
    for order in
        ["第1話, 第２話, 第１０話", "第一話, 第二話, 第三話, 第十話, 第十一話, 第二十話", "ตอน ๒, ตอน ๑๐"]
    {
        let folders = Vec::from_iter(order.split(", ").chain([".backup", "Chapters/.old"]));
        assert_eq!(menu(&folders, unlock_all), order);
    }
}

#[test]
fn a_number_means_the_folder_that_has_it_or_else_counts_from_one() {
    for (folders, number, unlocked) in [
        (["Chapter 0", "Chapter 1", "Chapter 2"], 1, "Chapter 1"),
        (["Chapter 0", "Chapter 1", "Chapter 2"], 3, "Chapter 2"),
        (["010 Arrest", "020 Trial", "030 Appeal"], 20, "020 Trial"),
        (["010 Arrest", "020 Trial", "030 Appeal"], 3, "030 Appeal"),
        (["Case 4 Day 0", "Case 4 Day 1", "Case 4 Day 2"], 1, "Case 4 Day 1"),
        (["第０話", "第１話", "第２話"], 2, "第２話"),
        (["0 Intro", "1 Trial", "Epilogue"], 2, "1 Trial"),
        (["1a", "2a", "2b"], 3, "2b"),
    ] {
        let script = format!("UnlockChapter:[{number}];");
        assert_eq!(menu(&folders, &script), format!("{}, {unlocked}", folders[0]));
        assert_eq!(summary(&check(&game(&folders, &script), "game")), "");
    }
    let found = check(&game(&["Act 0", "Act 5"], "UC:[0]; UC:[4];"), "game");
    assert_eq!(summary(&found), "out-of-range:1 out-of-range:1");
    assert_eq!(found[0].help.as_deref(), Some("the chapters' folders have the numbers 0, 5"));
}

#[test]
fn the_explorer_follows_own_numbers() {
    let folder = game(&["Act 0"], "UnlockChapter:[7];");
    folder.write("game/Act 7/Prelude.aacs", "DT:[-|\"The end.\"];");
    let explored = folder.aacsc(&["explore", "game"]);
    assert!(explored.status == 0 && !explored.stdout.contains("never unlocked"), "{explored:?}");
}
