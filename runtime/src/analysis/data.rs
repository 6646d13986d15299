//! An analysis as static data, in the form that the macro writes.

use super::{Analysis, ConflictKind, Grammar};

/// What the macro found. Rules and terminals are given by their indices.
pub struct AnalysisData {
    /// The grammar.
    pub grammar: Grammar,
    /// Each one's kind, rule, terminals and message.
    pub conflicts: &'static [(ConflictKind, usize, &'static [usize], &'static str)],
    /// The rules that derive no sentence.
    pub unproductive: &'static [usize],
    /// The rules that no entry reaches.
    pub unreachable: &'static [usize],
    /// The terminals that are in no sentence.
    pub unused: &'static [usize],
    /// For each step, the rules and the whole source, or why there are none.
    pub steps: [Result<(&'static str, &'static str), &'static str>; 5],
    /// Each token that has a pattern, and its right-linear grammar.
    pub tokens: &'static [(usize, &'static str)],
    /// The verdict of each LR method.
    pub verdicts: [bool; 3],
    /// The names of the nonterminals of the LR automata.
    pub names: &'static [&'static str],
    /// Their productions.
    pub productions: &'static [(&'static str, &'static [&'static str])],
    /// What the automata share. `Automaton::new` reads this and the next.
    pub cores: &'static [u8],
    /// The states of each method, or why there are none.
    pub states: [Result<&'static [u8], &'static str>; 3],
    /// An SVG image for each rule, if the `diagrams` feature is on.
    pub diagrams: &'static [&'static str],
}

/// Wraps what the macro wrote.
pub const fn analysis(data: &'static AnalysisData) -> Analysis {
    Analysis(data)
}
