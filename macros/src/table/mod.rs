//! The LL(1) table, the cells in it that clash, and what its guards and calls need.

mod cells;
mod chains;
mod clashes;
mod guards;
mod lending;
mod levels;
mod nesting;

pub use cells::Table;
pub use chains::chain_links;
pub use clashes::{Choice, Conflict, ConflictKind, conflicts, distinct, with_copies};
pub use guards::check_guards;
pub use lending::{Lending, may_borrow};
pub use levels::{Levels, Site};
pub use nesting::Nesting;
