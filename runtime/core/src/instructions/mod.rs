//! What each regular instruction means, written once. Checking, lowering, the rules, the optimiser,
//! the explorer and the docs all ask this table. `docs/adding-an-instruction.md` shows how to extend it.

mod arguments;
mod effects;
mod parameters;
mod row;
mod table;

pub use arguments::{Arg, TextArg};
pub use effects::*;
pub use parameters::*;
pub use row::{Instruction, Kind};
pub use table::{Arguments, INSTRUCTIONS, Op};
