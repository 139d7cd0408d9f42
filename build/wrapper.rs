//! A crate that is written into the build folder and built there by a nested cargo. Its only code is
//! entry points into the runtime or the core.

use std::path::{Path, PathBuf};
use std::process::Output;
use std::{env, fs, io};

use crate::toolchain::{Toolchain, variable};

/// The crates that a wrapper may use, and the variables that hold their folders.
const CRATES: [(&str, &str); 2] =
    [("aacs-runtime", "DEP_AACS_RUNTIME_FOLDER"), ("aacs-core", "DEP_AACS_CORE_FOLDER")];

/// Names a folder for the nested builds, so that several builds of the compiler can share them.
const SHARED_FOLDER: &str = "AACSC_RUNTIME_FOLDER";

pub struct Wrapper {
    folder: PathBuf,
    /// One for all targets, which have their macros and build scripts in common.
    target_folder: PathBuf,
    pub toolchain: Toolchain,
}

/// A crate's folder, as a TOML string.
pub fn path_of(name: &str) -> String {
    let (_, folder) = CRATES.iter().find(|(known, _)| *known == name).expect("it is one of ours");
    format!("\"{}\"", variable(folder).replace('\\', "\\\\").replace('"', "\\\""))
}

impl Wrapper {
    /// `sections` are its manifest's targets and dependencies, and `tuning` is for its release profile.
    pub fn write(
        out: &Path,
        toolchain: Toolchain,
        sections: &str,
        tuning: &str,
        sources: &[(&str, &str)],
    ) -> io::Result<Wrapper> {
        for path in CRATES.iter().flat_map(|(_, folder)| {
            ["src", "stage", "licenses", "Cargo.toml"].map(|part| Path::new(&variable(folder)).join(part))
        }) {
            if path.exists() {
                println!("cargo::rerun-if-changed={}", path.display());
            }
        }
        // A debug build of the compiler is for working on it, where a quick rebuild matters most.
        let tuning = match variable("PROFILE").as_str() {
            "release" => format!("lto = 'fat'\ncodegen-units = 1\n{tuning}"),
            _ => "opt-level = 1\nincremental = true".to_owned(),
        };
        // A packaged runtime asks the registry for the core, which the patch answers.
        let manifest = format!(
            "[package]\nname = 'wrapper'\nedition = '2024'\n[workspace]\n{sections}\n\
             [patch.crates-io]\naacs-core = {{ path = {} }}\n\
             [profile.release]\npanic = 'abort'\n{tuning}\n",
            path_of("aacs-core")
        );
        let shared = env::var_os(SHARED_FOLDER).map(|folder| Path::new(&folder).join(variable("PROFILE")));
        let root = shared.as_deref().unwrap_or(out);
        let folder = root.join(&toolchain.target);
        fs::create_dir_all(&folder)?;
        for (name, text) in [("Cargo.toml", &*manifest)].iter().chain(sources) {
            if fs::read_to_string(folder.join(name)).ok().as_deref() != Some(text) {
                fs::write(folder.join(name), text)?;
            }
        }
        // So that every copy of the runtime gets the same dependencies.
        if let Ok(lock) = fs::read("Cargo.lock") {
            fs::write(folder.join("Cargo.lock"), lock)?;
        }
        Ok(Wrapper { folder, target_folder: root.join("target"), toolchain })
    }

    pub fn artifact(&self, name: &str) -> PathBuf {
        self.target_folder.join(&self.toolchain.target).join("release").join(name)
    }

    /// After an install without `--locked`, the versions in the lock file may not have been fetched.
    pub fn build(&self, args: &[&str]) -> io::Result<Output> {
        let mut output = self.cargo(&["--offline"], args)?;
        for network in [&["--offline"][..], &[]] {
            if !output.status.success()
                && !String::from_utf8_lossy(&output.stderr).contains("could not compile")
            {
                _ = fs::remove_file(self.folder.join("Cargo.lock"));
                output = self.cargo(network, args)?;
            }
        }
        if output.status.success() {
            return Ok(output);
        }
        eprintln!("{}", String::from_utf8_lossy(&output.stderr));
        Err(io::Error::other("the nested cargo failed"))
    }

    fn cargo(&self, network: &[&str], args: &[&str]) -> io::Result<Output> {
        let remapped =
            CRATES.map(|(name, folder)| format!("--remap-path-prefix={}={name}", variable(folder)));
        self.toolchain
            .cargo()
            .current_dir(&self.folder)
            .args(["rustc", "--release", "--color=never", "--target", &self.toolchain.target, "--target-dir"])
            .arg(&self.target_folder)
            .args(network)
            .args(args)
            // Sharing a build folder with the outer cargo would deadlock.
            .env("CARGO_BUILD_BUILD_DIR", &self.target_folder)
            // The outer build's flags, such as `target-cpu`, must not reach games.
            .env("CARGO_ENCODED_RUSTFLAGS", remapped.join("\x1f"))
            .output()
    }
}
