//! The bytes of long strings. Several strings may be stretches of one buffer, so a string can grow at
//! either end while another variable still holds what it was.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::ptr::NonNull;

use super::bytes::LEAD;
use super::text::{SHORT, TextError};

#[repr(C)]
struct Head {
    references: usize,
    size: usize,
    /// While the buffer is shared, this covers all its strings. Any of them may take the bytes next to it.
    claimed: Range<usize>,
    /// The buffer that this one was forked from, and where the two still have the same bytes.
    twin: Option<(Buffer, Range<usize>)>,
    /// A search reads this far in front of a string.
    lead: [u8; LEAD],
}

/// Invariant: points at a live head, followed by `size` bytes and [`SHORT`] more that short copies may
/// run into. Those in front of a string are initialised.
pub(super) struct Buffer(NonNull<Head>);

fn allocation(size: usize) -> Layout {
    Layout::from_size_align(size_of::<Head>() + size + SHORT, align_of::<Head>()).expect("sizes are bounded")
}

/// It lies within `first`, even if it is empty.
fn overlap(first: &Range<usize>, second: &Range<usize>) -> Range<usize> {
    let start = second.start.clamp(first.start, first.end);
    start..second.end.clamp(start, first.end)
}

impl Buffer {
    /// For a string that will start `front` bytes in, and may take `rest` bytes from there.
    pub fn new(front: usize, rest: usize) -> Result<Buffer, TextError> {
        let size = front + rest;
        // SAFETY: the layout has a size, which includes the head and `front`.
        unsafe {
            let head = NonNull::new(alloc::alloc(allocation(size)).cast()).ok_or(TextError::OutOfMemory)?;
            head.write(Head { references: 1, size, claimed: 0..0, twin: None, lead: [0; LEAD] });
            let buffer = Buffer(head);
            buffer.bytes().write_bytes(0, front);
            Ok(buffer)
        }
    }

    fn head(&self) -> &Head {
        // SAFETY: by the invariant. No caller holds the reference across a change.
        unsafe { self.0.as_ref() }
    }

    pub fn bytes(&self) -> *mut u8 {
        // SAFETY: the bytes follow the head in the same allocation.
        unsafe { self.0.as_ptr().add(1).cast() }
    }

    pub fn size(&self) -> usize {
        self.head().size
    }

    pub fn is_unshared(&self) -> bool {
        self.head().references == 1
    }

    /// Takes `front` bytes before `own` and `back` bytes after it, if they exist and no other string has them.
    pub fn claim(&self, own: Range<usize>, front: usize, back: usize) -> bool {
        let claimed = if self.is_unshared() { own.clone() } else { self.head().claimed.clone() };
        let is_free = (front == 0 || (claimed.start == own.start && front <= own.start))
            && (back == 0 || (claimed.end == own.end && own.end + back <= self.size()));
        if is_free {
            // SAFETY: `Buffer` is not `Send`, so nothing else is using the head.
            let head = unsafe { &mut *self.0.as_ptr() };
            head.claimed = claimed.start - front..claimed.end + back;
            if let Some((_, common)) = &mut head.twin {
                *common = overlap(common, &claimed);
            }
        }
        is_free
    }

    /// An unshared buffer with the same bytes at `own`, for a string whose neighbouring bytes another has taken.
    /// Where that happens in each round of a loop, two buffers take turns, and only what is new gets copied.
    pub fn fork(&self, own: Range<usize>) -> Result<Buffer, TextError> {
        let (fork, common) = match self.take_twin() {
            Some((twin, common)) if twin.is_unshared() => (twin, overlap(&own, &common)),
            _ => (Buffer::new(own.start, self.size() - own.start)?, own.start..own.start),
        };
        // SAFETY: the two have one size, and no string is in `fork`.
        unsafe {
            for new in [own.start..common.start, common.end..own.end] {
                fork.bytes().add(new.start).copy_from_nonoverlapping(self.bytes().add(new.start), new.len());
            }
            (*fork.0.as_ptr()).twin = Some((self.clone(), own));
        }
        Ok(fork)
    }

    /// While it has one, its strings must claim each byte that they write.
    pub fn has_twin(&self) -> bool {
        self.head().twin.is_some()
    }

    pub fn take_twin(&self) -> Option<(Buffer, Range<usize>)> {
        // SAFETY: as in `claim`.
        unsafe { (*self.0.as_ptr()).twin.take() }
    }

    /// Makes a buffer that is unshared larger, which may move its bytes.
    pub fn grow(&mut self, size: usize) -> Result<(), TextError> {
        assert!(self.is_unshared() && !self.has_twin() && size >= self.size());
        // SAFETY: the allocation has the old layout, and no other `Buffer` points at it.
        unsafe {
            let moved =
                alloc::realloc(self.0.as_ptr().cast(), allocation(self.size()), allocation(size).size());
            self.0 = NonNull::new(moved.cast()).ok_or(TextError::OutOfMemory)?;
            self.0.as_mut().size = size;
        }
        Ok(())
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Buffer {
        // SAFETY: as in `claim`.
        unsafe { (*self.0.as_ptr()).references += 1 }
        Buffer(self.0)
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: as in `claim`. The layout is the one allocated.
        unsafe {
            if self.is_unshared() {
                drop(self.take_twin());
                alloc::dealloc(self.0.as_ptr().cast(), allocation(self.size()));
            } else {
                (*self.0.as_ptr()).references -= 1;
            }
        }
    }
}
