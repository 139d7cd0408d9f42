//! The string: reference-counted, growable when unshared, and aware of its length in code points.
//!
//! One allocation holds a header, the bytes, and [`SLACK`] spare bytes, so that short copies can be
//! of a fixed size. Generated code reads the header, which is why this is not an `Rc<String>`.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::fmt;
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};

use super::bytes::{self, LEAD, NUMBER_ROOM};

/// The longest string that an operation may make.
pub const MAX_TEXT_BYTES: usize = 512 << 20;

const SLACK: usize = 16;
const SHORT: usize = 32;
const MIN_CAPACITY: usize = 56;
const _: () = assert!(LEAD <= size_of::<Header>());

/// Where a string's parts are, in bytes from its pointer. All but the text are 32-bit.
pub mod layout {
    use super::Header;
    use std::mem::offset_of;

    pub const REFERENCES_AT: i32 = offset_of!(Header, references) as i32;
    /// The two lengths are halves of one little-endian word, which must be written whole.
    pub const BYTES_AT: i32 = offset_of!(Header, lengths) as i32;
    pub const CODE_POINTS_AT: i32 = BYTES_AT + 4;
    pub const CAPACITY_AT: i32 = offset_of!(Header, capacity) as i32;
    pub const TEXT_AT: i32 = size_of::<Header>() as i32;
    /// How many bytes past the capacity may be read, and written if the string is unshared.
    pub const SLACK: usize = super::SLACK;
}

#[repr(C)]
struct Header {
    references: u32,
    capacity: u32,
    /// Bytes in the low half and code points in the high. Two fields would be stored apart and
    /// loaded together, which stalls the processor.
    lengths: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextError {
    TooLong,
    OutOfMemory,
}

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
    /// Freed buffers of the least capacity. A variable that is by turns a String and something else
    /// would otherwise spend most of its time in the allocator.
    static FREE_LIST: [Cell<Option<NonNull<Header>>>; 4] = const { [const { Cell::new(None) }; 4] };
}

/// Invariant: points at a live header, followed by `capacity + SLACK` bytes of which the first
/// are UTF-8, with the lengths that the header says. The rest may be uninitialised, so they are
/// reached only through raw pointers and `MaybeUninit`.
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

fn allocation(capacity: usize) -> Layout {
    Layout::from_size_align(size_of::<Header>() + capacity + SLACK, align_of::<Header>())
        .expect("capacities are bounded")
}

impl Text {
    /// How many strings this thread has allocated and not freed.
    pub fn live_count() -> usize {
        LIVE.get()
    }

    #[inline]
    pub(super) fn with_capacity(capacity: usize) -> Result<Text, TextError> {
        if capacity > MAX_TEXT_BYTES {
            return Err(TextError::TooLong);
        }
        let capacity = capacity.max(MIN_CAPACITY);
        let spare = if capacity == MIN_CAPACITY {
            FREE_LIST.with(|spares| spares.iter().find_map(Cell::take))
        } else {
            None
        };
        // SAFETY: the layout has a size, and the header is written before anything reads it.
        unsafe {
            let header = spare.or_else(|| NonNull::new(alloc::alloc(allocation(capacity)).cast()));
            let header = header.ok_or(TextError::OutOfMemory)?;
            header.write(Header { references: 1, capacity: capacity as u32, lengths: 0 });
            LIVE.set(LIVE.get() + 1);
            Ok(Text(header))
        }
    }

    /// An empty string with room for `bytes`, and for what may be appended to those.
    #[inline]
    pub(super) fn with_spare_room(bytes: usize) -> Result<Text, TextError> {
        Text::with_capacity(bytes + (bytes / 2).min(MAX_TEXT_BYTES.saturating_sub(bytes)))
    }

    pub fn new(text: &str) -> Result<Text, TextError> {
        let mut new = Text::with_capacity(text.len())?;
        new.push(CountedStr { text, code_points: text.chars().count() })?;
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

    /// Makes the string unshared, with room for `total` bytes, which is at least its length.
    #[inline]
    fn make_room(&mut self, total: usize) -> Result<(), TextError> {
        if self.has_own_room(total) { Ok(()) } else { self.grow_or_unshare(total) }
    }

    #[cold]
    #[inline(never)]
    fn grow_or_unshare(&mut self, total: usize) -> Result<(), TextError> {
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

    #[inline(always)]
    pub(super) fn push(&mut self, part: CountedStr<'_>) -> Result<(), TextError> {
        let (bytes, code_points) = (self.bytes(), self.code_points());
        self.make_room(bytes + part.text.len())?;
        // SAFETY: there is room, and a borrowed part cannot be in an unshared, mutably held string.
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
        let (bytes, code_points) = (self.bytes(), self.code_points());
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

    /// Removes each match of `needle`, which is not empty, in one pass from the left. `find` searches
    /// as [`bytes::find`] does; the end of the header is the lead that it needs.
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
                } else if next.is_some() {
                    self.make_room(bytes)?;
                } else {
                    return Ok(());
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
        if self.header().capacity as usize == MIN_CAPACITY && FREE_LIST.with(keep).is_some() {
            return;
        }
        // SAFETY: this was the last reference, and the layout is the one allocated.
        unsafe { alloc::dealloc(self.0.as_ptr().cast(), allocation(self.header().capacity as usize)) }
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
