//! The messages of conflicts: what clashes, and then all that explains it.

mod advice;
mod help;
mod inputs;
mod notation;
mod reasons;
mod statement;
mod written;

use std::collections::HashMap;

use self::written::Written;
use crate::base::Budget;
use crate::conflicts::explain::explain;
use crate::conflicts::fixes::find_fixes;
use crate::grammar::{Bnf, Grammar, Sets, lower};
use crate::syntax::{Problem, Report, Sources};
use crate::table::{Conflict, ConflictKind};
use crate::theory::lr;

/// The steps that the search for an LR(1) automaton may take.
const LR_STEPS: usize = 120_000;
const IS_LR1: &str =
    "note: the grammar is LR(1), and so not ambiguous: the trouble is in its form, not its meaning";
/// A message that is longer offers only its shortest fix.
const MAX_LINES: usize = 16;

/// Adds an error for each conflict of `bnf`, which is the grammar after any rewriting.
pub fn add_conflicts(
    sources: &Sources,
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    conflicts: &[Conflict],
    report: &mut Report,
) {
    let problems = Written { sources, grammar, bnf, sets }.problems(conflicts);
    let mut firsts = HashMap::new();
    for (conflict, problem) in conflicts.iter().zip(problems) {
        // The uses of a generic rule share its text, so one of them speaks for all.
        let places: Vec<_> = problem.related.iter().map(|related| related.0).collect();
        let rule = conflict.rule(bnf);
        if *firsts.entry((conflict.kind, problem.loc, places)).or_insert(rule) == rule {
            report.add(problem);
        }
    }
}

/// The message of each conflict, as plain text.
pub fn describe_conflicts(
    sources: &Sources,
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    conflicts: &[Conflict],
) -> Vec<String> {
    let problems = Written { sources, grammar, bnf, sets }.problems(conflicts);
    problems.into_iter().map(|problem| problem.message).collect()
}

impl Written<'_> {
    fn problems(&self, conflicts: &[Conflict]) -> Vec<Problem> {
        if conflicts.is_empty() {
            return Vec::new();
        }
        let Self { sources, grammar, bnf, sets } = *self;
        let written = lower(grammar);
        let written_sets = Sets::new(&written, grammar.end());
        let verdict = lr::is_lr1(&written, &written_sets, grammar.end(), Budget(LR_STEPS));
        let explanations = explain(grammar, bnf, sets, conflicts, verdict);
        let all_suggestions =
            find_fixes(sources, grammar, (&written, &written_sets), bnf, conflicts, &explanations);
        let left_calls = sets.left_calls(bnf);

        let mut problems = Vec::new();
        for ((conflict, explanation), suggestions) in
            conflicts.iter().zip(&explanations).zip(all_suggestions)
        {
            let (mut problem, listing) = self.statement(conflict, explanation, &left_calls);
            let mut lines = vec![problem.message];
            if let Some(example) = &explanation.example {
                lines.extend(self.example(example, &listing));
                if matches!(conflict.kind, ConflictKind::FirstFirst | ConflictKind::FirstFollow) {
                    lines.extend(self.reasons(example, &listing));
                    let follower = self.follower(example);
                    problem.related.extend(follower.filter(|follower| follower.0 != problem.loc));
                }
                if verdict == Some(true) && bnf.entries.contains(&example.root) {
                    lines.push(IS_LR1.to_owned());
                }
            }
            if let Some(pair) = &explanation.readings {
                lines.extend(self.readings(conflict, pair, &listing));
            }
            lines.extend(self.obstacles(conflict, explanation, &suggestions.actions_at_fault));
            let mut help = match self.unquoted(conflict) {
                Some(help) => vec![help],
                None if suggestions.fixes.is_empty() => {
                    let first_step = suggestions.first_step.as_ref();
                    vec![self.advice(conflict, explanation, first_step, &listing)]
                }
                None => self.help(conflict, &suggestions.fixes, &listing),
            };
            let excerpt = if sources.text_of(problem.loc).is_some() { 3 } else { 0 };
            // Of two fixes the second is an attribute or a guard, which takes one line.
            if help.len() > 1 && excerpt + height(&lines) + height(&help) > MAX_LINES {
                help = self.help(conflict, &suggestions.fixes[1..], &listing);
            }
            lines.append(&mut help);
            problems.push(Problem { message: lines.join("\n"), ..problem });
        }
        problems
    }
}

fn height(lines: &[String]) -> usize {
    lines.iter().map(|line| line.lines().count()).sum()
}
