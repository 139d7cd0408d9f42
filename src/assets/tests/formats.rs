use super::*;
use crate::assets::format::read_header;

/// Such as `image/png 3x4`, or the defect.
fn described(bytes: impl Into<Vec<u8>>) -> String {
    match read_header(&Overlay::default().with("file", bytes), Path::new("file")) {
        Ok(header) => {
            header.format.media_type.to_owned()
                + &header.size.map(|[x, y]| format!(" {x}x{y}")).unwrap_or_default()
        }
        Err(defect) => format!("{defect:?}").split(['(', ' ']).next().unwrap().to_owned(),
    }
}

#[test]
fn content_decides_type_and_size() {
    for (bytes, expected) in [
        (png(3, 4), "image/png 3x4"),
        ([png(3, 4), vec![7; 9000]].concat(), "image/png 3x4"),
        (sample("gif"), "image/gif 32x16"),
        (sample("webp"), "image/webp 32x16"),
        (padded(b"\xff\xd8\xff\xe0\0\x04JF\xff\xc2\0\x11\x08\0\x20\0\x30"), "image/jpeg 48x32"),
        (sample("wav"), "audio/wav"),
        (sample("ogg"), "audio/ogg"),
        (padded(&[b"OggS", &[0; 24][..], b"OpusHead"].concat()), "audio/ogg"),
        (sample("mp3"), "audio/mpeg"),
        (padded(b"\0\0\0\xff\xe3\x18"), "audio/mpeg"),
        (padded(b"\0\0\0\x20ftypM4A "), "audio/mp4"),
        (padded(b"\0\0\0\x20ftypmp42"), "audio/mp4"),
        (Vec::new(), "Empty"),
        (png(3, 4)[..36].into(), "Damaged"),
        (png(0, 4), "Damaged"),
        (padded(b"RIFF\0\0\x01\0WEBPVP8X"), "Damaged"),
        (b"OggS".into(), "Damaged"),
        (png(40_000, 1), "TooLarge"),
        (png(20_000, 20_000), "TooLarge"),
        (png(u32::MAX, u32::MAX), "TooLarge"),
        (padded(b"fLaC"), "Unsupported"),
        (b"<!DOCTYPE html><html><svg xmlns=''/></html>".into(), "Unsupported"),
        (b"<svg xmlns='a'><g><path d='M0".into(), "Damaged"),
        (b"<svg xmlns='a'><g></svg>".into(), "Damaged"),
        (format!("<svg xmlns='a'>{}</svg>", "<g></g>".repeat(20_000)).into(), "image/svg+xml"),
        (b"<svg width='1' height='1'/>".into(), "SvgWithoutNamespace"),
    ] {
        assert_eq!(described(&bytes[..]), expected, "{}", bytes.escape_ascii());
    }
}

#[test]
fn an_svg_has_the_size_that_its_root_states() {
    let prolog =
        "\u{feff}<?xml version=\"1.0\"?>\n<!-- <svg width='9'> -->\n<!DOCTYPE svg [<!ENTITY a \"b\">]>\n";
    for (attributes, size) in [
        ("width='960' height='540px' viewBox='0 0 4 3' stroke-width='7'", " 960x540"),
        ("viewBox='-5,-5, 320.4 180'", " 320x180"),
        ("width='100%' height='100%' viewBox='0 0 320 180'", " 320x180"),
        ("height='2in' viewBox='0 0 4 3'", " 256x192"),
        ("width='NaN' viewBox='0 0 0 0'", ""),
    ] {
        let svg =
            format!("{prolog}<svg xmlns='http://www.w3.org/2000/svg'\n {attributes}><rect width='1'/></svg>");
        assert_eq!(described(svg), format!("image/svg+xml{size}"));
    }
}

#[test]
fn no_cut_or_changed_header_is_a_panic() {
    for whole in ["png", "gif", "webp", "wav", "mp3"].map(sample) {
        for at in 0..whole.len() {
            let mut changed = whole.clone();
            changed[at] = 0xff;
            assert!(!described(changed).is_empty());
            assert!(at >= 10 || !described(&whole[..at]).contains('/'), "{}", whole[..at].escape_ascii());
        }
    }
}
