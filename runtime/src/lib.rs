//! An LL(1) parser generator in a macro.

#![no_std]

extern crate alloc;

#[doc(hidden)]
pub mod __private;
mod lexer;
pub use lexer::Spanned;
