//! Tests of conflicts, from finding them to their messages.

mod cases;
mod generate;
mod pasted;
mod properties;
mod reference;

use super::add_conflicts;
use crate::grammar::{Bnf, Grammar, Sets, lower};
use crate::rewrite::rewrite;
use crate::syntax::{Problem, Report, Sources};
use crate::table::{Conflict, Table, conflicts};

/// A grammar, taken through the stages up to its conflicts.
struct Analysed {
    sources: Sources,
    grammar: Grammar,
    written: Bnf,
    bnf: Bnf,
    sets: Sets,
    conflicts: Vec<Conflict>,
}

impl Analysed {
    /// Fails with the errors of the earlier stages.
    fn try_new(source: &str) -> Result<Self, Report> {
        let (grammar, sources, mut report) = crate::testing::grammar(source);
        if report.has_errors() {
            return Err(report);
        }
        let written = lower(&grammar);
        let bnf = rewrite(&grammar, &written, &mut report);
        if report.has_errors() {
            return Err(report);
        }
        let sets = Sets::new(&bnf, grammar.end());
        let conflicts = conflicts(&bnf, &sets, &Table::new(&grammar, &bnf, &sets));
        Ok(Self { sources, grammar, written, bnf, sets, conflicts })
    }

    fn new(source: &str) -> Self {
        Self::try_new(source).unwrap_or_else(|report| panic!("{source}\n{report:?}"))
    }

    fn problems(&self) -> Vec<Problem> {
        let Self { sources, grammar, bnf, sets, conflicts, .. } = self;
        let mut report = Report::default();
        add_conflicts(sources, grammar, bnf, sets, conflicts, &mut report);
        report.problems
    }
}
