//! What a generated driver does with values.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ops::Range;
use core::str::FromStr;

use crate::error::Cause;
use crate::lexer::scan::word;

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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        let value = ManuallyDrop::new(value);
        if self.0.len() == self.0.capacity() {
            self.grow();
        }
        push_within_capacity(&mut self.0, value);
    }

    /// The same in a large driver, where a copy of `push` for each use would slow the build.
    #[inline(never)]
    pub fn store(&mut self, value: T) {
        self.0.push(value);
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

/// Runs the condition of a derived token.
#[inline(always)]
pub fn holds(condition: impl FnOnce() -> bool) -> bool {
    condition()
}

/// The value of an `extern` token. A soft keyword may lack that of the token that it counts as.
pub fn matched<T>(value: Result<Option<T>, Cause>, name: &str) -> Result<T, Cause> {
    value?.ok_or_else(|| alloc::format!("this does not match the pattern of {name}").into())
}

/// The value of a typed token.
#[inline]
pub fn from_text<T: FromStr<Err: Into<Cause>>>(
    input: &str,
    span: Range<usize>,
) -> Result<T, Cause> {
    input[span].parse().map_err(Into::into)
}

/// The same as [`from_text`] for an integer type. Up to eight digits
/// are read as one word, which the scan has just loaded.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn integer<T>(input: &str, Range { start, end }: Range<usize>) -> Result<T, Cause>
where
    T: FromStr<Err: Into<Cause>> + TryFrom<u32>,
{
    if let Some(value) = short_number(input, start, end)
        && let Ok(value) = T::try_from(value)
    {
        return Ok(value);
    }
    long_integer(input, start, end)
}

#[inline(never)]
fn long_integer<T: FromStr<Err: Into<Cause>>>(
    input: &str,
    start: usize,
    end: usize,
) -> Result<T, Cause> {
    from_text(input, start..end)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn short_number(input: &str, start: usize, end: usize) -> Option<u32> {
    const ONES: u64 = u64::MAX / 255;
    let unused = (start + 8).wrapping_sub(end);
    if unused >= 8 {
        return None;
    }
    // The bytes after the token are shifted out, and zeros come in as leading digits.
    let digits = (word(input, start)? ^ (ONES * b'0' as u64)) << (8 * unused);
    if (digits.wrapping_add(ONES * (0x80 - 10)) | digits) & (ONES * 0x80) != 0 {
        return None;
    }
    // Each product joins neighbours: digits into pairs, those into fours, and those into one.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32)
}

/// If no token was read since `start`, the last one ends before it.
#[inline]
pub fn span(start: usize, last_end: usize) -> Range<usize> {
    start..start.max(last_end)
}

/// Adds an item to a list. No call gets the item's address, so it can stay in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    if list.len() == list.capacity() {
        grow(list);
    }
    push_within_capacity(list, item);
}

/// Most lists are short, so the first room is made without the general way's checks.
#[inline(never)]
fn grow<T>(list: &mut Vec<T>) {
    if list.is_empty() && size_of::<T>() <= 1024 {
        // A list that is both full and empty owns no memory.
        core::mem::forget(core::mem::replace(list, Vec::with_capacity(4)));
    } else {
        list.reserve(1);
    }
}

/// `Vec::push` alone first copies the item to the stack, to drop it should the growth panic. Reading
/// it back in wider pieces than were written then stalls the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
fn push_within_capacity<T>(list: &mut Vec<T>, item: ManuallyDrop<T>) {
    if list.len() != list.capacity() {
        list.push(ManuallyDrop::into_inner(item));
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

/// With this ABI it cannot unwind. So a driver needs no code to drop its values here, which would
/// take their addresses and keep them out of registers.
#[cold]
#[inline(never)]
extern "C" fn impossible() -> ! {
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
