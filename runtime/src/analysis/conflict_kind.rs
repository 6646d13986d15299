//! The ways in which a grammar can fail to be LL(1).

/// The kinds of [`Conflict`](super::Conflict).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConflictKind {
    /// A rule can call itself before it has read a token.
    LeftRecursion,
    /// A repetition can go round on no input.
    EmptyRound,
    /// An alternative is written twice.
    Duplicate,
    /// Two alternatives can be empty.
    BothEmpty,
    /// Two alternatives can start with the same terminal.
    FirstFirst,
    /// A terminal can start one alternative, and follow another that is empty.
    FirstFollow,
}
