//! Builds the runtime a second time, with a nested cargo, in the two forms that get linked:
//! `runtime.exe` for the built-in linker, and `runtime.a` with `runtime.libs` for a C compiler.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs, io};

const PRELINKED: &str = include_str!("prelinked.rs");
const LIBRARY: &str = include_str!("library.rs");
const REMAP: &str = "--remap-path-prefix";
const OUTPUTS: [&str; 3] = ["runtime.exe", "runtime.a", "runtime.libs"];

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

pub fn embed(out: &Path) -> io::Result<()> {
    let [executable, library, system_libraries] = OUTPUTS.map(|name| out.join(name));
    if cfg!(clippy) || env::var_os("CARGO_CFG_FUZZING").is_some() {
        // Linting and fuzzing need only that the files exist.
        return OUTPUTS.iter().try_for_each(|name| fs::write(out.join(name), ""));
    }
    let wrapper = Wrapper::write(out)?;

    let built = wrapper.build(&["--lib", "--", "--print", "native-static-libs"])?;
    let log = String::from_utf8_lossy(&built.stderr);
    let listed = log.lines().find_map(|line| line.split_once("native-static-libs:"));
    fs::write(system_libraries, listed.map_or("", |(_, libraries)| libraries))?;
    let name = if wrapper.target.ends_with("msvc") { "library.lib" } else { "liblibrary.a" };
    fs::copy(wrapper.artifact(name), library)?;

    if !(wrapper.target.starts_with("x86_64") && wrapper.target.contains("linux")) {
        return fs::write(executable, "");
    }
    let fixed = ["--bin", "prelinked", "--", "-Crelocation-model=static", "-Cstrip=symbols"];
    if wrapper.build(&[&fixed[..], &["-Ctarget-feature=+crt-static"]].concat()).is_err() {
        println!("cargo::warning=no static C library was found, so games will need the shared one to run");
        wrapper.build(&fixed)?;
    }
    fs::copy(wrapper.artifact("prelinked"), executable).map(drop)
}

/// A crate whose only code is the two entry points.
struct Wrapper {
    folder: PathBuf,
    runtime: String,
    core: String,
    target: String,
}

impl Wrapper {
    fn write(out: &Path) -> io::Result<Wrapper> {
        let [runtime, core] = ["DEP_AACS_RUNTIME_FOLDER", "DEP_AACS_CORE_FOLDER"].map(variable);
        println!("cargo::rerun-if-changed={runtime}/stage");
        for folder in [&runtime, &core] {
            println!("cargo::rerun-if-changed={folder}/src");
            println!("cargo::rerun-if-changed={folder}/Cargo.toml");
        }
        // A debug build of the compiler is for working on it, where a quick rebuild matters most.
        let tuning = match variable("PROFILE").as_str() {
            "release" => "lto = 'fat'\ncodegen-units = 1",
            _ => "opt-level = 1\nincremental = true",
        };
        let [runtime_path, core_path] =
            [&runtime, &core].map(|folder| folder.replace('\\', "\\\\").replace('"', "\\\""));
        // A packaged runtime asks the registry for the core, which the patch answers.
        let manifest = format!(
            "[package]\nname = 'wrapper'\nedition = '2024'\n[workspace]\n\
             [lib]\nname = 'library'\npath = 'library.rs'\ncrate-type = ['staticlib']\n\
             [[bin]]\nname = 'prelinked'\npath = 'prelinked.rs'\n\
             [dependencies]\naacs-runtime = {{ path = \"{runtime_path}\" }}\n\
             [patch.crates-io]\naacs-core = {{ path = \"{core_path}\" }}\n\
             [profile.release]\npanic = 'abort'\n{tuning}\n"
        );
        let folder = out.join("wrapper");
        fs::create_dir_all(&folder)?;
        for (name, text) in [("Cargo.toml", &*manifest), ("library.rs", LIBRARY), ("prelinked.rs", PRELINKED)]
        {
            if fs::read_to_string(folder.join(name)).ok().as_deref() != Some(text) {
                fs::write(folder.join(name), text)?;
            }
        }
        // So that both copies of the runtime get the same dependencies.
        if let Ok(lock) = fs::read("Cargo.lock") {
            fs::write(folder.join("Cargo.lock"), lock)?;
        }
        Ok(Wrapper { folder, runtime, core, target: variable("TARGET") })
    }

    fn artifact(&self, name: &str) -> PathBuf {
        self.folder.join("target").join(&self.target).join("release").join(name)
    }

    /// After an install without `--locked`, the versions in the lock file may not have been fetched.
    fn build(&self, args: &[&str]) -> io::Result<Output> {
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
        let target_folder = self.folder.join("target");
        Command::new(variable("CARGO"))
            .current_dir(&self.folder)
            .args(["rustc", "--release", "--color=never", "--target", &self.target, "--target-dir"])
            .arg(&target_folder)
            .args(network)
            .args(args)
            // Sharing a build folder with the outer cargo would deadlock.
            .env("CARGO_BUILD_BUILD_DIR", &target_folder)
            // The outer build's flags, such as `target-cpu`, must not reach games.
            .env(
                "CARGO_ENCODED_RUSTFLAGS",
                format!("{REMAP}={}=aacs-runtime\x1f{REMAP}={}=aacs-core", self.runtime, self.core),
            )
            .env_remove("RUSTC_WORKSPACE_WRAPPER")
            .output()
    }
}
