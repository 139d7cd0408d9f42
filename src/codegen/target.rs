//! The machine that code is compiled for, and Cranelift's settings.

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};

use crate::platform::Platform;

/// One target with two sets of settings.
pub(super) struct Isas {
    /// For hot functions.
    pub optimising: OwnedTargetIsa,
    /// For the rest, where the speed of the build matters more than that of the code.
    pub unoptimising: OwnedTargetIsa,
}

impl Isas {
    pub fn new(platform: Platform) -> Result<Isas, String> {
        Ok(Isas {
            optimising: isa(platform, "speed", "backtracking")?,
            unoptimising: isa(platform, "none", "single_pass")?,
        })
    }
}

/// The baseline CPU of its kind, because games are played on other machines.
fn isa(platform: Platform, opt_level: &str, register_allocator: &str) -> Result<OwnedTargetIsa, String> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", opt_level),
        ("regalloc_algorithm", register_allocator),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        // On x86-64 every reference is relative anyway, and this would only add a table of addresses.
        ("is_pic", if platform == Platform::Other { "true" } else { "false" }),
        // A frame larger than a page must touch each in turn: Windows grows a stack only by its guard page.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
        ("machine_code_cfg_info", if opt_level == "none" { "false" } else { "true" }),
    ] {
        flags.set(name, value).map_err(internal)?;
    }
    let triple = platform.triple();
    let builder = cranelift_codegen::isa::lookup(triple.clone()).map_err(|_| {
        format!("executables cannot be built for {triple}; `aacsc run` plays a script without one")
    })?;
    builder.finish(settings::Flags::new(flags)).map_err(internal)
}

pub(super) fn internal(error: impl std::fmt::Debug) -> String {
    format!("the code generator failed, which is a bug in aacsc: {error:?}")
}
