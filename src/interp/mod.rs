//! Runs the IR as it was lowered, on the same runtime as executables.
//!
//! A [`Machine`] keeps its call stack as data and stops at each prompt, so it can be cloned and
//! compared.

mod bytecode;
mod machine;

use std::ffi::OsString;

use aacs_runtime::ending::Ending;
use aacs_runtime::game::Rules;
use aacs_runtime::player::Player;

use crate::ir::Program;
pub use bytecode::Bytecode;
pub use machine::{Machine, Stop};

/// Plays a program as its executable would with these arguments, and gives the exit status.
pub fn play(program: &Program, player_args: Vec<OsString>) -> u8 {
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
