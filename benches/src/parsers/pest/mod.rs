//! pest, with atomic and silent rules so that it records as few pairs as it can.

pub mod arithmetic;
pub mod json;
