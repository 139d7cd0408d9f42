//! The string: reference-counted, growable at both ends, and aware of its length in code points.
//!
//! A short string's bytes follow its header, and a long one's are in a [`Buffer`]. Generated code reads
//! the header, which is why this is not an `Rc<String>`.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::fmt;
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};

use super::buffer::Buffer;
use super::bytes::{self, LEAD, NUMBER_ROOM};

/// The longest string that an operation may make.
pub const MAX_TEXT_BYTES: usize = 512 << 20;

const SLACK: usize = 16;
/// How many bytes are copied at once to assign a short string.
pub(super) const SHORT: usize = 32;
/// The most bytes that are kept beside the header.
const INLINE: usize = 72;
/// How many times as large as its string a forked buffer may be.
const MOST_FORK_GROWTH: usize = 8;
const _: () = assert!(LEAD <= SLACK && SLACK <= SHORT && SHORT <= INLINE);

/// Where a string's parts are, in bytes from its pointer. All but the address are 32-bit.
pub mod layout {
    use super::Header;
    use std::mem::offset_of;

    pub const REFERENCES_AT: i32 = offset_of!(Header, references) as i32;
    /// The two lengths are halves of one little-endian word, which must be written whole.
    pub const BYTES_AT: i32 = offset_of!(Header, lengths) as i32;
    pub const CODE_POINTS_AT: i32 = BYTES_AT + 4;
    pub const CAPACITY_AT: i32 = offset_of!(Header, capacity) as i32;
    /// The address of the text.
    pub const START_AT: i32 = offset_of!(Header, start) as i32;
    /// How many bytes may be read on either side of the text. If the string is unshared and its capacity is
    /// not 0, as many past that may be written.
    pub const SLACK: usize = super::SLACK;
}

#[repr(C)]
struct Header {
    references: u32,
    /// How many bytes from `start` no other header has. It is 0 while the buffer is shared or has a twin.
    capacity: u32,
    /// Bytes in the low half and code points in the high. Two fields would be stored apart and
    /// loaded together, which stalls the processor.
    lengths: u64,
    start: *mut u8,
    buffer: Option<Buffer>,
}

/// A header with the room for a short string.
const ALLOCATION: Layout = Layout::new::<[u64; (size_of::<Header>() + INLINE + SLACK).div_ceil(8)]>();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextError {
    TooLong,
    OutOfMemory,
}

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
    /// Freed headers. A variable that is by turns a String and something else
    /// would otherwise spend most of its time in the allocator.
    static FREE_LIST: [Cell<Option<NonNull<Header>>>; 4] = const { [const { Cell::new(None) }; 4] };
}

/// Invariant: points at a live header, whose `start` is in its buffer if it has one and otherwise just
/// after itself. The bytes there are UTF-8, with the lengths that the header says. Those after them may
/// be uninitialised, so they are reached only through raw pointers and `MaybeUninit`.
#[repr(transparent)]
pub struct Text(NonNull<Header>);

/// Borrowed text with its length in code points.
#[derive(Clone, Copy)]
pub(super) struct CountedStr<'a> {
    text: &'a str,
    code_points: usize,
}

impl<'a> CountedStr<'a> {
    #[inline]
    pub(super) fn ascii(text: &'a str) -> CountedStr<'a> {
        debug_assert!(text.is_ascii());
        CountedStr { text, code_points: text.len() }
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

/// Room for what may be added to a string of `bytes`.
fn spare(bytes: usize) -> usize {
    (bytes / 2).min(MAX_TEXT_BYTES.saturating_sub(bytes))
}

impl Text {
    /// How many strings this thread has allocated and not freed.
    pub fn live_count() -> usize {
        LIVE.get()
    }

    #[inline]
    fn empty() -> Result<Text, TextError> {
        let freed = FREE_LIST.with(|spares| spares.iter().find_map(Cell::take));
        // SAFETY: the layout has a size, and the header is written before anything reads it.
        unsafe {
            let header = freed.or_else(|| NonNull::new(alloc::alloc(ALLOCATION).cast()));
            let header = header.ok_or(TextError::OutOfMemory)?;
            let start = header.as_ptr().add(1).cast();
            header.write(Header { references: 1, capacity: INLINE as u32, lengths: 0, start, buffer: None });
            LIVE.set(LIVE.get() + 1);
            Ok(Text(header))
        }
    }

    /// An empty string with room for `capacity` bytes, and for `front` more before them.
    #[inline(never)]
    fn with_room(front: usize, capacity: usize) -> Result<Text, TextError> {
        if capacity > MAX_TEXT_BYTES {
            return Err(TextError::TooLong);
        }
        let mut text = Text::empty()?;
        if front > 0 || capacity > INLINE {
            let buffer = Buffer::new(front, capacity)?;
            // SAFETY: the string is new, and the buffer has that room.
            let header = unsafe { text.0.as_mut() };
            (header.start, header.capacity) = (buffer.bytes().wrapping_add(front), capacity as u32);
            header.buffer = Some(buffer);
        }
        Ok(text)
    }

    /// An empty string with room for `bytes`, and for what may be appended to those.
    #[inline]
    pub(super) fn with_spare_room(bytes: usize) -> Result<Text, TextError> {
        Text::with_room(0, bytes + spare(bytes))
    }

    pub fn new(text: &str) -> Result<Text, TextError> {
        let mut new = Text::with_room(0, text.len())?;
        new.push(CountedStr { text, code_points: text.chars().count() })?;
        Ok(new)
    }

    /// `count` ASCII characters, each from a call of `next`.
    pub fn generate(count: usize, mut next: impl FnMut() -> u8) -> Result<Text, TextError> {
        let mut text = Text::with_room(0, count)?;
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
        self.header().start
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: by the invariant. The bytes change only through `&mut self`, when no other string has them.
        unsafe { str::from_utf8_unchecked(std::slice::from_raw_parts(self.data(), self.bytes())) }
    }

    #[inline]
    pub fn code_points(&self) -> usize {
        (self.header().lengths >> 32) as usize
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.header().lengths as u32 as usize
    }

    #[inline]
    pub(super) fn part(&self) -> CountedStr<'_> {
        CountedStr { text: self.as_str(), code_points: self.code_points() }
    }

    #[inline]
    fn is_unshared(&self) -> bool {
        self.header().references == 1
    }

    /// # Safety
    /// The string is unshared, and its first `bytes` bytes are UTF-8.
    #[inline]
    unsafe fn set_length(&mut self, bytes: usize, code_points: usize) {
        // SAFETY: no other `Text` sees this header.
        unsafe { self.0.as_mut() }.lengths = bytes as u64 | (code_points as u64) << 32;
    }

    #[inline(always)]
    pub(super) fn has_own_room(&self, total: usize) -> bool {
        self.is_unshared() && total <= self.header().capacity as usize
    }

    /// Empties a string that is unshared.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        assert!(self.is_unshared());
        // SAFETY: it is unshared, and no bytes are UTF-8.
        unsafe { self.set_length(0, 0) }
    }

    /// Makes the string unshared, and lets it write `front` bytes before its text and `back` bytes after.
    /// Only if both are 0 may it write the text itself.
    #[inline(never)]
    fn make_room(&mut self, front: usize, back: usize) -> Result<(), TextError> {
        let total = front + self.bytes() + back;
        if total > MAX_TEXT_BYTES {
            return Err(TextError::TooLong);
        }
        let mut grows_in_front = front > 0;
        if let Some(buffer) = &self.header().buffer {
            let offset = self.data().addr() - buffer.bytes().addr();
            let own = offset..offset + self.bytes();
            let is_alone = self.is_unshared() && buffer.is_unshared();
            let fits = front <= offset && own.end + back <= buffer.size();
            if fits && front + back > 0 && own.len() > INLINE && (!is_alone || buffer.has_twin()) {
                if buffer.claim(own.clone(), front, back) {
                    return if self.is_unshared() { Ok(()) } else { self.move_to(buffer.clone(), offset) };
                }
                // A fork is as large as the buffer, which may be left from a far longer string.
                if buffer.size() / MOST_FORK_GROWTH <= total {
                    let fork = buffer.fork(own.clone())?;
                    fork.claim(own, front, back);
                    return self.move_to(fork, offset);
                }
            } else if is_alone && front <= offset {
                return self.grow_own_buffer(offset, own.len() + back);
            }
            grows_in_front |= offset > 0;
        }
        let gap = if grows_in_front { front + spare(total) } else { 0 };
        let mut copy = Text::with_room(gap, total - front + spare(total))?;
        copy.push(self.part())?;
        *self = copy;
        Ok(())
    }

    /// For an unshared string that starts at `offset` in an unshared buffer.
    fn grow_own_buffer(&mut self, offset: usize, wanted: usize) -> Result<(), TextError> {
        // SAFETY: no other `Text` sees this header.
        let header = unsafe { self.0.as_mut() };
        let buffer = header.buffer.as_mut().expect("the string is long");
        buffer.take_twin();
        if buffer.size() < offset + wanted {
            buffer.grow(offset + (wanted * 2).min(MAX_TEXT_BYTES))?;
            header.start = buffer.bytes().wrapping_add(offset);
        }
        header.capacity = (buffer.size() - offset).min(MAX_TEXT_BYTES) as u32;
        Ok(())
    }

    /// Gives a long string a header of its own, for the same text at `offset` in `buffer`.
    fn move_to(&mut self, buffer: Buffer, offset: usize) -> Result<(), TextError> {
        let mut own = Text::empty()?;
        // SAFETY: `own` is new. No other string is in use, to hold a reference to the old header.
        let (new, old) = unsafe { (own.0.as_mut(), self.0.as_mut()) };
        (old.capacity, new.capacity) = (0, 0);
        (new.lengths, new.start) = (old.lengths, buffer.bytes().wrapping_add(offset));
        new.buffer = Some(buffer);
        *self = own;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push(&mut self, part: CountedStr<'_>) -> Result<(), TextError> {
        let (bytes, code_points) = (self.bytes(), self.code_points());
        if !self.has_own_room(bytes + part.text.len()) {
            if part.text.is_empty() {
                return Ok(());
            }
            self.make_room(0, part.text.len())?;
        }
        // SAFETY: there is room, which no other string has, so a borrowed part cannot be in it.
        unsafe {
            copy(part.text.as_bytes(), self.data().add(bytes));
            self.set_length(bytes + part.text.len(), code_points + part.code_points);
        }
        Ok(())
    }

    /// Spells a Number at the end, unless the string would have to be moved for it.
    #[inline(always)]
    pub(super) fn push_number_if_room(&mut self, number: i32) -> bool {
        let (bytes, code_points) = (self.bytes(), self.code_points());
        let has_room = self.has_own_room(bytes + NUMBER_ROOM);
        if has_room {
            // SAFETY: the string is unshared, the room is there, and `length` ASCII bytes get written.
            unsafe {
                let room = self.data().add(bytes).cast::<[MaybeUninit<u8>; NUMBER_ROOM]>();
                let length = bytes::spell_number(number, &mut *room);
                self.set_length(bytes + length, code_points + length);
            }
        }
        has_room
    }

    pub(super) fn push_front(&mut self, part: CountedStr<'_>) -> Result<(), TextError> {
        let (bytes, code_points, added) = (self.bytes(), self.code_points(), part.text.len());
        // SAFETY: as in `push`.
        unsafe {
            if added == 0 {
                return Ok(());
            } else if bytes + added <= INLINE && self.has_own_room(bytes + added) {
                ptr::copy(self.data(), self.data().add(added), bytes);
            } else if bytes + added <= INLINE {
                let mut joined = Text::empty()?;
                joined.push(part).and_then(|()| joined.push(self.part()))?;
                *self = joined;
                return Ok(());
            } else {
                self.make_room(added, 0)?;
                let header = self.0.as_mut();
                header.start = header.start.sub(added);
                if header.capacity > 0 {
                    header.capacity = (header.capacity as usize + added).min(MAX_TEXT_BYTES) as u32;
                }
            }
            copy(part.text.as_bytes(), self.data());
            self.set_length(bytes + added, code_points + part.code_points);
        }
        Ok(())
    }

    /// Takes on the text of `other`, if that is short and this string is unshared.
    #[inline]
    pub(super) fn overwrite_if_short(&mut self, other: &Text) -> bool {
        let fits = self.has_own_room(SHORT) && other.as_str().len() <= SHORT;
        if fits {
            // SAFETY: `SHORT` bytes can be read from the start of any string, and this room is not `other`'s.
            unsafe {
                ptr::copy_nonoverlapping(other.data(), self.data(), SHORT);
                self.set_length(other.as_str().len(), other.code_points());
            }
        }
        fits
    }

    /// Removes each match of `needle`, which is not empty, in one pass from the left. `find` searches
    /// as [`bytes::find`] does; what lies before the text is the lead that it needs.
    #[inline(always)]
    pub(super) fn remove_matches(
        &mut self,
        needle: CountedStr<'_>,
        find: impl Fn(&[u8], usize) -> Option<usize>,
    ) -> Result<(), TextError> {
        let bytes = self.bytes();
        let (mut kept, mut rest, mut code_points) = (0, 0, self.code_points());
        // SAFETY: the string is unshared from its first match on, `kept <= rest <= bytes` throughout,
        // and a match of UTF-8 in UTF-8 starts and ends between code points.
        unsafe {
            loop {
                let haystack = std::slice::from_raw_parts(self.data().sub(LEAD), LEAD + bytes);
                let next = find(haystack, LEAD + rest).map(|at| at - LEAD);
                let stretch = next.unwrap_or(bytes) - rest;
                if rest > 0 {
                    move_down(self.data().add(rest), self.data().add(kept), stretch);
                } else if next.is_none() {
                    return Ok(());
                } else if !self.has_own_room(bytes) {
                    self.make_room(0, 0)?;
                }
                kept += stretch;
                let Some(next) = next else { break };
                rest = next + needle.text.len();
                code_points -= needle.code_points;
            }
            self.set_length(kept, code_points);
        }
        Ok(())
    }

    #[inline(never)]
    fn free(&mut self) {
        LIVE.set(LIVE.get() - 1);
        let keep = |spares: &[Cell<Option<_>>; 4]| {
            spares.iter().find(|spare| spare.get().is_none()).map(|spare| spare.set(Some(self.0)))
        };
        // SAFETY: this was the last reference, and the layout is the one allocated.
        unsafe {
            self.0.drop_in_place();
            if FREE_LIST.with(keep).is_none() {
                alloc::dealloc(self.0.as_ptr().cast(), ALLOCATION);
            }
        }
    }
}

/// # Safety
/// `to` has room for `from`, and does not overlap it.
#[inline(always)]
unsafe fn copy(from: &[u8], to: *mut u8) {
    // SAFETY: by the contract.
    bytes::copy(from, unsafe { std::slice::from_raw_parts_mut(to.cast::<MaybeUninit<u8>>(), from.len()) });
}

/// `ptr::copy`, without a call when there is little to move.
///
/// # Safety
/// Both ranges are in one string's text.
#[inline(always)]
unsafe fn move_down(from: *const u8, to: *mut u8, length: usize) {
    let mut held = [0; SLACK];
    // SAFETY: by the contract. The slices of the buffer do not live at once.
    unsafe {
        if length <= held.len() {
            bytes::copy(std::slice::from_raw_parts(from, length), &mut held);
            copy(&held[..length], to);
        } else {
            ptr::copy(from, to, length);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_string_in_a_large_old_buffer_is_copied_and_not_forked() {
        let line = "x".repeat(300);
        let mut reused = Text::new(&"y".repeat(1 << 20)).unwrap();
        reused.clear();
        reused.push(CountedStr::ascii(&line)).unwrap();
        let [mut first, mut second] = [reused.clone(), reused.clone()];
        first.push(CountedStr::ascii("a")).unwrap();
        second.push(CountedStr::ascii("b")).unwrap();
        assert_eq!([first.as_str(), second.as_str()], [line.clone() + "a", line + "b"]);
        assert!(second.header().buffer.as_ref().unwrap().size() < 3_000);
    }
}
