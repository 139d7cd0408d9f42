//! Types as authors know them, where True and False are one type and there are no Floats.

use aacs_core::types::Types;
use aacs_core::value::BinaryOp;

/// Every type that AACS has.
pub const UNKNOWN: Types = Types::SMALL.union(Types::TEXT);

pub fn result_types(operator: BinaryOp, left: Types, right: Types) -> Types {
    // Division by a literal 0 has its own finding, and a variable may be Undefined anyway.
    let types = operator.result_types(left, right, Some(1));
    if types.may_be(Types::BOOLEAN) { types | Types::BOOLEAN } else { types }
}

/// Whether a value is a `wanted` whenever it is not Undefined, and is not always Undefined.
pub fn is_always(types: Types, wanted: Types) -> bool {
    types - Types::UNDEFINED == wanted
}

/// Such as "a String or a Number".
pub fn noun(types: Types) -> String {
    let nouns = [(Types::TEXT, "a String"), (Types::NUMBER, "a Number"), (Types::BOOLEAN, "a Boolean")];
    let nouns: Vec<_> = nouns.iter().filter(|(one, _)| types.may_be(*one)).map(|(_, noun)| *noun).collect();
    if nouns.is_empty() { "Undefined".to_owned() } else { nouns.join(" or ") }
}
