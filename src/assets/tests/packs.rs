use aacs_core::assets::Gender;

use super::*;
use crate::assets::char_ini::{IniEmote, parse};

fn with_pack(script: &str) -> Case {
    Case::new(script).with("case.toml", r"assets = ['..\Pack']")
}

/// Wren's folder in a pack, with these emotes and files.
fn wren(emote: &str, ini: impl Into<Vec<u8>>, files: &str) -> Case {
    let script = format!("LC:[-|0|0|\"Wren\"|\"{emote}\"];");
    with_pack(&script)
        .with("../Pack/characters/Extra/Wren/Char.ini", ini)
        .files("../Pack/characters/Extra/Wren", files)
}

/// The idle, talking and pre-animation of the one emote in a game.
fn pictures(case: &Case) -> String {
    let manifest = case.manifest();
    let [emote] = &character(&manifest, "Wren").emotes[..] else { panic!("{manifest:?}") };
    let path = |file: Option<FileIndex>| {
        file.map_or("-", |file| manifest.files[file as usize].name.rsplit("Wren/").next().unwrap())
    };
    [emote.idle, emote.talk, emote.pre].map(path).join(" ")
}

#[test]
fn sprites_are_found_under_each_prefix_and_in_the_order_of_formats() {
    for (file, files, found) in [
        ("calm", "(a)calm.gif, (b)calm.gif, calm.png, nod.gif", "(a)calm.gif (b)calm.gif nod.gif"),
        ("calm", "(a)/calm.png, (b)/Calm.png, (a)/calm.apng", "(a)/calm.apng (b)/Calm.png -"),
        ("calm", "calm.png, calm.gif, calm.webp, calm.apng", "calm.webp calm.webp -"),
        ("/day/calm", "(a)/day/calm.gif, day/calm.png", "(a)/day/calm.gif day/calm.png -"),
        ("day\\calm", "(a)day/calm.gif, (b)day/calm.gif", "(a)day/calm.gif (b)day/calm.gif -"),
        ("-", "nod.gif, nod.wav", "- - nod.gif"),
    ] {
        let case = wren("Calm", format!("[Emotions]\n1 = Calm#nod#{file}#0#"), files);
        case.assert_clean();
        assert_eq!(pictures(&case), found);
    }
}

#[test]
fn a_name_means_a_comment_then_a_file_then_a_number() {
    let ini = "[Emotions]\nnumber = 1\n2 = Sly#-#b#0\n1 = Calm#-#sly#0\n3 = Sly#-#c#0\n4 = 1#-#/d#0\n5 = #-#e#0\n5 = Last#-#f#0";
    for (name, file) in [
        ("sly", "b"),
        ("Calm", "sly"),
        ("c", "c"),
        ("3", "c"),
        ("1", "d"),
        ("d", "d"),
        ("e", "e"),
        ("5", "f"),
    ] {
        let case = wren(name, ini, "sly.png, b.png, c.png, d.png, e.png, f.png");
        assert_eq!(pictures(&case), format!("{file}.png {file}.png -"), "{name}");
    }
}

#[test]
fn an_ini_is_read_however_it_was_saved() {
    let text = "; Ours\n[ OPTIONS ]\nstray line\n[emotions]\n1=Спокойная улыбка#-#calm#0#\n2=Очень злится#-#calm#0#\n";
    let escaped = String::from_iter(text.chars().map(|letter| match letter.is_ascii() {
        true => letter.to_string(),
        false => format!("\\x{:x}", letter as u32),
    }));
    let ways: [Vec<u8>; 5] = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1251.encode(text).0.into(),
        escaped.into(),
    ];
    for ini in ways {
        let case = wren("спокойная улыбка", ini, "calm.png");
        case.assert_clean();
        assert_eq!(pictures(&case), "calm.png calm.png -");
    }
}

#[test]
fn modifiers_sounds_and_their_delays_are_parsed() {
    let ini = parse(
        "[Emotions]\n1=\"A, b#x#a#6#1\"\n2=B#x#b#5\n3=broken\n[SoundN]\n1=bang ; loud\n2=1\n[SoundT]\n1=4\n2=soon",
    );
    let emote = |number, comment: &str, file: &str| IniEmote {
        number,
        comment: comment.into(),
        pre: "x".into(),
        file: file.into(),
        ..IniEmote::default()
    };
    let first =
        IniEmote { plays_pre: true, sound: Some("bang".into()), sound_delay: 240, ..emote(1, "A, b", "a") };
    assert_eq!(ini.emotes, [first, emote(2, "B", "b")]);
}

#[test]
fn a_character_has_the_blip_and_the_sounds_that_its_ini_names() {
    for (options, blip, gender) in [
        ("gender = female", "sfx-blipfemale.wav", Some(Gender::Female)),
        ("gender = female\nblips = Bird", "bird.wav", Some(Gender::Female)),
        ("blips = male", "-", Some(Gender::Male)),
        ("", "-", None),
    ] {
        let ini = format!(
            "[Options]\n{options}\n[Emotions]\n1=Slam#hit#calm#1\n[SoundN]\n1=sfx-desk\n[SoundT]\n1=5"
        );
        let sounds =
            "general/sfx-desk.wav, general/sfx-blipfemale.wav, general/sfx-blipbird.wav, blips/bird.wav";
        let manifest = wren("Slam", ini, "calm.png, hit.gif").files("../Pack/sounds", sounds).manifest();
        let found = character(&manifest, "Extra/Wren");
        assert_eq!((name_of(&manifest, found.blip), found.gender, found.fit), (blip, gender, true));
        let slam = &found.emotes[0];
        assert_eq!(
            (name_of(&manifest, slam.sound), slam.sound_delay, slam.play_pre),
            ("sfx-desk.wav", 300, Some(true))
        );
    }
}

#[test]
fn backgrounds_have_their_desks_and_the_other_kinds_their_folders() {
    let script = r#"LL:["Old/witnessempty"]; LL:["old\helperstand"]; LL:["Old/roof"]; LL:["Old/judgestand"];
        PM:["Act 1/Trial"]; PS:["sfx-desk"]; RR:["Key"];"#;
    let views = "witnessempty.png, stand.png, helperstand.png, helperdesk.png, roof.gif, roof_overlay.png, judgestand.png";
    let case = with_pack(script).files("../Pack/base/background/Old", views).files(
        "../Pack/base",
        "sounds/music/Act 1/Trial.mp3, sounds/general/sfx-desk.wav, evidence/Key.png, evidence/Pen.png",
    );
    case.assert_clean();
    let manifest = case.manifest();
    let desks = manifest.sets[0]
        .locations
        .iter()
        .map(|location| (name_of(&manifest, location.foreground), location.fit));
    assert_eq!(
        Vec::from_iter(desks),
        ["stand.png", "helperdesk.png", "roof_overlay.png", "-"].map(|desk| (desk, true))
    );
    assert_eq!(manifest.files.len(), 10);
}

#[test]
fn an_ini_reaches_all_of_its_pack_and_nothing_beyond() {
    let found = |path: &str| {
        let ini = format!("[Options]\nblips={path}\n[Emotions]\n1=Calm#{path}#{path}#1\n[SoundN]\n1={path}");
        wren("Calm", ini, "../Juno/calm.png").files("..", "secret.png, secret.wav, Pack/secret.png").held()
    };
    assert_eq!(found("../Juno/calm"), "../Pack/characters/Extra/Juno/calm.png");
    for depth in 0..7 {
        assert_eq!(found(&format!("{}secret", "../".repeat(depth))), "");
    }
    assert_eq!([found("/secret"), found("/secret.png")], ["", ""]);
}

#[test]
fn a_packs_character_may_be_dropped_into_assets() {
    let case = Case::new(r#"LC:[-|0|0|"Wren"];"#)
        .with("Assets/Characters/Wren/char.ini", "[Emotions]\n1=Calm#-#calm#0")
        .files("Assets/Characters/Wren", "(a)calm.gif, char_icon.png, emotions/button1_on.png");
    case.assert_clean();
    assert_eq!(pictures(&case), "(a)calm.gif - -");
}
