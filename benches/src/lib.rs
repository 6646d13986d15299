//! The parsers, inputs and clock that the benchmark binaries share.

pub mod contenders;
pub mod heap;
pub mod parsers;
pub mod seeded;
pub mod timing;

pub use parsers::hand_written::Json;

/// The value of a run of ASCII digits. Each rival calls this, as it is faster than `str::parse`.
#[inline]
pub fn integer(digits: &[u8]) -> i64 {
    digits.iter().fold(0, |n: i64, digit| n.wrapping_mul(10).wrapping_add(i64::from(digit - b'0')))
}
