//! Recursive descent over logos's tokens. It lexes bytes, which spares it decoding UTF-8.

pub mod arithmetic;
pub mod json;
