//! Independent references for the tests, and the manual's examples as doctests.

pub mod analysis;
#[cfg(doctest)]
mod docs;
pub mod earley;
pub mod munch;
mod random;
pub mod shared_rules;

pub use random::Random;
