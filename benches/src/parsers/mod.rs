//! One module for each parser. All accept exactly RFC 8259 JSON, and the same arithmetic.
//!
//! Parsers that read bytes cut their strings out of the source by offset, as the hand-written one
//! does, so none pays to validate UTF-8 again.

pub mod hand_written;
pub mod ll1;
pub mod ll1_json;

#[cfg(feature = "rivals")]
pub mod chumsky;
#[cfg(feature = "rivals")]
pub mod lalrpop;
#[cfg(feature = "rivals")]
pub mod lelwel;
#[cfg(feature = "rivals")]
pub mod logos;
#[cfg(feature = "rivals")]
pub mod peg;
#[cfg(feature = "rivals")]
pub mod pest;
#[cfg(feature = "rivals")]
pub mod winnow;
