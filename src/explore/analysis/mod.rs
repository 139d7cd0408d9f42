//! What may be left out of a state without changing what can happen from it.
//!
//! A cell *steers* if it can affect a prompt, an ending, an error or a loop. It *decides* if it can
//! affect which blocks run at all, if only to pick words. The search tells states apart by the cells
//! that steer and will still be read, and stores those that decide.

mod counters;
mod liveness;
mod relevance;
mod returns;

use crate::explore::model::Model;
use crate::ir::Program;
pub use counters::Counters;
pub use liveness::Liveness;
pub use relevance::{Dependencies, Relevant};
pub use returns::Returns;

pub struct Analysis {
    pub dependencies: Dependencies,
    pub steering: Relevant,
    pub deciding: Relevant,
    pub steering_live: Liveness,
    pub deciding_live: Liveness,
    pub counters: Counters,
    pub returns: Returns,
}

impl Analysis {
    pub fn new(program: &Program, model: &Model<'_>) -> Analysis {
        let dependencies = Dependencies::new(program, model);
        let (steering, deciding) = (dependencies.steering(), dependencies.deciding());
        Analysis {
            steering_live: Liveness::new(model, &steering, true),
            deciding_live: Liveness::new(model, &deciding, true),
            counters: Counters::new(program, model, &deciding),
            returns: Returns::new(model, &deciding),
            dependencies,
            steering,
            deciding,
        }
    }
}
