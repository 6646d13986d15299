//! Finds the inputs that show a conflict.

mod ambiguity;
mod derivation;
mod example;
mod recogniser;
mod shortest;

use std::rc::Rc;

pub use derivation::Derivation;
pub use example::{Example, Follow};
pub use recogniser::Recogniser;
use shortest::Starts;
pub use shortest::{Shortest, Use};

use crate::base::Budget;
use crate::base::IdVec;
use crate::base::graph::Components;
use crate::grammar::{Bnf, Grammar, NtId, Sets, TerminalId};
use crate::table::{Choice, Conflict, ConflictKind};

/// The steps for all the examples of a grammar. One step takes about a microsecond.
const EXAMPLE_STEPS: usize = 400_000;
/// The states for all the searches for an ambiguity, and the bounds on the share of one conflict.
const SEARCH_STATES: usize = 30_000;
const SEARCH_SHARE: std::ops::Range<usize> = 300..6_000;

#[derive(Debug)]
pub struct Explanation {
    /// Missing only if no sentence reaches the conflict, or the budget is spent.
    pub example: Option<Example>,
    /// Two derivations of one sentence, which part at the conflict.
    pub readings: Option<[Derivation; 2]>,
}

/// What the searches of one grammar share.
pub struct Explainer<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    end: TerminalId,
    shortest: Shortest,
    /// A nonterminal is no lower than any that it can start with.
    heights: IdVec<NtId, usize>,
    starts: IdVec<TerminalId, Option<Rc<Starts>>>,
    budget: Budget,
}

/// One explanation for each conflict. A grammar that is known to be LR(1) has no ambiguity to find.
pub fn explain(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    conflicts: &[Conflict],
    is_lr1: Option<bool>,
) -> Vec<Explanation> {
    let mut explainer = Explainer::new(grammar, bnf, sets);
    let share =
        (SEARCH_STATES / conflicts.len().max(1)).clamp(SEARCH_SHARE.start, SEARCH_SHARE.end);
    let mut states = Budget(if is_lr1 == Some(true) { 0 } else { SEARCH_STATES });
    let mut explain = |conflict| {
        let example = explainer.example(conflict);
        let is_searched = conflict.kind != ConflictKind::Duplicate && states.spend(share).is_some();
        let pairs = if is_searched { explainer.pairs(conflict) } else { Vec::new() };
        let readings = pairs
            .iter()
            .find_map(|&pair| explainer.ambiguity(pair, &mut Budget(share / pairs.len())));
        Explanation { example, readings }
    };
    conflicts.iter().map(&mut explain).collect()
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &Grammar, bnf: &'a Bnf, sets: &'a Sets) -> Self {
        Self {
            bnf,
            sets,
            end: grammar.end(),
            shortest: Shortest::new(bnf, grammar.terminals.len()),
            heights: Components::new(&sets.left_calls(bnf)).of,
            starts: IdVec::filled(None, grammar.terminals.len()),
            budget: Budget(EXAMPLE_STEPS),
        }
    }

    /// A few pairs of productions where two derivations might part.
    fn pairs(&self, conflict: &Conflict) -> Vec<[Choice; 2]> {
        let mut rivals = self.rivals(conflict);
        let Some(last) = rivals.pop() else { return Vec::new() };
        if conflict.kind == ConflictKind::LeftRecursion {
            rivals = conflict.choices.clone();
            rivals.retain(|&round| round.owner == last.owner && round != last);
        }
        let mut pairs: Vec<_> = rivals.iter().take(3).map(|&rival| [rival, last]).collect();
        if let ([a, b, ..], ConflictKind::FirstFirst) = (&rivals[..], conflict.kind) {
            pairs.insert(0, [*a, *b]);
        }
        pairs
    }
}
