//! winnow, on bytes with `dispatch!` and no error details, as its performance guide advises.

pub mod arithmetic;
pub mod json;
