//! Recursion as deep as the input, on any thread.

use std::cell::Cell;

/// What is left free for the frames between two calls of [`deeper`].
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;
/// Any thread has this much room below where it first called [`deeper`]. Asking for the real size
/// of the main thread's stack reads a file, which most runs can so do without.
const SURE_BELOW: usize = 128 << 10;
/// No segment is in use this close above that place, since it would be within its red zone.
const SURE_ABOVE: usize = 64 << 10;

thread_local! {
    /// The highest address that is known to leave room.
    static CEILING: Cell<usize> = const { Cell::new(0) };
}

/// Runs one level of a recursion whose depth follows the input, on a new stack segment if need be.
#[inline(always)]
pub fn deeper<R>(step: impl FnOnce() -> R) -> R {
    if stack_is_low() { on_new_segment(step) } else { step() }
}

/// For the hottest recursions, where a closure costs too much: if so, a function calls itself
/// through [`on_new_segment`].
#[inline(always)]
pub fn stack_is_low() -> bool {
    let marker = 0_u8;
    let here = std::ptr::from_ref(&marker).addr();
    CEILING.get().wrapping_sub(here) >= SURE_ABOVE + SURE_BELOW && !has_room(here)
}

#[cold]
#[inline(never)]
fn has_room(here: usize) -> bool {
    if CEILING.get() == 0 {
        CEILING.set(here + SURE_ABOVE);
        return true;
    }
    stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE)
}

#[cold]
#[inline(never)]
pub fn on_new_segment<R>(step: impl FnOnce() -> R) -> R {
    stacker::grow(SEGMENT, step)
}
