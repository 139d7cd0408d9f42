//! The operators' String row: joining, removal, and checks of prefix, suffix and equality.
//!
//! Operations that make a String write it into the value being overwritten, reusing its buffer.

use memchr::memmem;

use super::text::CountedStr;
use super::{MAX_TEXT_BYTES, Scratch, Text, TextError, Value, bytes};

/// Past this length, a vector search is worth setting up, and sharing a string is cheaper than copying it.
const LONG: usize = 256;

#[inline(always)]
fn size(value: &Value) -> usize {
    if let Value::Text(text) = value { text.as_str().len() } else { 0 }
}

#[inline(always)]
fn part<'a>(value: &'a Value, scratch: &'a mut Scratch) -> CountedStr<'a> {
    match value {
        Value::Text(text) => text.part(),
        _ => CountedStr::ascii(value.as_text(scratch)),
    }
}

#[inline(always)]
fn push(text: &mut Text, value: &Value) -> Result<(), TextError> {
    match value {
        Value::Text(other) => text.push(other.part()),
        Value::Number(number) if text.push_number_if_room(*number) => Ok(()),
        _ => push_spelled(text, value),
    }
}

#[inline(never)]
fn push_spelled(text: &mut Text, value: &Value) -> Result<(), TextError> {
    text.push(part(value, &mut Scratch::default()))
}

/// Makes `target` an empty String of its own, with room for about `wanted` bytes.
#[inline(always)]
fn cleared_buffer(target: &mut Value, wanted: usize) -> Result<&mut Text, TextError> {
    if !matches!(target, Value::Text(text) if text.has_own_room(wanted + 1)) {
        replace_buffer(target, wanted)?;
    }
    let Value::Text(text) = target else { unreachable!("it was just made a String") };
    text.clear();
    Ok(text)
}

#[inline(never)]
fn replace_buffer(target: &mut Value, bytes: usize) -> Result<(), TextError> {
    Text::with_spare_room(bytes).map(|text| target.set(Value::Text(text)))
}

/// `target = source`. A short String is copied into the target's own buffer, which is cheaper than
/// sharing it now and allocating at the next change.
#[inline(always)]
pub fn assign(target: &mut Value, source: &Value) {
    if let (Value::Text(buffer), Value::Text(text)) = (&mut *target, source)
        && (buffer.overwrite_if_short(text) || overwrite_if_room(buffer, text))
    {
        return;
    }
    target.set(source.clone());
}

#[inline(never)]
fn overwrite_if_room(buffer: &mut Text, text: &Text) -> bool {
    let bytes = text.as_str().len();
    bytes <= LONG && buffer.has_own_room(bytes + 1) && {
        buffer.clear();
        buffer.push(text.part()).is_ok()
    }
}

/// `target = left + right`, as text.
#[inline(always)]
pub fn join(target: &mut Value, left: &Value, right: &Value) -> Result<(), TextError> {
    let wanted = size(left) + size(right);
    if wanted > LONG {
        return join_long(target, left, right);
    }
    let text = cleared_buffer(target, wanted)?;
    push(text, left)?;
    push(text, right)
}

/// Shares the longer operand and adds the other to it, so that a loop which builds a string by way of a
/// second variable does not copy it in each round.
#[inline(never)]
fn join_long(target: &mut Value, left: &Value, right: &Value) -> Result<(), TextError> {
    let is_appended = size(left) >= size(right);
    let (longer, shorter) = if is_appended { (left, right) } else { (right, left) };
    if size(longer) + size(shorter) > MAX_TEXT_BYTES {
        return Err(TextError::TooLong);
    }
    target.set(longer.clone());
    let Value::Text(text) = target else { unreachable!("only a String has a size") };
    if is_appended { push_spelled(text, shorter) } else { prepend(target, shorter) }
}

/// `target = target + right`, as text.
#[inline(always)]
pub fn append(target: &mut Value, right: &Value) -> Result<(), TextError> {
    match target {
        Value::Text(text) => push(text, right),
        _ => join_to_copy(target, right),
    }
}

#[inline(never)]
fn join_to_copy(target: &mut Value, right: &Value) -> Result<(), TextError> {
    join(target, &target.clone(), right)
}

/// `target = left + target`, as text.
#[inline(never)]
pub fn prepend(target: &mut Value, left: &Value) -> Result<(), TextError> {
    match target {
        Value::Text(text) => text.push_front(part(left, &mut Scratch::default())),
        _ => join_to_copy_after(target, left),
    }
}

#[inline(never)]
fn join_to_copy_after(target: &mut Value, left: &Value) -> Result<(), TextError> {
    join(target, left, &target.clone())
}

/// `target = left - right`, as text. With no `left`, it is the target itself.
#[inline(always)]
pub fn remove(target: &mut Value, left: Option<&Value>, right: &Value) -> Result<(), TextError> {
    match left {
        Some(left) if size(left) > LONG => target.set(left.clone()),
        Some(left) => push(cleared_buffer(target, size(left))?, left)?,
        None if !matches!(target, Value::Text(_)) => join_to_copy(target, &Value::from(""))?,
        None => {}
    }
    let Value::Text(text) = target else { unreachable!("it was just made a String") };
    let mut scratch = Scratch::default();
    let needle = part(right, &mut scratch);
    match needle.text().as_bytes() {
        [] => Ok(()),
        wanted if text.as_str().len() > LONG => remove_from_long(text, needle, wanted),
        wanted => text.remove_matches(
            needle,
            #[inline(always)]
            |haystack, from| bytes::find(haystack, from, wanted),
        ),
    }
}

#[inline(never)]
fn remove_from_long(text: &mut Text, needle: CountedStr<'_>, wanted: &[u8]) -> Result<(), TextError> {
    let finder = memmem::Finder::new(wanted);
    text.remove_matches(needle, |haystack, from| Some(from + finder.find(&haystack[from..])?))
}

#[inline(always)]
fn test(left: &Value, right: &Value, holds: impl Fn(&[u8], &[u8]) -> bool) -> bool {
    #[inline(never)]
    fn spelled(left: &Value, right: &Value, holds: impl Fn(&[u8], &[u8]) -> bool) -> bool {
        holds(
            left.as_text(&mut Scratch::default()).as_bytes(),
            right.as_text(&mut Scratch::default()).as_bytes(),
        )
    }
    match (left, right) {
        (Value::Text(left), Value::Text(right)) => holds(left.as_str().as_bytes(), right.as_str().as_bytes()),
        _ => spelled(left, right, holds),
    }
}

#[inline(always)]
pub fn starts_with(left: &Value, right: &Value) -> bool {
    test(
        left,
        right,
        #[inline(always)]
        |whole, start| whole.get(..start.len()).is_some_and(|part| bytes::same(part, start)),
    )
}

#[inline(always)]
pub fn ends_with(left: &Value, right: &Value) -> bool {
    test(
        left,
        right,
        #[inline(always)]
        |whole, end| whole.len().checked_sub(end.len()).is_some_and(|at| bytes::same(&whole[at..], end)),
    )
}

#[inline(always)]
pub fn same_text(left: &Value, right: &Value) -> bool {
    test(left, right, bytes::same)
}

#[inline(never)]
pub(super) fn precedes(left: &Value, right: &Value) -> bool {
    test(left, right, |left, right| left < right)
}

/// The length of a value as text, in code points.
#[inline(always)]
pub(super) fn length(value: &Value) -> usize {
    part(value, &mut Scratch::default()).code_points()
}

#[cfg(test)]
mod tests {
    use crate::value::{BinaryOp, Text, Value, assign, binary};

    fn text(value: &Value) -> &Text {
        if let Value::Text(text) = value { text } else { panic!("{value:?} is not a String") }
    }

    #[test]
    fn strings_that_share_buffers_stay_what_plain_strings_would_be() {
        let pieces = ["", "a", "né", "<clue>", &"long piece ".repeat(9), &"longer é ".repeat(40)];
        let mut expected: Vec<String> =
            ["", "", "", ""].iter().chain(&pieces).map(|&text| text.into()).collect();
        let mut slots: Vec<_> = expected.iter().map(|text| Value::from(&**text)).collect();
        let mut seed = 1_u64;
        let mut below = |limit: usize| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) as usize % limit
        };
        for _ in 0..40_000 {
            let (target, variable, any) = (below(4), below(4), below(slots.len()));
            let (left, right) = [(target, any), (any, target), (variable, any), (any, variable)][below(4)];
            match below(8) {
                choice if choice < 2 || expected[left].len() + expected[right].len() > 3_000 => {
                    let source = slots[any].clone();
                    assign(&mut slots[target], &source);
                    expected[target] = expected[any].clone();
                }
                2 => {
                    binary(BinaryOp::Subtract, &mut slots, target, left, right).unwrap();
                    expected[target] = expected[left].replace(&expected[right], "");
                }
                _ => {
                    binary(BinaryOp::Add, &mut slots, target, left, right).unwrap();
                    expected[target] = expected[left].clone() + &expected[right];
                }
            }
            assert!(slots.iter().map(|slot| text(slot).as_str()).eq(&expected));
            assert_eq!(text(&slots[target]).code_points(), expected[target].chars().count());
        }
    }

    #[test]
    fn a_growing_string_is_seldom_moved_even_while_it_is_shared() {
        const STRING: usize = 0;
        const OTHER: usize = 1;
        const PIECE: usize = 2;
        for (target, left, right) in
            [(STRING, STRING, PIECE), (STRING, PIECE, STRING), (OTHER, STRING, PIECE), (OTHER, PIECE, STRING)]
        {
            let mut slots = [Value::from(&*"x".repeat(300)), Value::Undefined, Value::from("piece")];
            let fixed_end = |value: &Value| {
                let ends = text(value).as_str().as_bytes().as_ptr_range();
                if left == STRING { ends.start } else { ends.end }
            };
            let mut moves = 0;
            for _ in 0..10_000 {
                slots[OTHER] = slots[STRING].clone();
                let before = fixed_end(&slots[STRING]);
                binary(BinaryOp::Add, &mut slots, target, left, right).unwrap();
                slots[STRING] = slots[target].clone();
                moves += usize::from(fixed_end(&slots[STRING]) != before);
            }
            assert!(moves < 20, "it was moved {moves} times");
        }
    }

    #[test]
    fn a_string_that_is_extended_two_ways_in_each_round_takes_turns_between_two_buffers() {
        let mut slots =
            [Value::from(&*"x".repeat(300)), Value::Undefined, Value::from("piece"), Value::from("!")];
        // Holding on to these keeps the allocator from giving out a freed address again.
        let (mut starts, mut blockers) = (std::collections::BTreeSet::new(), Vec::new());
        for _ in 0..2_000 {
            binary(BinaryOp::Add, &mut slots, 1, 0, 3).unwrap();
            blockers.push(Text::from(text(&slots[0]).as_str()));
            binary(BinaryOp::Add, &mut slots, 0, 0, 2).unwrap();
            starts.insert(text(&slots[0]).as_str().as_ptr());
        }
        assert!(starts.len() < 50, "it was in {} places", starts.len());
    }
}
