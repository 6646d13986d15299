//! The grammar after each of the textbook's steps.

use core::fmt::{self, Display, Formatter};

/// A transformation that keeps a grammar's language. It displays as a heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Writes EBNF out as plain productions, and drops the rules that derive nothing.
    Expand,
    /// Leaves no cycle `A ⇒+ A`, and no empty production but one for an entry point.
    RemoveEmptyRulesAndCycles,
    /// Starts from [`Expand`](Self::Expand) if its empty rules do no harm, or else from the step
    /// before.
    RemoveLeftRecursion,
    /// Then factors out the symbols that alternatives start with alike.
    LeftFactor,
    /// Then drops the rules that no entry point leads to.
    DropUnreachable,
}

/// A grammar after a [`Step`]. It displays as its [`rules`](Self::rules).
#[derive(Clone, Copy, Debug)]
pub struct Rewritten {
    pub(super) rules: &'static str,
    pub(super) source: &'static str,
}

/// Why a part of an analysis is not there. It displays as the reason.
#[derive(Clone, Copy, Debug)]
pub struct Unavailable(pub(super) &'static str);

impl Step {
    /// Every step, in order.
    pub const ALL: &[Self] = &[
        Self::Expand,
        Self::RemoveEmptyRulesAndCycles,
        Self::RemoveLeftRecursion,
        Self::LeftFactor,
        Self::DropUnreachable,
    ];
}

impl Rewritten {
    /// The rules in the text notation, for a string literal or an included file.
    pub fn rules(&self) -> &'static str {
        self.rules
    }

    /// A whole input for `grammar!`: the rules, with the grammar's tokens, trivia and entry points.
    pub fn source(&self) -> &'static str {
        self.source
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Expand => "As plain productions",
            Self::RemoveEmptyRulesAndCycles => "Without empty rules and cycles",
            Self::RemoveLeftRecursion => "Without left recursion",
            Self::LeftFactor => "Left-factored",
            Self::DropUnreachable => "Without unreachable rules",
        })
    }
}

impl Display for Rewritten {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.rules.trim_end())
    }
}

impl Display for Unavailable {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl core::error::Error for Unavailable {}
