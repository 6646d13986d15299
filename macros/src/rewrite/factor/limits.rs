//! The limits of factoring, and what the user is told when it passes one.

use crate::grammar::{Bnf, NtId};
use crate::rewrite::productions::rule_name;

/// How often a rule may be written out within itself.
pub const MAX_NESTING: usize = 4;
/// At how many places in the input steps may wait at once.
pub const MAX_CHECKPOINTS: usize = 32;
/// How many helpers one choice may need.
pub const MAX_STATES: usize = 1000;
/// How many symbols and steps may be copied for one choice, and for the whole grammar.
pub const MAX_WORK: usize = 200_000;
pub const MAX_TOTAL_WORK: usize = 2_000_000;
/// What a choice may take even after that, so that hard ones do not make easy ones look hard.
pub const MIN_WORK: usize = 5_000;

/// Which calls are written out to find their end. An ambiguity such as the dangling else would
/// unfold for ever, and a shorter reach leaves it as a plain conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Any call with an open end.
    Rules,
    /// Only that of a helper.
    Helpers,
    /// None: calls are written out only to find common prefixes.
    Prefixes,
}

/// Why an attempt to factor a choice stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    /// A conflict stays, and a shorter reach would show it better.
    Conflict,
    Nesting(NtId),
    Waiting,
    /// A limit was passed after a call was written out so that an action could wait.
    Action,
    Size,
    TotalSize,
}

impl Limit {
    /// Goes on from "`#[rewrite]` cannot factor this:".
    pub fn reason(self, bnf: &Bnf) -> String {
        match self {
            Self::Nesting(inner) => format!(
                "the choices still read alike with `{}` inside itself {MAX_NESTING} times, which is the limit",
                rule_name(bnf, inner)
            ),
            Self::Waiting => format!(
                "the choices read the same tokens into different nodes or values for more than the limit of {MAX_CHECKPOINTS} symbols"
            ),
            Self::Action => format!(
                "an action must wait for the choice, and so must all later actions, past the limit of {MAX_CHECKPOINTS} symbols or {MAX_NESTING} levels of nesting"
            ),
            Self::Size | Self::Conflict => format!(
                "that takes more than the limit of {MAX_STATES} helper rules or {MAX_WORK} steps"
            ),
            Self::TotalSize => {
                format!("the grammar has used up its limit of {MAX_TOTAL_WORK} steps")
            }
        }
    }
}
