//! Mends what the grammar asks for: precedence, left recursion, common prefixes, greedy choices and
//! soft keywords.
//!
//! Each pass takes productions to productions, and moves their tree and value steps along.

mod corner;
mod factor;
mod greedy;
mod job;
mod left_recursion;
mod levels;
mod parameters;
mod precedence;
mod productions;
mod prune;
mod soft;
#[cfg(test)]
mod tests;

use crate::base::{BitSet, Budget};
use crate::grammar::*;
use crate::syntax::Report;
use greedy::Greedy;
use job::Job;

/// Conflicts that nothing settles stay in the result.
///
/// The user's rules keep their ids. One that has been written out in all its callers is left with
/// no productions.
pub fn rewrite(grammar: &Grammar, written: &Bnf, report: &mut Report) -> Bnf {
    rewrite_within(grammar, written, report, &[], &mut Budget(factor::MAX_TOTAL_WORK))
}

/// Factors only the easiest choices once the budget is spent, and none that is known to be
/// hopeless.
pub fn rewrite_within(
    grammar: &Grammar,
    written: &Bnf,
    report: &mut Report,
    hopeless: &[Unfactored],
    budget: &mut Budget,
) -> Bnf {
    let mut bnf = written.clone();
    let mut own = Report::default();
    check_patterns(grammar, written, &mut own);
    if own.has_errors() {
        report.problems.append(&mut own.problems);
        return bnf;
    }
    let mark =
        |(id, rule): (_, &Rule)| grammar.options.rewrite.or(rule.attributes.rewrite).map(|_| id);
    let marked: BitSet<RuleId> = grammar.rules.entries().filter_map(mark).collect();
    let greedy = Greedy::new(grammar, &mut bnf);
    let has_soft = grammar.terminals.iter().any(|terminal| terminal.soft_as.is_some());
    if marked.is_empty() && grammar.precedences.is_empty() && greedy.is_empty() && !has_soft {
        return bnf;
    }

    parameters::keep_local(grammar, &mut bnf, &marked, &mut own);
    let mut job = Job {
        end: grammar.end(),
        roots: prune::roots(written, grammar.rules.len()),
        operator_loops: precedence::apply(grammar, &mut bnf, &mut own),
        marked,
        greedy,
        report: own,
        budget: Budget(budget.0),
    };
    if !job.marked.is_empty() {
        prune::empty_orphans(&mut bnf, &job.roots);
        left_recursion::remove(&mut bnf, &mut job);
    }
    prune::empty_orphans(&mut bnf, &job.roots);
    job.budget.spend(bnf.size());
    let sets = Sets::new(&bnf, job.end);
    job.greedy.settle(&mut bnf, &sets);
    if !job.greedy.is_empty() {
        greedy::warn_of_dead_ends(&bnf, &sets, &mut job.report);
    }
    if !job.marked.is_empty() && !job.report.has_errors() {
        bnf = factor::factor(&bnf, &sets, hopeless, &mut job);
    }
    if has_soft {
        soft::separate_contexts(grammar, &mut bnf, &job.roots, &mut job.report);
    }
    if !job.report.has_errors() && bnf.unfactored.is_empty() {
        job.greedy.warn_of_unused(&mut job.report);
    }
    *budget = job.budget;
    report.problems.append(&mut job.report.problems);
    prune::drop_orphans(&mut bnf, &job.roots, grammar.rules.len());
    bnf
}
