//! Independent references for the tests, and the manual's examples as doctests.

pub mod earley;
mod random;

pub use random::Random;
