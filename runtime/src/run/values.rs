//! What a generated driver does with values.

use alloc::vec::Vec;
use core::ops::Range;
use core::str::FromStr;

use crate::error::Cause;

/// The static table of a driver's choices. `MASK` is above every kind, and one below a power of two.
pub struct Rows<const LENGTH: usize, const MASK: usize>(pub [u8; LENGTH]);

impl<const LENGTH: usize, const MASK: usize> Rows<LENGTH, MASK> {
    /// The cell of a row that has one for each kind of token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_kind(&self, row: usize, kind: usize) -> usize {
        self.0[row + (kind & MASK)] as usize
    }

    /// The cell of a row that has one for each first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_byte(&self, row: usize, first: u8) -> usize {
        self.0[row + first as usize] as usize
    }
}

/// The values of one type that wait while other rules are parsed.
pub struct Stack<T>(Vec<T>);

impl<T> Stack<T> {
    /// Allocates nothing.
    #[inline]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds a value.
    #[inline]
    pub fn push(&mut self, value: T) {
        if self.0.len() == self.0.capacity() {
            self.grow();
        }
        push(&mut self.0, value);
    }

    /// Starts with room for most inputs.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.0.reserve(if size_of::<T>() <= 64 { 16 } else { 1 });
    }

    /// Takes the newest value.
    #[inline]
    pub fn pop(&mut self) -> T {
        match self.0.pop() {
            Some(value) => value,
            None => never(),
        }
    }
}

/// Runs an action, so that its `?` and `return` end it and no more.
#[inline(always)]
pub fn attempt<T>(action: impl FnOnce() -> Result<T, Cause>) -> Result<T, Cause> {
    action()
}

/// The value of a typed token.
#[inline]
pub fn from_text<T: FromStr<Err: Into<Cause>>>(text: &str) -> Result<T, Cause> {
    text.parse().map_err(Into::into)
}

/// If no token was read since `start`, the last one ends before it.
#[inline]
pub fn span(start: usize, last_end: usize) -> Range<usize> {
    start..start.max(last_end)
}

/// `Vec::push` first copies the item to the stack, to drop it should the growth panic. Reading it
/// back in wider pieces than were written then stalls the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    #[cfg(debug_assertions)]
    list.push(item);
    #[cfg(not(debug_assertions))]
    {
        use core::mem::ManuallyDrop;
        list.extend(core::iter::once(ManuallyDrop::new(item)).map(ManuallyDrop::into_inner));
    }
}

/// Takes a value that an action borrows, or gives back.
#[inline]
pub fn take<T>(holder: &mut Option<T>) -> T {
    match holder.take() {
        Some(value) => value,
        None => never(),
    }
}

/// Stands for a value on a path that is never taken.
#[inline(always)]
pub fn never<T>() -> T {
    impossible()
}

#[cold]
fn impossible() -> ! {
    unreachable!("a driver takes only the values that it has stored")
}

/// For `fn(&()) -> T`, the type `T` with `'a` for each lifetime that it leaves out.
pub trait Elided<'a> {
    /// That type.
    type Output;
}

impl<'a, T, F: FnOnce(&'a ()) -> T> Elided<'a> for F {
    type Output = T;
}
