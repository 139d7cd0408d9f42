//! A web game as a ZIP archive, in the form that itch.io and other static hosts take.

use std::io::{self, Seek, Write};
use std::path::PathBuf;

use aacs_core::assets::AssetFile;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::page::Page;
use crate::assets::copy_asset;

/// What itch.io takes. Its limit on a path's length cannot be reached by the names given here.
const MOST_FILES: usize = 1_000;
const MOST_BYTES: u64 = 500_000_000;
const MOST_FILE_BYTES: u64 = 200_000_000;

/// Numbers, since hosts differ on letter case and on the characters that a name may have.
pub fn names(files: &[AssetFile]) -> Vec<String> {
    files.iter().enumerate().map(|(index, file)| name(index, file)).collect()
}

fn name(index: usize, file: &AssetFile) -> String {
    let extension = match file.media_type.split_once('/').map_or("", |(_, subtype)| subtype) {
        // A host would serve it as a document of its own site, in which a script could run.
        "svg+xml" => "txt",
        "mpeg" => "mp3",
        "mp4" => "m4a",
        other => other.trim_start_matches("x-"),
    };
    format!("files/{index}.{extension}")
}

pub fn warnings(page_length: u64, files: &[AssetFile]) -> Vec<String> {
    let megabytes = |bytes: u64| format!("{} MB", bytes.div_ceil(1_000_000));
    let (count, total) = (files.len() + 1, page_length + files.iter().map(|file| file.length).sum::<u64>());
    let large = files.iter().filter(|file| file.length > MOST_FILE_BYTES).map(|file| {
        format!(
            "`{}` is {}, and itch.io takes no file over {}",
            file.name,
            megabytes(file.length),
            megabytes(MOST_FILE_BYTES)
        )
    });
    let too_many = (count > MOST_FILES)
        .then(|| format!("this game has {count} files, and itch.io takes at most {MOST_FILES}"));
    let too_large = (total > MOST_BYTES).then(|| {
        format!("this game is {}, and itch.io takes at most {}", megabytes(total), megabytes(MOST_BYTES))
    });
    large.chain(too_many).chain(too_large).collect()
}

/// Nothing is compressed: pictures, sound and the page's payload already are.
pub fn write(out: impl Write + Seek, page: &Page, assets: &[(&AssetFile, &PathBuf)]) -> io::Result<()> {
    let mut archive = ZipWriter::new(out);
    let options = |length: u64| {
        SimpleFileOptions::DEFAULT
            .compression_method(zip::CompressionMethod::Stored)
            .large_file(length >= u32::MAX.into())
    };
    archive.start_file("index.html", options(page.length()))?;
    page.write(&mut archive, &[])?;
    for (index, (file, path)) in assets.iter().enumerate() {
        archive.start_file(name(index, file), options(file.length))?;
        copy_asset(path, file.length, &mut archive)?;
    }
    archive.finish()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_of_itch_io_draws_a_warning_just_past_it() {
        let files = |count, length| {
            let file = AssetFile {
                name: "a.png".into(),
                media_type: "image/png".into(),
                length,
                width: None,
                height: None,
            };
            warnings(0, &vec![file; count])
        };
        assert!([files(999, 1), files(1, 200_000_000), files(5, 100_000_000)].iter().all(Vec::is_empty));
        assert_eq!(files(1_000, 1), ["this game has 1001 files, and itch.io takes at most 1000"]);
        assert_eq!(files(1, 200_000_001), ["`a.png` is 201 MB, and itch.io takes no file over 200 MB"]);
        assert_eq!(files(5, 100_000_001), ["this game is 501 MB, and itch.io takes at most 500 MB"]);
    }
}
