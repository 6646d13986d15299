//! The limits of factoring, and what the user is told when it passes one.

use crate::grammar::{Bnf, NtId};
use crate::syntax::Problem;

/// How often a rule may be written out within itself.
pub const MAX_NESTING: usize = 4;
/// At how many places in the input steps may wait at once.
pub const MAX_CHECKPOINTS: usize = 32;
/// How many helpers one choice may need.
pub const MAX_STATES: usize = 1000;
/// How many symbols and steps may be copied for one choice, and for the whole grammar.
pub const MAX_WORK: usize = 200_000;
pub const MAX_TOTAL_WORK: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    /// A conflict stays, and a shorter reach would show it better.
    Conflict,
    Nesting(NtId),
    Waiting,
    /// A limit was passed after a call was written out so that an action could wait.
    Action,
    Size,
    TotalSize,
}

impl Failure {
    /// The error for these productions of `root`.
    pub fn problem(self, bnf: &Bnf, root: NtId, indices: &[usize]) -> Problem {
        let guard = "tell them apart earlier, or with a guard `&(…)`";
        let (reason, help) = match self {
            Self::Nesting(inner) => (
                format!(
                    "they still read alike with `{}` inside itself {MAX_NESTING} times, which is the limit",
                    super::super::rule_name(bnf, inner)
                ),
                "let them call one rule for the part that they have in common, or tell them apart with a guard `&(…)`",
            ),
            Self::Waiting => (
                format!(
                    "they read the same tokens into different nodes or values for more than the limit of {MAX_CHECKPOINTS} symbols"
                ),
                "let them call one rule for the part that they have in common, or tell them apart with a guard `&(…)`",
            ),
            Self::Action => (
                format!(
                    "an action of one must wait for the choice, and so must all later actions, past the limit of {MAX_CHECKPOINTS} symbols or {MAX_NESTING} levels of nesting"
                ),
                "give them the same actions and arguments until they part, or tell them apart with a guard `&(…)`",
            ),
            Self::Size | Self::Conflict => (
                format!(
                    "that takes more than the limit of {MAX_STATES} helper rules or {MAX_WORK} steps"
                ),
                guard,
            ),
            Self::TotalSize => {
                (format!("the grammar has used up its limit of {MAX_TOTAL_WORK} steps"), guard)
            }
        };
        let productions = &bnf.nonterminals[root].productions;
        let mut places = Vec::new();
        for origin in indices.iter().filter_map(|&index| productions[index].origins.last()) {
            places.extend((!places.contains(&origin.loc)).then_some(origin.loc));
        }
        let name = super::super::rule_name(bnf, root);
        let message =
            format!("alternatives of `{name}` cannot be factored: {reason}\nhelp: {help}");
        let other = |&loc| (loc, format!("this alternative of `{name}` starts in the same way"));
        let related = places[1..].iter().take(3).map(other).collect();
        Problem { related, ..Problem::error(places[0], message) }
    }
}
