//! What the lints and the optimiser both know of types: sets of them, the types that each operator
//! gives, and the types that instructions write to variables.

mod operators;
mod set;
pub mod writes;

pub use set::Types;
