//! Containers and graph algorithms that every stage uses.

mod bit_set;
mod budget;
pub mod graph;
mod ids;

pub use bit_set::BitSet;
pub use budget::Budget;
pub(crate) use ids::id;
pub use ids::{Id, IdVec, Interner};

/// Joins `a`, `b` and `c` as "a, b or c", with the given last word.
pub fn join_words(words: &[String], conjunction: &str) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}
