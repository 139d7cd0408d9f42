//! What the page needs of each translation for the words that it shows by itself.

use crate::json::{Json, Object};
use crate::story::Story;
use crate::translation::{TextKind, Translation, Wording};

struct Language<'a>(&'a Story, &'a Translation);

/// A JSON array.
pub fn languages(story: &Story) -> String {
    let mut out = String::new();
    Vec::from_iter(story.translations.iter().map(|translation| Language(story, translation))).write(&mut out);
    out
}

impl Json for Language<'_> {
    fn write(&self, out: &mut String) {
        let Language(story, translation) = *self;
        let title = Wording(Some(translation)).text(TextKind::Title, story.name());
        let mut object = Object::new(out).field("locale", &*translation.locale).field("title", title);
        for (name, kind) in
            [("words", TextKind::Interface), ("popups", TextKind::Popup), ("places", TextKind::Place)]
        {
            let texts = translation.texts.iter().filter(|text| text.kind == kind);
            object = object.nested(name, texts.map(|text| (&*text.original, &*text.translated)));
        }
        object.close();
    }
}
