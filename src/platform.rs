//! The systems that a native program can be built for.

use target_lexicon::{Triple, triple};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    /// On x86-64.
    Linux,
    /// On x86-64.
    Windows,
    /// The system that the compiler runs on, where that is neither of those.
    Other,
}

impl Platform {
    pub const HOST: Platform = if cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        Platform::Linux
    } else if cfg!(all(target_arch = "x86_64", windows)) {
        Platform::Windows
    } else {
        Platform::Other
    };

    pub fn triple(self) -> Triple {
        match self {
            Platform::Linux => triple!("x86_64-unknown-linux-gnu"),
            Platform::Windows => triple!("x86_64-pc-windows-gnu"),
            Platform::Other => target_lexicon::HOST,
        }
    }

    /// How a program's name ends.
    pub fn suffix(self) -> &'static str {
        match self {
            Platform::Linux => "",
            Platform::Windows => ".exe",
            Platform::Other => std::env::consts::EXE_SUFFIX,
        }
    }
}
