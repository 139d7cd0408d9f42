use super::*;

const SCRIPT: &str = r#"LL:["Lobyb"]; LL:["lobyb"]; PS:["Bang"]; DP:["Rain"]; RR:["Key"]; RP:["Wren"]; DE:["Wren"|2];
    LC:["Left"|0|0|"Wren"|"Smiel"]; LC:["Right"|0|0|"Juon"|"Any"]; LC:[-|0|0|"Juno"|"Sad"];
    SetChar:["Sad"|"Left"]; SetChar:["Any"|"Right"]; PlayFrame:[1]; Frame:[1]< SetChar:["Sad"|"Left"]; SetChar:["Glad"|"Left"]; >;"#;

#[test]
fn a_case_without_assets_draws_no_finding() {
    Case::new(SCRIPT).assert_clean();
    Case::new(SCRIPT).files("Assets", "Thumbs.db, Music/readme.txt").assert_clean();
}

#[test]
fn each_missing_name_is_reported_once_with_the_likely_fix() {
    let files = "Locations/Lobby.png, Misc/Rain.gif, Profiles/Juno.png, Characters/Wren/Smile.png, Characters/Juno/Sad.png";
    let mut findings = Case::new(SCRIPT).files("Assets", files).findings();
    findings.retain(|line| !line.starts_with("unused-asset"));
    assert_eq!(
        findings.join("\n").replace("missing-asset: there ", ""),
        "is no file for the location `Lobyb`, so a placeholder is shown (did you mean `Lobby`?)
is no file for the sound `Bang`, so it is not heard (add a file such as `Assets/Sounds/Bang.wav`)
is no file for the popup `Rain`, so a placeholder is shown (`Misc/Rain.gif` has that name, but is not in `Assets/Popups`)
is no file for the profile `Wren`, so a placeholder is shown (add a file such as `Assets/Profiles/Wren.png`)
is no file for the emote `Smiel` of `Wren` (did you mean `Smile`?)
are no files for the character `Juon`, so a placeholder is shown (did you mean `Juno`?)
is no file for the emote `Sad` of `Wren` (add a file such as `Assets/Characters/Wren/Sad.png`)
is no file for the emote `Glad` of any character who may stand there (add a file such as `Assets/Characters/Juno/Glad.png`)"
    );
}

#[test]
fn a_file_that_cannot_be_used_is_named_and_left_out() {
    for (contents, finding) in [
        (Vec::new(), "broken-asset: `Popups/A.png` is empty"),
        (b"Not found".into(), "broken-asset: `Popups/A.png` is not a picture"),
        (png(9, 9)[..40].into(), "broken-asset: `Popups/A.png` is a damaged or incomplete PNG file"),
        (png(50_000, 9), "huge-asset: `Popups/A.png` is 50000 by 9 pixels"),
        (sample("wav"), "mistyped-asset: `Popups/A.png` is sound (WAV), not a picture"),
        (padded(b"8BPS"), "mistyped-asset: `Popups/A.png` holds PSD data"),
    ] {
        for script in ["DP:[\"A\"];", "Break;"] {
            let case = Case::new(script).with("Assets/Popups/A.png", &contents[..]);
            assert!(
                matches!(&case.findings()[..], [only] if only.starts_with(finding)),
                "{:?}",
                case.findings()
            );
            assert_eq!(case.manifest(), Manifest::default());
        }
    }
}

#[test]
fn a_file_with_the_wrong_extension_is_reported_and_used() {
    let case = Case::new("DP:[\"A\"];").with("Assets/Popups/A.png", sample("gif"));
    assert!(case.findings()[0].starts_with("mistyped-asset: `Popups/A.png` holds GIF data"));
    assert_eq!(case.manifest().files[0].media_type, "image/gif");
}

#[test]
fn only_a_check_gives_advice() {
    let case = Case::new("PM:[\"A\"];").files("Assets", "Music/A.opus, Music/B.ogg, Backgrounds/C.png");
    let findings = case.findings();
    let starts = [
        "unused-asset: `Backgrounds/C.png`",
        "unportable-sound: `Music/A.opus`",
        "unused-asset: `Music/B.ogg`",
    ];
    assert!(
        findings.len() == 3 && findings.iter().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{findings:?}"
    );
    assert!(findings[0].contains("`Locations`"));
    assert!(case.analyse(Goal::Program).findings.shown().is_empty());
}

#[test]
fn names_in_the_settings_are_checked_too() {
    let settings = "assets = [\"../nowhere\", \"notes\"]\ncharacters.Wern.gender = \"female\"\n\
                    characters.Wren.blip = \"Lwo\"\ncharacters.Wren.emotes.Clam.play_pre = false";
    let case = Case::new("LC:[-|0|0|\"Wren\"]; DT:[\"Low\"|\"Hm.\"];")
        .with("case.toml", settings)
        .files(".", "Assets/Characters/Wren/Calm.png, Assets/Blips/Low.wav, notes/a.png");
    let findings = case.findings();
    let parts =
        ["nowhere` cannot be read", "notes` has no assets", "mean `Wren`", "mean `Low`", "mean `Calm`"];
    assert!(
        findings.len() == 5 && findings.iter().zip(parts).all(|(line, part)| line.contains(part)),
        "{findings:?}"
    );
}

#[test]
fn a_pack_that_lacks_a_picture_or_a_readable_ini_is_named() {
    let finding = |ini: &[u8]| {
        Case::new("LC:[-|0|0|\"Wren\"|\"Calm\"];")
            .with("Assets/Characters/Wren/char.ini", ini)
            .findings()
            .join("\n")
    };
    assert!(
        finding(b"[Emotions]\n1=Calm#-#calm#0")
            .ends_with("char.ini` lists it, but the pack lacks its picture)")
    );
    assert!(finding(&png(1, 1)).ends_with("char.ini` is a PNG image, so the character has no emotes"));
    assert!(finding(b"").ends_with("lists nothing under `[Emotions]`, so the character has no emotes"));
}
