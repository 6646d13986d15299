//! The macros of ll1.

mod syntax;
