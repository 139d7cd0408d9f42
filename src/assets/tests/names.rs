use aacs_core::assets::Gender;
use aacs_core::story::Story;
use serde_json::json;

use super::*;

#[test]
fn the_manifest_is_what_the_page_is_given_and_survives_in_a_story() {
    let script = r#"LoadLocation:["Lobby"]; LC:[-|0|0|"Wren"|"Slam"]; DP:["Hold It"];"#;
    let settings = "screen = [960, 540]\n[characters.Wren]\nblip = \"Low\"\ngender = \"female\"\n\
                    [characters.Wren.emotes.slam]\nplay_pre = true\nwait_for_pre = false\nblip = \"High\"";
    let case = Case::new(script).with("case.toml", settings).files(
        "Assets",
        "Locations/Lobby/background.png, Locations/Lobby/foreground.png, Popups/Hold It.gif, Blips/Low.wav, \
         Blips/High.wav, Characters/Wren/Slam.png, Characters/Wren/Slam.talk.gif, Characters/Wren/Slam.pre.webp",
    );
    case.assert_clean();
    let manifest = case.manifest();
    let written = serde_json::to_value(&manifest).unwrap();
    assert_eq!(written["screen"], json!([960, 540]));
    assert_eq!(
        [&written["files"][2], &written["files"][3]],
        [
            &json!({"name": "Assets/Popups/Hold It.gif", "type": "image/gif", "length": 74, "width": 32, "height": 16}),
            &json!({"name": "Assets/Blips/Low.wav", "type": "audio/wav", "length": 80, "width": null, "height": null})
        ]
    );
    let emote = json!({"names": ["Slam", "Slam.png"], "idle": 4, "talk": 5, "pre": 6, "play_pre": true,
        "wait_for_pre": false, "blip": 7, "sound": null, "sound_delay": 0});
    let set = json!({"chapter": null, "locale": null,
        "locations": [{"names": ["Lobby"], "background": 0, "foreground": 1, "fit": false}],
        "characters": [{"names": ["Wren"], "blip": 3, "gender": "female", "fit": false, "emotes": [emote]}],
        "popups": [{"names": ["Hold It", "Hold It.gif"], "file": 2}],
        "evidence": [], "profiles": [], "music": [], "sounds": [], "blips": [], "misc": [], "ui": []});
    assert_eq!(written["assets"], json!([set]));
    let story = Story { assets: manifest.clone(), ..Story::default() };
    assert_eq!(Story::from_bytes(&story.to_bytes()).unwrap().assets, manifest);
}

#[test]
fn a_game_holds_what_each_kind_of_instruction_names_and_no_more() {
    let script = r#"LS:["Hall"|"Juno"|"Calm"]; PM:["Trial"]; PS:["Gavel"]; SoundPause:["Bell"]; DPW:["Wait"];
        PrepareBackAnim:["Rain"]; CTB:["Plain"]; CTB:[-]; DE:["Map"]; DE:["Vale"|2]; RR:["Key"]; RP:["Wren"];
        PE:["Pen"|1]; DT:["Judge"|"Order."]; DT:[-|"9:00"|-|true];"#;
    let used = "Blips/Judge.wav, Blips/typewriter.wav, Characters/Juno/Calm.png, Evidence/Badge.png, Evidence/Key.png, \
        Evidence/Map.png, Evidence/Pen.png, Locations/Hall.png, Misc/Rain.gif, Music/Trial.mp3, Popups/Wait.gif, \
        Profiles/Vale.png, Profiles/Wren.png, Sounds/Bell.wav, Sounds/Gavel.wav, UI/Plain.png, UI/Plain_NoName.png";
    let unused = "Evidence/Vale.png, Characters/Juno/Sad.png, Characters/Wren/Calm.png, Blips/Wren.wav, Sounds/Trial.wav";
    let case = Case::new(script)
        .with("case.toml", "evidence = [\"Badge\"]")
        .files("Assets", used)
        .files("Assets", unused);
    assert_eq!(case.held(), used);
    let codes = case.findings().into_iter().map(|line| line.split(':').next().unwrap().to_owned());
    assert_eq!(Vec::from_iter(codes), [&["unused-asset"; 5][..], &["obsolete"]].concat());
}

#[test]
fn a_name_matches_however_it_is_spelled_and_wherever_it_is_filed() {
    for (name, file) in [
        ("hold it", "Popups/Hold It.GIF"),
        ("HOLD IT.gif", "popups/Hold It.gif"),
        ("Caf\u{e9}", "Images/Popups/Cafe\u{301}.png"),
        ("CAFE\u{301}", "Popups/caf\u{e9}.png"),
        ("Court\\Take", "Popups/court/take.png"),
        ("Take", "Popups/court/take.png"),
        ("Mr. Vale", "Popups/Mr. Vale.png"),
        ("Twice", "Popups/Twice.png.png"),
        ("7", "Popups/7.png"),
    ] {
        let litter =
            "Popups/Thumbs.db, Popups/.DS_Store, Popups/._take.png, __MACOSX/take.png, Popups/credits.txt";
        let case = Case::new(&format!("DP:[\"{name}\"];")).files("Assets", file).files("Assets", litter);
        case.assert_clean();
        assert_eq!(case.held(), file);
    }
}

#[test]
fn of_files_with_one_name_the_fittest_counts() {
    let held = |name: &str| {
        let files = "A.psd, A.png, A.gif, Old/A.webp";
        Case::new(&format!("DP:[\"{name}\"];")).files("Assets/Popups", files).held()
    };
    assert_eq!(
        [held("A"), held("A.png"), held("old/a")],
        ["Popups/A.gif", "Popups/A.png", "Popups/Old/A.webp"]
    );
}

#[test]
fn a_variable_opens_the_whole_kind_of_the_cases_own_assets() {
    let case = Case::new(r#"Set #(m) = "Far"; PM:[#(m)]; LC:[-|0|0|"Wren"|#(m)];"#)
        .with("case.toml", "assets = [\"../shared\"]")
        .files("Assets", "Music/A.mp3, Music/B.mp3, Music/notes.txt, Sounds/C.wav, Characters/Juno/Calm.png")
        .files("Assets/Characters/Wren", "Calm.png, Sad.png")
        .files("../shared/Music", "Far.mp3, Farther.mp3");
    assert_eq!(
        case.held(),
        "../shared/Music/Far.mp3, Characters/Wren/Calm.png, Characters/Wren/Sad.png, Music/A.mp3, Music/B.mp3"
    );
    let cast = "Blips/Juno.wav, Characters/Juno/Calm.png, Characters/Wren/Sad.png";
    let with =
        |instruction: &str| Case::new(&format!("Set #(who) = 1; {instruction}")).files("Assets", cast).held();
    assert_eq!([with("LC:[-|0|0|#(who)];"), with("DT:[#(who)|\"Hm.\"];")], [cast, "Blips/Juno.wav"]);
}

#[test]
fn an_emote_is_held_for_whoever_may_stand_at_its_position() {
    let script = r#"LC:["Left"|0|0|"Wren"]; LC:["Right"|0|0|"Juno"|"Calm"]; LC:[-|0|0|"Judge"];
        Frame:[1]< SetChar:["Sad"|"Left"]; >; PlayFrame:[1];"#;
    let files = "Wren/Angry.png, Wren/Normal.png, Wren/Sad.png, Juno/Calm.png, Juno/Sad.png, Judge/Grave.png, Judge/Sad.png";
    assert_eq!(
        Case::new(script).files("Assets/Characters", files).held().replace("Characters/", ""),
        "Judge/Grave.png, Judge/Sad.png, Juno/Calm.png, Wren/Normal.png, Wren/Sad.png"
    );
}

#[test]
fn a_chapters_assets_come_first_and_are_its_alone() {
    let script = r#"LL:["Hall"]; LC:[-|0|0|"Wren"|"Wet"]; SetChar:["Calm"];"#;
    let case = Case(Overlay::default())
        .with("1/Prelude.aacs", script)
        .with("2/Prelude.aacs", script)
        .files("Assets", "Locations/Hall.png, Characters/Wren/Calm.png")
        .files("2/Assets", "Locations/Hall.gif, Characters/Wren/Wet.png");
    let manifest = case.manifest();
    let halls = manifest
        .sets
        .iter()
        .flat_map(|set| set.locations.iter().map(|hall| (set.chapter, name_of(&manifest, hall.background))));
    assert_eq!(Vec::from_iter(halls), [(Some(0), "Hall.png"), (Some(1), "Hall.gif")]);
    assert_eq!(
        case.held(),
        "2/Characters/Wren/Wet.png, 2/Locations/Hall.gif, Characters/Wren/Calm.png, Locations/Hall.png"
    );
    let [finding] = &case.findings()[..] else { panic!("{:?}", case.findings()) };
    assert!(finding.contains("the emote `Wet` of `Wren`"), "{finding}");
}

#[test]
fn the_screen_is_that_of_the_smallest_background_in_the_game() {
    let case = Case::new(r#"LL:["Court"]; LL:["Hall"]; DP:["Dot"];"#);
    assert_eq!(case.manifest(), Manifest::default());
    let case = case
        .with("Assets/Locations/Court.png", png(1920, 360))
        .with("Assets/Locations/Hall.png", png(640, 360))
        .with("Assets/Locations/Unused.png", png(8, 8))
        .with("Assets/Popups/Dot.png", png(1, 1));
    assert_eq!(case.manifest().screen, [640, 360]);
}

#[test]
fn a_speaker_needs_no_pictures_to_have_a_gender() {
    let case = Case::new(r#"DT:["Wren"|"Hm."];"#).with("case.toml", "characters.Wren.gender = \"Female\"");
    case.assert_clean();
    assert_eq!(character(&case.manifest(), "Wren").gender, Some(Gender::Female));
}

#[test]
fn no_name_reaches_outside_its_kinds_folder() {
    for name in [
        "../../secret",
        "..\\..\\secret.png",
        "/case/secret.png",
        "case/secret.png",
        "../Misc/Rain",
        "C:\\secret",
        "..",
    ] {
        let case = Case::new(&format!("DP:[\"{name}\"];"))
            .files("Assets", "../secret.png, Misc/Rain.png, Popups/A.png");
        assert_eq!(case.held(), "", "{name}");
        assert!(case.findings().iter().any(|line| line.starts_with("missing-asset")), "{name}");
    }
}
