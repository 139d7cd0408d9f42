//! The kinds of asset, apart from characters, which have more parts.

use super::format::Medium;

/// The folder in `Assets` that holds a folder for each character.
pub const CHARACTERS_FOLDER: &str = "Characters";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Location,
    Popup,
    Evidence,
    Profile,
    Music,
    Sound,
    Blip,
    Animation,
    TextBox,
}

impl Kind {
    pub const ALL: [Kind; 9] = {
        use Kind::*;
        [Location, Popup, Evidence, Profile, Music, Sound, Blip, Animation, TextBox]
    };

    /// Its folder in `Assets`.
    pub fn folder(self) -> &'static str {
        self.facts().0
    }

    pub fn noun(self) -> &'static str {
        self.facts().1
    }

    pub fn medium(self) -> Medium {
        self.facts().2
    }

    fn facts(self) -> (&'static str, &'static str, Medium) {
        match self {
            Kind::Location => ("Locations", "location", Medium::Picture),
            Kind::Popup => ("Popups", "popup", Medium::Picture),
            Kind::Evidence => ("Evidence", "evidence", Medium::Picture),
            Kind::Profile => ("Profiles", "profile", Medium::Picture),
            Kind::Music => ("Music", "music", Medium::Sound),
            Kind::Sound => ("Sounds", "sound", Medium::Sound),
            Kind::Blip => ("Blips", "blip", Medium::Sound),
            Kind::Animation => ("Misc", "background animation", Medium::Picture),
            Kind::TextBox => ("UI", "text box", Medium::Picture),
        }
    }
}
