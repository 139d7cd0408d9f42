//! Assets on a real disk, and in built games. `src/assets/tests` has how names find files.

use std::fs::{self, File};
use std::io::Read;
use std::process::Command;

use aacs_runtime::player::assets::AssetReader;

use crate::messages::{check, summary};
use crate::support::{Folder, run};

pub fn svg(label: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 320 180'><text>{label}</text></svg>")
}

/// The files in a built game, in order.
fn embedded(folder: &Folder, game: &str) -> Vec<String> {
    let open = |index| AssetReader::within(File::open(folder.path().join(game)).unwrap(), index).ok();
    let text = |mut reader: AssetReader| {
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        text
    };
    (0..).map_while(open).map(text).collect()
}

#[test]
#[cfg_attr(target_env = "msvc", ignore = "it needs a compiler like GCC")]
fn a_built_game_holds_its_files_and_runs_with_either_linker() {
    let folder = Folder::with(&[
        ("case/Prelude.aacs", r#"LL:["Hall"]; DP:["Hey"]; DP:["Twin"]; DT:[-|"Done."];"#.to_owned()),
        ("case/Assets/Locations/Hall.svg", svg("hall")),
        ("case/Assets/Popups/Hey.svg", svg("hey")),
        ("case/Assets/Popups/Twin.svg", svg("hey")),
        ("case/Assets/Popups/Spare.svg", svg("spare")),
    ]);
    let ways = [&["case", "-o", "default"][..], &["case", "-o", "cc", "--linker", "cc"]];
    for arguments in ways {
        let built = folder.aacsc(arguments);
        assert_eq!((built.status, &*built.stderr), (0, ""));
    }
    fs::remove_dir_all(folder.path().join("case")).unwrap();
    for game in ["default", "cc"] {
        assert_eq!(embedded(&folder, game), ["hall", "hey", "hey"].map(svg));
        assert_eq!(run(&mut Command::new(folder.path().join(game)), "").stdout, "Done.\n");
    }
}

#[test]
fn a_build_does_not_write_over_an_asset() {
    let folder =
        Folder::with(&[("Prelude.aacs", "DP:[\"Hey\"];".to_owned()), ("Assets/Popups/Hey.svg", svg("hey"))]);
    assert_eq!(folder.aacsc(&[".", "-o", "Assets/Popups/Hey.svg"]).status, 1);
    assert_eq!(fs::read_to_string(folder.path().join("Assets/Popups/Hey.svg")).unwrap(), svg("hey"));
}

#[test]
fn a_file_past_the_limit_is_left_out_unread() {
    let folder = Folder::with(&[("Prelude.aacs", "PM:[\"Long\"];")]);
    let path = folder.write("Assets/Music/Long.wav", "RIFF\0\0\0\0WAVE");
    File::options().write(true).open(path).unwrap().set_len((1 << 30) + 1).unwrap();
    assert_eq!(summary(&check(&folder, ".")), "huge-asset:0");
}

#[test]
#[cfg(unix)]
fn links_are_followed_only_within_the_asset_folders() {
    let script = r#"DP:["Alias"]; DP:["More/Rain"]; DP:["Out"]; DP:["Away/Secret"]; DP:["Gone"]; DP:["Pipe"];
        LC:[-|0|0|"Spy"|"Calm"];"#;
    let folder = Folder::with(&[
        ("case/Prelude.aacs", script.to_owned()),
        ("case/Assets/Popups/Real.svg", svg("real")),
        ("case/Assets/Misc/Rain.svg", svg("rain")),
        ("case/Assets/Characters/Spy/calm.svg", svg("calm")),
        ("case/Assets-private/Secret.svg", svg("secret")),
        ("case/Assets-private/char.ini", "[Emotions]\n1=Calm#-#calm#0".to_owned()),
    ]);
    for (link, target) in [
        ("Popups/Alias.svg", "Real.svg"),
        ("Popups/More", "../Misc"),
        ("Misc/Back", "../Popups"),
        ("Popups/Loop", ".."),
        ("Popups/Out.svg", "../../Assets-private/Secret.svg"),
        ("Popups/Away", "../../Assets-private"),
        ("Popups/Gone.svg", "Nothing.svg"),
        ("Characters/Spy/char.ini", "../../../Assets-private/char.ini"),
    ] {
        std::os::unix::fs::symlink(target, folder.path().join("case/Assets").join(link)).unwrap();
    }
    assert_eq!(
        run(Command::new("mkfifo").arg(folder.path().join("case/Assets/Popups/Pipe.svg")), "").status,
        0
    );
    let built = folder.aacsc(&["case", "-o", "game"]);
    assert_eq!(embedded(&folder, "game"), ["real", "rain"].map(svg), "{built:?}");
    for said in [
        "Out.svg` is a link",
        "Away` is a link",
        "char.ini` is a link",
        "Gone.svg` cannot be read",
        "Pipe.svg` cannot be read",
    ] {
        assert!(built.stderr.contains(said), "{said}: {built:?}");
    }
}
