//! `aacsc run`: plays a script in the interpreter.

use std::ffi::OsString;

use aacs_core::ending::Ending;
use aacs_core::game::Rules;
use aacs_core::interp::{Bytecode, Machine, Stop};
use aacs_core::ir::Program;
use aacs_runtime::player::Player;

use super::arguments::{Format, Run};
use super::exit::Failure;
use super::front_end::read_program;

pub fn run(options: &Run, player_flags: Vec<OsString>) -> Result<u8, Failure> {
    let (program, _) = read_program(&options.input, &options.source, Format::Human)?;
    Ok(play(&program, player_flags))
}

/// Plays a program as its executable would with these arguments, and gives the exit status.
fn play(program: &Program, player_args: Vec<OsString>) -> u8 {
    let mut player = match Player::new(&program.story, "aacsc run SCRIPT", player_args) {
        Ok(player) => player,
        Err(status) => return status,
    };
    let rules = Rules::new(&program.story);
    let code = Bytecode::new(program, false);
    loop {
        let mut machine = Machine::new(&code, &rules);
        let ending = play_once(&mut machine, &code, &rules, &mut player);
        if let Some(status) = player.finish(&ending, &machine.variables) {
            return status;
        }
    }
}

fn play_once(machine: &mut Machine, code: &Bytecode, rules: &Rules<'_>, player: &mut Player<'_>) -> Ending {
    let mut reply = None;
    loop {
        match machine.run(code, rules, player, reply.as_ref(), |_, _| true) {
            Ok(Stop::Prompt) => {}
            Ok(Stop::Watcher) => unreachable!("nothing is watching"),
            Err(ending) => return ending,
        }
        let view = machine.view(rules);
        match player.ask(&view.prompt(), &|| view.status()) {
            Ok(given) => reply = Some(given),
            Err(ending) => return ending,
        }
    }
}
