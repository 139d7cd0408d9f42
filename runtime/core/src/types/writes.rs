//! The types that instructions write to variables.

use super::set::Types;
use crate::game::{SELECTED_POINT_VARIABLES, SELECTED_RECORD_VARIABLES};

/// What a pick from the court record sets. All are Undefined if there was nothing to pick.
pub fn selected_record() -> impl Iterator<Item = (&'static str, Types)> {
    let types = [Types::TEXT, Types::TEXT, Types::BOOLEAN].map(|types| types | Types::UNDEFINED);
    SELECTED_RECORD_VARIABLES.into_iter().zip(types)
}

/// What pointing at the screen sets.
pub fn selected_point() -> impl Iterator<Item = (&'static str, Types)> {
    SELECTED_POINT_VARIABLES.into_iter().map(|name| (name, Types::NUMBER))
}

/// The type that `GenerateRandom` gives a fresh variable: one that was never set or read.
pub fn fresh_random(has_second_bound: bool) -> Types {
    if has_second_bound { Types::NUMBER } else { Types::TEXT }
}

/// A variable's types after `GenerateRandom`, which keeps its type unless it is fresh.
pub fn randomised(before: Types, fresh: Types, surely_fresh: bool) -> Types {
    let mut after = before;
    if before.may_be(Types::BOOLEAN) {
        after |= Types::BOOLEAN;
    }
    if before.may_be(Types::UNDEFINED) {
        after |= fresh;
    }
    if surely_fresh { after - Types::UNDEFINED } else { after }
}
