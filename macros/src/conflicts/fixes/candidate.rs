//! The changes that are tried as fixes.

use super::edit::Intent;
use crate::grammar::{Origin, RuleId, Terminals};
use crate::syntax::Loc;

/// What to try. Conflicts that propose the same share its check.
#[derive(Clone, PartialEq)]
pub enum Candidate {
    Rewrite(Vec<RuleId>),
    Greedy(RuleId),
    GreedyElement(RuleId, Loc),
    GreedyRewrite(RuleId),
    Precedence(RuleId),
    PrecedenceRewrite(RuleId),
    RemoveCopies(RuleId, Vec<Loc>),
    Idiom(RuleId, Loc),
    Restructure(RuleId, Factoring),
    Rebuild(RuleId),
    Guards(Origin, Terminals),
    Patterns { origins: Vec<Origin>, intent: Intent, skipped: usize },
    TrailingSeparator(RuleId),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Factoring {
    All,
    /// Only the left recursion goes, and other conflicts of the rule stay as they are.
    None,
}
