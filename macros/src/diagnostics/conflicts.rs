//! The messages of conflicts.

use crate::analysis::Conflict;
use crate::grammar::{Bnf, Grammar, Sets};
use crate::syntax::{Report, Sources};

/// Adds an error for each conflict of `bnf`, which is the grammar after any rewriting.
pub fn add_conflicts(
    sources: &Sources,
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    conflicts: &[Conflict],
    report: &mut Report,
) {
    let messages = describe_conflicts(sources, grammar, bnf, sets, conflicts);
    for (conflict, message) in conflicts.iter().zip(messages) {
        report.error(conflict.choices[0].of(bnf).origins[0].loc, message);
    }
}

/// The message of each conflict, as plain text.
pub fn describe_conflicts(
    _sources: &Sources,
    grammar: &Grammar,
    bnf: &Bnf,
    _sets: &Sets,
    conflicts: &[Conflict],
) -> Vec<String> {
    let describe = |conflict: &Conflict| {
        let rule = &grammar.rules[bnf.nonterminals[conflict.owner()].rule].name.text;
        format!("{:?} conflict in `{rule}`", conflict.kind)
    };
    conflicts.iter().map(describe).collect()
}
