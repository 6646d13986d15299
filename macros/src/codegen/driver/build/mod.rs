//! Makes the control-flow graph of each rule, with its helpers laid out inside it.
//!
//! A repetition is a helper that ends in a call of itself, so it becomes a loop:
//!
//! ```text
//! List -> "[" all:Item* "]"      b0: shift "[";  all = [];  goto b1
//!                                b1: choose by the row of `Item*`:  b2, or else b4
//!                                b2: call Item, and go on at b3
//!                                b3: all.push(result);  goto b1
//!                                b4: shift "]";  return all
//! ```
//!
//! A helper is laid out once for each *continuation*: what is left to do after it. A last call
//! leaves that as it was, so the second round of `Item*` finds `b1` in `joins`, and jumps there.
//!
//! The levels of a precedence rule differ only in which operators their loop takes. So they are
//! one function, and each caller passes the row of the table for the level that it wants.

mod builder;
mod calls;
mod functions;
mod productions;

pub use builder::{Builder, Inlining};
