//! peg, on bytes, with no `#[cache]`: these grammars never parse anything twice.

pub mod arithmetic;
pub mod json;
