//! Independent references for the tests, and the manual's examples as doctests.

#[cfg(doctest)]
mod docs;
pub mod earley;
pub mod munch;
mod random;

pub use random::Random;
