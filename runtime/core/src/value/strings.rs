//! The operators' String row: joining, removal, and checks of prefix, suffix and equality.
//!
//! Operations that make a String write it into the value being overwritten, reusing its buffer.

use memchr::memmem;

use super::text::CountedStr;
use super::{Scratch, Text, TextError, Value, bytes};

/// Up to this length, a plain scan is over before a vector search has been set up.
const SHORT_HAYSTACK: usize = 256;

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

/// Makes `target` an empty String of its own, with room for about `values`.
#[inline(always)]
fn cleared_buffer<'a, const N: usize>(
    target: &'a mut Value,
    values: [&Value; N],
) -> Result<&'a mut Text, TextError> {
    let size = |value: &&Value| if let Value::Text(text) = value { text.as_str().len() } else { 0 };
    let wanted = values.iter().map(size).sum();
    if !matches!(target, Value::Text(text) if text.has_own_room(wanted)) {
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
        && buffer.overwrite_if_short(text)
    {
        return;
    }
    target.set(source.clone());
}

/// `target = left + right`, as text.
#[inline(always)]
pub fn join(target: &mut Value, left: &Value, right: &Value) -> Result<(), TextError> {
    let text = cleared_buffer(target, [left, right])?;
    push(text, left)?;
    push(text, right)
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
pub(super) fn prepend(target: &mut Value, left: &Value) -> Result<(), TextError> {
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
        Some(left) => push(cleared_buffer(target, [left])?, left)?,
        None if !matches!(target, Value::Text(_)) => join_to_copy(target, &Value::from(""))?,
        None => {}
    }
    let Value::Text(text) = target else { unreachable!("it was just made a String") };
    let mut scratch = Scratch::default();
    let needle = part(right, &mut scratch);
    match needle.text().as_bytes() {
        [] => Ok(()),
        wanted if text.as_str().len() > SHORT_HAYSTACK => remove_from_long(text, needle, wanted),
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
