//! The files of a case as an editor has them, and the names in them.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::index::{Index, Mention, NameKind};
use crate::assets::{self, Found, Query};
use crate::lang::Language;
use crate::lang::aacs::project::settings::{self, Settings};
use crate::source::{Disk, SourceFile, paths};

pub struct File {
    pub source: SourceFile,
    index: OnceLock<Index>,
}

impl File {
    pub fn new(path: PathBuf, text: String) -> Arc<File> {
        Arc::new(File { source: SourceFile::new(path, text), index: OnceLock::new() })
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub(super) fn is_settings(&self) -> bool {
        paths::name_of(&self.source.path).eq_ignore_ascii_case(settings::FILE_NAME)
    }

    /// Any extension will do for an included script, but for those of other things.
    pub fn is_script(&self) -> bool {
        let is_translation =
            self.source.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("po"));
        !self.is_settings()
            && !is_translation
            && Language::of(&self.source.path).is_none_or(|of| of == Language::Aacs)
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| match self.is_settings() {
            true => Index::of_settings(self.text()),
            false if self.is_script() => Index::of_script(self.text()),
            false => Index::default(),
        })
    }

    /// The name that `offset` is in, or at the edge of. The marks around a name count as a part of it.
    pub(super) fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let mentions = &self.index().mentions;
        let touches = |mention: &&Mention, margin: usize| {
            (mention.range.start.saturating_sub(margin)..=mention.range.end).contains(&offset)
        };
        let margin = |mention: &Mention| match self.text()[..mention.range.start].ends_with("#(") {
            true => "#(".len(),
            false => usize::from(!mention.is_bare),
        };
        mentions.iter().find(|mention| touches(mention, margin(mention)))
    }
}

/// Some bytes of a file.
#[derive(Clone)]
pub struct Place {
    pub file: Arc<File>,
    pub range: Range<usize>,
}

#[derive(Clone, Default)]
pub struct Case {
    /// By canonical path, in the order that they are read.
    pub files: Vec<Arc<File>>,
    /// Those of all its chapters together.
    pub(super) settings: Settings,
}

impl Case {
    /// Every mention of that kind, with its file and the name.
    pub(super) fn mentions(&self, kind: NameKind) -> impl Iterator<Item = (&Arc<File>, &Mention, &str)> {
        self.files.iter().flat_map(move |file| {
            let mentions = file.index().mentions.iter().filter(move |mention| mention.kind == kind);
            mentions.map(move |mention| (file, mention, &file.text()[mention.range.clone()]))
        })
    }

    pub(super) fn assets(&self, query: &Query) -> Vec<Found> {
        assets::browse(&Disk, &self.settings.assets.folders, query)
    }
}
