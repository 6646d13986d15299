//! Inputs that are the same on every run. Each generator makes a little over the bytes asked for.

mod arithmetic;
mod json;
mod random;

pub use arithmetic::arithmetic;
pub use json::{indented, numbers, strings};
pub use random::Random;
