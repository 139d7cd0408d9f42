//! The operators' String row: joining, removal, and checks of prefix, suffix and sameness.
//!
//! Operations that make a String write it into the value being overwritten, reusing its buffer.

use memchr::memmem;

use super::text::Part;
use super::{Scratch, Text, TextError, Value};

/// Up to this length, a plain scan is over before a vector search has been set up.
const SHORT_HAYSTACK: usize = 64;

#[inline]
pub(super) fn part<'a>(value: &'a Value, scratch: &'a mut Scratch) -> Part<'a> {
    match value {
        Value::Text(text) => text.part(),
        _ => Part::ascii(value.as_text(scratch)),
    }
}

#[inline]
fn set(target: &mut Value, first: Part<'_>, second: Part<'_>) -> Result<(), TextError> {
    if let Value::Text(text) = target {
        return text.set(first, second);
    }
    let mut text = Text::with_capacity(first.text().len() + second.text().len())?;
    text.set(first, second)?;
    *target = Value::Text(text);
    Ok(())
}

/// `target = source`. A short String is copied into the target's own buffer, which is cheaper than
/// sharing it now and allocating at the next change.
#[inline]
pub fn assign(target: &mut Value, source: &Value) {
    if let (Value::Text(buffer), Value::Text(text)) = (&mut *target, source)
        && buffer.overwrite_if_short(text)
    {
        return;
    }
    *target = source.clone();
}

/// `target = left + right`, as text.
#[inline]
pub fn join(target: &mut Value, left: &Value, right: &Value) -> Result<(), TextError> {
    set(target, part(left, &mut Scratch::default()), part(right, &mut Scratch::default()))
}

/// `target = target + right`, as text.
#[inline]
pub fn append(target: &mut Value, right: &Value) -> Result<(), TextError> {
    match target {
        Value::Text(text) => text.push(part(right, &mut Scratch::default())),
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
        _ => join(target, left, &target.clone()),
    }
}

/// `target = left - right`, as text. With no `left`, it is the target itself.
#[inline]
pub(super) fn remove(target: &mut Value, left: Option<&Value>, right: &Value) -> Result<(), TextError> {
    match left {
        Some(left) => set(target, part(left, &mut Scratch::default()), Part::ascii(""))?,
        None if !matches!(target, Value::Text(_)) => append(target, &Value::from(""))?,
        None => {}
    }
    let Value::Text(text) = target else { unreachable!("it was just made a String") };
    let mut scratch = Scratch::default();
    let needle = part(right, &mut scratch);
    match needle.text().as_bytes() {
        [] => Ok(()),
        bytes if text.as_str().len() > SHORT_HAYSTACK => remove_from_long(text, needle, bytes),
        bytes @ [first, ..] => text.remove_matches(needle, |haystack| {
            haystack.windows(bytes.len()).position(|window| window[0] == *first && same_bytes(window, bytes))
        }),
    }
}

#[inline(never)]
fn remove_from_long(text: &mut Text, needle: Part<'_>, bytes: &[u8]) -> Result<(), TextError> {
    let finder = memmem::Finder::new(bytes);
    text.remove_matches(needle, |haystack| finder.find(haystack))
}

#[inline]
fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    memchr::arch::all::is_equal(a, b)
}

#[inline]
fn test(left: &Value, right: &Value, holds: impl Fn(&[u8], &[u8]) -> bool) -> bool {
    holds(left.as_text(&mut Scratch::default()).as_bytes(), right.as_text(&mut Scratch::default()).as_bytes())
}

#[inline]
pub(super) fn starts_with(left: &Value, right: &Value) -> bool {
    test(left, right, memchr::arch::all::is_prefix)
}

#[inline]
pub(super) fn ends_with(left: &Value, right: &Value) -> bool {
    test(left, right, memchr::arch::all::is_suffix)
}

#[inline]
pub(super) fn same_text(left: &Value, right: &Value) -> bool {
    test(left, right, same_bytes)
}

/// The length of a value as text, in code points.
#[inline]
pub(super) fn length(value: &Value) -> usize {
    part(value, &mut Scratch::default()).code_points()
}
