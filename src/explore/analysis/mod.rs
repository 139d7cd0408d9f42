//! What may be left out of a state without changing what can happen from it.
//!
//! A cell *steers* if it can affect a prompt, an ending, an error or a loop. It *decides* if it can
//! affect which blocks run at all, if only to pick words. The search tells states apart by the cells
//! that steer and are live, and stores those that decide. Each set is a backward program slice.

mod counters;
mod liveness;
mod returns;
mod slice;

use aacs_core::ir::Program;
use aacs_core::story::ItemKind;
use fixedbitset::FixedBitSet;

use crate::explore::model::{Cell, Model};
pub use counters::Counters;
pub use liveness::Liveness;
pub use returns::ReturnFolding;
pub use slice::{Dependencies, Slice};

pub struct Analyses {
    pub dependencies: Dependencies,
    /// What steers, or may add a spare item: one that nothing asks for by name.
    pub steering: Slice,
    pub deciding: Slice,
    pub steering_live: Liveness,
    /// For each kind of item, what is live until the record holds a spare one. After that, finding
    /// more that nothing asks for changes nothing.
    pub live_without_spare: [Liveness; 2],
    pub deciding_live: Liveness,
    pub counters: Counters,
    /// See [`Counters::blocks_after_steps`].
    pub after_counting: FixedBitSet,
    pub returns: ReturnFolding,
}

impl Analyses {
    pub fn new(program: &Program, model: &Model<'_>) -> Analyses {
        let dependencies = Dependencies::new(program, model);
        let spares =
            [ItemKind::Evidence, ItemKind::Profile].map(|kind| model.cells.id(Cell::SpareItems(kind)));
        let all_spares = || spares.into_iter().flatten();
        let (steering, deciding) = (dependencies.steering(all_spares()), dependencies.deciding(all_spares()));
        let counters = Counters::new(program, model, &deciding);
        Analyses {
            steering_live: Liveness::new(model, &dependencies.steering(None), true),
            live_without_spare: spares.map(|spare| Liveness::new(model, &dependencies.steering(spare), true)),
            deciding_live: Liveness::new(model, &deciding, true),
            after_counting: counters.blocks_after_steps(program, model),
            counters,
            returns: ReturnFolding::new(model, &deciding),
            dependencies,
            steering,
            deciding,
        }
    }
}
