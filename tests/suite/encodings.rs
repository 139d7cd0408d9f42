//! Files that are not Unicode, or not throughout.

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
};

use crate::messages::{check, findings, summary};
use crate::support::{Folder, Script};

fn says(encoding: &'static Encoding, speech: &str) -> Vec<u8> {
    encoding.encode(&format!("DT:[-|\"{speech}\"];\r\n")).0.into_owned()
}

fn spoken(script: &[u8]) -> String {
    Folder::with(&[("script.aacs", script)]).aacsc(&["run", "script.aacs"]).stdout.trim_end().to_owned()
}

#[test]
fn a_legacy_encoding_is_detected_and_named() {
    for (encoding, name, speech) in [
        (SHIFT_JIS, "Shift_JIS", "異議あり！その証言はポケットの中の表と矛盾しています。"),
        (GBK, "GBK", "反对！这份证词和我们手里的证据互相矛盾。"),
        (BIG5, "Big5", "反對！這份證詞和我們手裡的證據互相矛盾。"),
        (EUC_KR, "EUC-KR", "이의 있습니다! 그 증언은 증거와 모순됩니다."),
        (WINDOWS_1251, "Windows-1251", "Протестую! Эти показания противоречат уликам."),
        (WINDOWS_1253, "Windows-1253", "Ένσταση! Η κατάθεση δεν ταιριάζει με τα στοιχεία."),
        (WINDOWS_1250, "Windows-1250", "Sprzeciw! Świadek mówił, że widział księżyc, choć padał deszcz."),
    ] {
        let settings = encoding.encode(&format!("evidence = [\"{speech}\"]")).0.into_owned();
        let script = [says(encoding, speech), b"PickEvidence:[0];".into()].concat();
        let folder = Folder::with(&[("Prelude.aacs", script), ("case.toml", settings)]);
        let played = Script::at(folder.path().join("Prelude.aacs")).input("1\n").play();
        assert_eq!(played.stdout, format!("{speech}\n? Present\n  1) {speech}\n> {speech}\n"));
        let found = check(&folder, ".");
        assert_eq!(summary(&found), "encoding:1 encoding:1");
        for (finding, comment) in found.iter().zip(["`-> encoding: ", "`# encoding: "]) {
            assert!(
                finding.message.ends_with(name) && finding.help.as_ref().unwrap().contains(comment),
                "{finding:?}"
            );
        }
    }
}

#[test]
fn a_little_western_text_stays_windows_1252() {
    for speech in [
        "Café",
        "it’s",
        "Zoë",
        "è",
        "più",
        "¡Sí!",
        "£5",
        "€5",
        "20°C",
        "naïve",
        "“CAFÉ”",
        "«\u{a0}été\u{a0}»",
        "Grüße",
        "não",
        "Wait…",
        "Ærø",
        "½",
        "Señor—no",
        "coração",
        "Hyvää yötä",
    ] {
        assert_eq!(spoken(&says(WINDOWS_1252, speech)), speech);
    }
}

#[test]
fn a_comment_chooses_the_encoding() {
    for (comment, encoding, speech) in [
        ("-> encoding: windows-1251 <-", WINDOWS_1251, "Я"),
        ("-> Act 1 <-\r\n->Encoding = Shift JIS<-", SHIFT_JIS, "痴"),
        ("-> encoding: cp936 <-", GBK, "茅台！"),
    ] {
        let script = [format!("{comment}\n").into(), says(encoding, speech)].concat();
        assert_eq!((&*spoken(&script), &*summary(&findings(&script))), (speech, ""));
    }
    assert_eq!(spoken("-> encoding: gbk <-\nDT:[-|\"Café\"];".as_bytes()), "Café");
    let unknown = findings([b"-> encoding: klingon <-\n".into(), says(WINDOWS_1252, "Café")].concat());
    assert_eq!(unknown[0].message, "there is no encoding `klingon`, so this file was read as Windows-1252");
}

#[test]
fn utf_8_with_stray_bytes_stays_utf_8_with_a_warning_at_each() {
    for (start, first) in
        [("", "Café"), ("\u{feff}", "plain"), ("", "異議あり"), ("", "Протестую"), ("", "przysięga")]
    {
        let script = [
            format!("{start}DT:[-|\"{first}\"];\r\n").into(),
            says(WINDOWS_1252, "it’s"),
            says(WINDOWS_1252, "“née”"),
        ];
        let script = script.concat();
        assert_eq!(spoken(&script), format!("{first}\nit’s\n“née”"));
        let places = Vec::from_iter(
            findings(&script).iter().map(|found| (found.line.unwrap(), found.column.unwrap())),
        );
        assert_eq!(places, [(2, 10), (3, 8), (3, 10), (3, 12)]);
    }
    let amid = ["DT:[-|\"その証言は".as_bytes(), b"\x85", "矛盾\"];".as_bytes()].concat();
    assert_eq!(spoken(&amid), "その証言は…矛盾");
}
