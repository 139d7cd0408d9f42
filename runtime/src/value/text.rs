//! The string: reference-counted, growable when unshared, and aware of its length in code points.
//!
//! One allocation holds a header, the bytes, and [`SLACK`] spare bytes, so that short copies can be
//! of a fixed size. Generated code reads the header, which is why this is not an `Rc<String>`.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::fmt;
use std::ptr::{self, NonNull};

/// The longest string that an operation may make.
pub const MAX_TEXT_BYTES: usize = 512 << 20;

const SLACK: usize = 16;
const SHORT: usize = 32;
const MIN_CAPACITY: usize = 56;

/// Where a string's parts are, in bytes from its pointer. All but the text are 32-bit.
pub mod layout {
    use super::Header;
    use std::mem::offset_of;

    pub const REFERENCES_AT: i32 = offset_of!(Header, references) as i32;
    pub const BYTES_AT: i32 = offset_of!(Header, bytes) as i32;
    pub const CODE_POINTS_AT: i32 = offset_of!(Header, code_points) as i32;
    pub const CAPACITY_AT: i32 = offset_of!(Header, capacity) as i32;
    pub const TEXT_AT: i32 = size_of::<Header>() as i32;
    /// How many bytes past the capacity may be read, and written if the string is unshared.
    pub const SLACK: usize = super::SLACK;
}

#[repr(C)]
struct Header {
    references: u32,
    capacity: u32,
    bytes: u32,
    code_points: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextError {
    TooLong,
    OutOfMemory,
}

thread_local!(static LIVE: Cell<usize> = const { Cell::new(0) });

/// Invariant: points at a live header, followed by `capacity + SLACK` bytes of which the first
/// `bytes` are UTF-8 with `code_points` code points.
#[repr(transparent)]
pub struct Text(NonNull<Header>);

/// Borrowed text with its length in code points.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    text: &'a str,
    code_points: usize,
}

impl<'a> Part<'a> {
    #[inline]
    pub(super) fn ascii(text: &'a str) -> Part<'a> {
        debug_assert!(text.is_ascii());
        Part { text, code_points: text.len() }
    }

    #[inline]
    pub(super) fn text(self) -> &'a str {
        self.text
    }

    #[inline]
    pub(super) fn code_points(self) -> usize {
        self.code_points
    }
}

fn allocation(capacity: usize) -> Layout {
    Layout::from_size_align(size_of::<Header>() + capacity + SLACK, align_of::<Header>())
        .expect("capacities are bounded")
}

impl Text {
    /// How many strings this thread has allocated and not freed.
    pub fn live_count() -> usize {
        LIVE.get()
    }

    pub(super) fn with_capacity(capacity: usize) -> Result<Text, TextError> {
        if capacity > MAX_TEXT_BYTES {
            return Err(TextError::TooLong);
        }
        let capacity = capacity.max(MIN_CAPACITY);
        // SAFETY: the layout has a size, and the header is written before anything reads it.
        unsafe {
            let header = NonNull::new(alloc::alloc(allocation(capacity)).cast::<Header>())
                .ok_or(TextError::OutOfMemory)?;
            header.write(Header { references: 1, capacity: capacity as u32, bytes: 0, code_points: 0 });
            LIVE.set(LIVE.get() + 1);
            Ok(Text(header))
        }
    }

    pub fn new(text: &str) -> Result<Text, TextError> {
        let mut new = Text::with_capacity(text.len())?;
        new.push(Part { text, code_points: text.chars().count() })?;
        Ok(new)
    }

    /// `count` ASCII characters, each from a call of `next`.
    pub fn generate(count: usize, mut next: impl FnMut() -> u8) -> Result<Text, TextError> {
        let mut text = Text::with_capacity(count)?;
        // SAFETY: the new string is unshared and has room, and masked bytes are ASCII.
        unsafe {
            for at in 0..count {
                text.data().add(at).write(next() & 0x7f);
            }
            text.set_length(count, count);
        }
        Ok(text)
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: by the invariant. No caller holds the reference across a change.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    fn data(&self) -> *mut u8 {
        // SAFETY: the bytes follow the header in the same allocation.
        unsafe { self.0.as_ptr().add(1).cast() }
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: by the invariant. The bytes change only through `&mut self` when unshared.
        unsafe {
            str::from_utf8_unchecked(std::slice::from_raw_parts(self.data(), self.header().bytes as usize))
        }
    }

    #[inline]
    pub fn code_points(&self) -> usize {
        self.header().code_points as usize
    }

    #[inline]
    pub(super) fn part(&self) -> Part<'_> {
        Part { text: self.as_str(), code_points: self.code_points() }
    }

    #[inline]
    pub(super) fn is_unshared(&self) -> bool {
        self.header().references == 1
    }

    /// # Safety
    /// The string is unshared, and its first `bytes` bytes are UTF-8.
    #[inline]
    unsafe fn set_length(&mut self, bytes: usize, code_points: usize) {
        // SAFETY: no other `Text` sees this header.
        let header = unsafe { self.0.as_mut() };
        header.bytes = bytes as u32;
        header.code_points = code_points as u32;
    }

    /// Makes the string unshared, with room for `total` bytes, which is at least its length.
    #[inline]
    fn make_room(&mut self, total: usize) -> Result<(), TextError> {
        if self.is_unshared() && total <= self.header().capacity as usize {
            Ok(())
        } else {
            self.regrow(total)
        }
    }

    #[cold]
    #[inline(never)]
    fn regrow(&mut self, total: usize) -> Result<(), TextError> {
        if total > MAX_TEXT_BYTES {
            return Err(TextError::TooLong);
        }
        if !self.is_unshared() {
            let mut copy = Text::with_capacity(total)?;
            copy.push(self.part())?;
            *self = copy;
            return Ok(());
        }
        let old = self.header().capacity as usize;
        let capacity = (old * 2).clamp(total, MAX_TEXT_BYTES);
        // SAFETY: the allocation has the old layout, and no other `Text` points at it.
        unsafe {
            let moved = alloc::realloc(self.0.as_ptr().cast(), allocation(old), allocation(capacity).size());
            self.0 = NonNull::new(moved.cast()).ok_or(TextError::OutOfMemory)?;
            self.0.as_mut().capacity = capacity as u32;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn push(&mut self, part: Part<'_>) -> Result<(), TextError> {
        let (bytes, code_points) = (self.header().bytes as usize, self.code_points());
        self.make_room(bytes + part.text.len())?;
        // SAFETY: there is room, and a borrowed part cannot be in an unshared, mutably held string.
        unsafe {
            copy(part.text.as_bytes(), self.data().add(bytes));
            self.set_length(bytes + part.text.len(), code_points + part.code_points);
        }
        Ok(())
    }

    pub(super) fn push_front(&mut self, part: Part<'_>) -> Result<(), TextError> {
        let (bytes, code_points) = (self.header().bytes as usize, self.code_points());
        self.make_room(bytes + part.text.len())?;
        // SAFETY: as in `push`.
        unsafe {
            ptr::copy(self.data(), self.data().add(part.text.len()), bytes);
            copy(part.text.as_bytes(), self.data());
            self.set_length(bytes + part.text.len(), code_points + part.code_points);
        }
        Ok(())
    }

    /// Takes on the text of `other`, if that is short and this string is unshared.
    #[inline]
    pub(super) fn overwrite_if_short(&mut self, other: &Text) -> bool {
        let fits = self.is_unshared() && other.as_str().len() <= SHORT;
        if fits {
            // SAFETY: every buffer has more than `SHORT` bytes, and an unshared one is not `other`.
            unsafe {
                ptr::copy_nonoverlapping(other.data(), self.data(), SHORT);
                self.set_length(other.as_str().len(), other.code_points());
            }
        }
        fits
    }

    /// Replaces the text with `first` and then `second`, in the same buffer if it is unshared.
    #[inline]
    pub(super) fn set(&mut self, first: Part<'_>, second: Part<'_>) -> Result<(), TextError> {
        let total = first.text.len() + second.text.len();
        if !self.is_unshared() || total > self.header().capacity as usize {
            *self = Text::with_capacity(total + (total / 2).min(MAX_TEXT_BYTES.saturating_sub(total)))?;
        }
        // SAFETY: as in `push`.
        unsafe {
            copy(first.text.as_bytes(), self.data());
            copy(second.text.as_bytes(), self.data().add(first.text.len()));
            self.set_length(total, first.code_points + second.code_points);
        }
        Ok(())
    }

    /// Removes each match of `needle`, which is not empty, in one pass from the left. `find` gives
    /// the first match in what it is handed.
    #[inline]
    pub(super) fn remove_matches(
        &mut self,
        needle: Part<'_>,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<(), TextError> {
        let Some(first) = find(self.as_str().as_bytes()) else { return Ok(()) };
        let bytes = self.header().bytes as usize;
        self.make_room(bytes)?;
        let (mut kept, mut rest) = (first, first + needle.text.len());
        let mut code_points = self.code_points() - needle.code_points;
        // SAFETY: the string is unshared, `kept < rest <= bytes` throughout, and a match of UTF-8
        // in UTF-8 starts and ends between code points.
        unsafe {
            loop {
                let next = find(std::slice::from_raw_parts(self.data().add(rest), bytes - rest));
                let stretch = next.unwrap_or(bytes - rest);
                ptr::copy(self.data().add(rest), self.data().add(kept), stretch);
                kept += stretch;
                if next.is_none() {
                    break;
                }
                rest += stretch + needle.text.len();
                code_points -= needle.code_points;
            }
            self.set_length(kept, code_points);
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn free(&mut self) {
        LIVE.set(LIVE.get() - 1);
        // SAFETY: this was the last reference, and the layout is the one allocated.
        unsafe { alloc::dealloc(self.0.as_ptr().cast(), allocation(self.header().capacity as usize)) }
    }
}

/// Copies without a call when `from` is short, as most strings in a script are.
///
/// # Safety
/// `to` has room for `from`, and does not overlap it.
#[inline(always)]
unsafe fn copy(from: &[u8], to: *mut u8) {
    let (length, from) = (from.len(), from.as_ptr());
    // SAFETY: each pair of copies covers exactly `0..length`.
    unsafe {
        let both_ends = |width: usize| {
            ptr::copy_nonoverlapping(from, to, width);
            ptr::copy_nonoverlapping(from.add(length - width), to.add(length - width), width);
        };
        if length < 4 {
            if length > 0 {
                both_ends(1);
                to.add(length / 2).write(from.add(length / 2).read());
            }
        } else if length < 8 {
            both_ends(4);
        } else if length <= 16 {
            both_ends(8);
        } else if length <= 32 {
            both_ends(16);
        } else {
            ptr::copy_nonoverlapping(from, to, length);
        }
    }
}

/// For text that is already within the limit, such as a literal.
impl From<&str> for Text {
    fn from(text: &str) -> Text {
        Text::new(text).unwrap_or_else(|_| alloc::handle_alloc_error(Layout::for_value(text)))
    }
}

impl Clone for Text {
    #[inline]
    fn clone(&self) -> Text {
        // SAFETY: `Text` is not `Send`, so nothing else is using the count.
        let references = unsafe { &mut (*self.0.as_ptr()).references };
        *references = references.checked_add(1).expect("memory runs out before references do");
        Text(self.0)
    }
}

impl Drop for Text {
    #[inline]
    fn drop(&mut self) {
        if self.is_unshared() {
            self.free();
        } else {
            // SAFETY: as in `clone`.
            unsafe { (*self.0.as_ptr()).references -= 1 }
        }
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
