//! Finds a cargo that can build for a target.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Names a second cargo, for the targets that the one running this build lacks. Its rustc lies beside it.
const CROSS_CARGO: &str = "AACSC_CROSS_CARGO";

/// If set, lists the only further targets to build for, by their Rust names. Each costs a nested build.
const WANTED_TARGETS: &str = "AACSC_TARGETS";

pub struct Toolchain {
    cargo: PathBuf,
    rustc: PathBuf,
    pub target: String,
}

pub fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

fn folder_of(program: &str) -> Option<PathBuf> {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?).find(|folder| folder.join(&name).is_file())
}

impl Toolchain {
    /// For the platform that the compiler itself is being built for.
    pub fn native() -> Toolchain {
        Toolchain {
            cargo: variable("CARGO").into(),
            rustc: variable("RUSTC").into(),
            target: variable("TARGET"),
        }
    }

    /// `None` if the target is not installed, or not wanted.
    pub fn with_target(target: &str) -> Option<Toolchain> {
        println!("cargo::rerun-if-env-changed={CROSS_CARGO}");
        println!("cargo::rerun-if-env-changed={WANTED_TARGETS}");
        if env::var(WANTED_TARGETS).is_ok_and(|wanted| !wanted.split(',').any(|name| name == target)) {
            return None;
        }
        let own = Toolchain { target: target.to_owned(), ..Toolchain::native() };
        let cross = env::var_os(CROSS_CARGO).filter(|cargo| !cargo.is_empty()).map(|cargo| {
            let rustc = Path::new(&cargo).with_file_name(format!("rustc{}", env::consts::EXE_SUFFIX));
            Toolchain { cargo: cargo.into(), rustc, target: target.to_owned() }
        });
        [Some(own), cross].into_iter().flatten().find(Toolchain::has_target)
    }

    fn has_target(&self) -> bool {
        let asked =
            Command::new(&self.rustc).args(["--print", "target-libdir", "--target", &self.target]).output();
        let Ok(output) = asked else { return false };
        let folder = PathBuf::from(String::from_utf8_lossy(&output.stdout).trim());
        // `rustup target add` changes this file, and must make the next build look again.
        let components = folder.ancestors().nth(2).map(|rustlib| rustlib.join("components"));
        if let Some(components) = components.filter(|components| components.is_file()) {
            println!("cargo::rerun-if-changed={}", components.display());
        }
        let mut libraries = folder.read_dir().into_iter().flatten().flatten();
        libraries.any(|library| library.file_name().to_string_lossy().starts_with("libstd-"))
    }

    /// Warns if the target's `usual` linker is missing, and no other is named.
    pub fn has_linker(&self, usual: &str) -> bool {
        let setting = format!("CARGO_TARGET_{}_LINKER", self.target.to_uppercase().replace('-', "_"));
        println!("cargo::rerun-if-env-changed={setting}");
        if env::var_os(setting).is_some() || folder_of(usual).is_some() {
            return true;
        }
        println!("cargo::warning={} is left out, because `{usual}` is not installed", self.target);
        // A package manager will put it beside the C compiler, and the next build must then look again.
        if let Some(folder) = folder_of("cc") {
            println!("cargo::rerun-if-changed={}", folder.display());
        }
        false
    }

    pub fn cargo(&self) -> Command {
        let mut command = Command::new(&self.cargo);
        command.env("RUSTC", &self.rustc).env_remove("RUSTC_WORKSPACE_WRAPPER");
        command
    }
}
