//! `aacsc run`: plays a script in the interpreter.

use std::ffi::OsString;

use aacs_core::ending::Ending;
use aacs_core::game::Rules;
use aacs_core::interp::{Bytecode, Machine, Stop};
use aacs_core::ir::Program;
use aacs_runtime::player::assets::Assets;
use aacs_runtime::player::{Launch, Player};

use super::arguments::{Format, Run};
use super::exit::Failure;
use super::from::{Skipped, Skipping, Way};
use super::front_end::read_program;

pub const PROGRAM_NAME: &str = "aacsc run SCRIPT";

pub fn run(options: &Run, mut args: Vec<OsString>) -> Result<u8, Failure> {
    let (program, sources) = read_program(&options.input, &options.source, Format::Human)?;
    let way = options.from.as_ref().map(|from| Way::find(&program, &sources, from, &args)).transpose()?;
    args.extend(way.iter().flat_map(Way::flags));
    let launch =
        Launch { program_name: PROGRAM_NAME, args, assets: Assets::OnDisk(sources.assets), watch: None };
    Ok(play(&program, launch, way, None))
}

/// Plays a program as its executable would, and gives the exit status. The launch must have the flags of
/// the `way`. `is_outdated` is asked all the while, so that a newer build can take over even from an endless loop.
pub fn play<'s>(
    program: &'s Program,
    launch: Launch<'s>,
    way: Option<Way>,
    is_outdated: Option<&dyn Fn() -> bool>,
) -> u8 {
    let mut host = match Player::new(&program.story, launch) {
        Ok(player) => Skipping::new(player, way),
        Err(status) => return status,
    };
    let rules = Rules::new(&program.story);
    let code = Bytecode::new(program, is_outdated.is_some());
    let goes_on = |_, _| !is_outdated.is_some_and(|is_outdated| is_outdated());
    loop {
        let (mut machine, mut reply) = (Machine::new(&code, &rules), None);
        let ending = loop {
            let asked = match machine.run(&code, &rules, &mut host, reply.as_ref(), goes_on) {
                Ok(Stop::Prompt) => {
                    let view = machine.view(&rules);
                    host.ask(&view.prompt(), &|| view.status())
                }
                Ok(Stop::Watcher) => {
                    host.player.hand_over();
                    Err(Ending::Left)
                }
                Err(ending) => Err(ending),
            };
            match asked {
                Ok(given) => reply = Some(given),
                Err(ending) => break ending,
            }
        };
        host.left = Skipped::default();
        if let Some(status) = host.player.finish(&ending, &machine.variables) {
            return status;
        }
    }
}
