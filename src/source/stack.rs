//! Recursion as deep as the input, on any thread.
//!
//! `stacker` grows the stack. Asking it for the remaining room at every level costs 4% of the
//! instructions of a check, so an inlined comparison of addresses answers first while the stack is
//! shallow. The attributes below keep that comparison inline and the rest out of line.

use std::cell::Cell;

/// What is left free for the frames between two calls of [`deeper`].
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;
/// Every thread is assumed to have this much room below the place of its first call of [`deeper`].
const SURE_BELOW: usize = 128 << 10;
/// An address this close above that place is on the same stack. In another segment it would lie within
/// the red zone, which is never entered.
const SURE_ABOVE: usize = 64 << 10;

thread_local! {
    /// The top of the range of addresses in which the stack is known to have room.
    static CEILING: Cell<usize> = const { Cell::new(0) };
}

/// Runs one level of a recursion whose depth follows the input, on a new stack segment if need be.
#[inline(always)]
pub fn deeper<R>(step: impl FnOnce() -> R) -> R {
    if stack_is_low() { on_new_segment(step) } else { step() }
}

/// Whether the next level needs a new segment. The store's hottest recursions ask this, and then call
/// themselves through [`on_new_segment`], which saves them a closure on the usual path.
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
