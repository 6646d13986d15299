//! The state of one rewrite.

use super::greedy::Greedy;
use crate::base::{BitSet, Budget};
use crate::grammar::{NtId, RuleId, TerminalId};
use crate::syntax::Report;

/// What the passes share.
pub struct Job {
    pub end: TerminalId,
    pub roots: Vec<NtId>,
    /// The rules that may be rewritten.
    pub marked: BitSet<RuleId>,
    /// The outermost loop of each precedence rule.
    pub operator_loops: BitSet<NtId>,
    pub greedy: Greedy,
    pub report: Report,
    pub budget: Budget,
}
