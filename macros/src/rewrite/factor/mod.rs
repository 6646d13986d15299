//! Factors the choices that one token does not decide, by putting them off until one does.
//!
//! It is the subset construction of Rabin and Scott, "Finite automata and their decision problems"
//! (1959). A *configuration* is what one production has left to do, and a set of configurations is
//! a state, which becomes a helper. Calls are written out as far as it takes to find common
//! symbols, and where a call cannot tell its own end from what follows it.
//!
//! ```text
//! before   S -> A "x" "!" | "n" "x" "?"        A -> "n" {act}
//!
//! state 0  • "n" {act} "x" "!"                 `A` is written out, to find the common "n"
//!          • "n" "x" "?"
//! state 1  • {act} "x" "!"                     "x" is common too, but the action is not:
//!          • "x" "?"                           it has to wait
//! state 2  • "!", with {act} waiting
//!          • "?"
//!
//! after    S    -> "n" Hold "x" Rest
//!          Rest -> Resume {act} Release "!" | Release "?"
//! ```
//!
//! `Hold` makes a *checkpoint* of the place and of the register's value. A step that waits there
//! runs between `Resume` and `Release`, as if no token had been read since. The steps that build
//! the tree, left out above, wait in the same way.
//!
//! A call has an *open end* if a terminal can both continue it and follow it, as "b" does for `A`
//! in `S -> A "b" "c"` with `A -> "a" "b"?`. Such a terminal is one of the callee's *continuers*.
//!
//! | File | Job |
//! |---|---|
//! | `states` | the construction, for one set of productions that start alike |
//! | `choices` | splits a state's configurations by their next symbol |
//! | `transition` | takes them past that symbol: which steps run now, and which wait |
//! | `parts`, `effects`, `facts` | what is known of items and of rules |
//! | `limits` | when to give up, which leaves the productions as they were |

mod choices;
mod configurations;
mod effects;
mod facts;
mod limits;
mod parts;
mod states;
mod transition;

use std::collections::{BTreeMap, HashMap};

use super::job::Job;
use super::productions::add_rest;
use super::prune;
use crate::base::graph::Components;
use crate::base::{BitSet, Budget, Id};
use crate::grammar::*;
use facts::Facts;
pub use limits::MAX_TOTAL_WORK;
use limits::*;
use parts::Parts;
use states::Attempt;

/// Each round may show new terminals that continue a rule. Real grammars need two or three.
const MAX_ROUNDS: usize = 16;

struct Factoring<'a> {
    facts: Facts<'a>,
    parts: Parts<'a>,
    budget: &'a mut Budget,
    hopeless: &'a [Unfactored],
    /// For each set of productions, the reach that is left to try, or why none is.
    reaches: BTreeMap<(NtId, Vec<usize>), Result<Reach, Limit>>,
}

pub fn factor(bnf: &Bnf, sets: &Sets, hopeless: &[Unfactored], job: &mut Job) -> Bnf {
    let mut factoring = Factoring {
        facts: Facts::new(bnf, sets, job.end, &job.operator_loops),
        parts: Parts::new(bnf),
        budget: &mut job.budget,
        hopeless,
        reaches: BTreeMap::new(),
    };
    let mut result = bnf.clone();
    // Each round starts again from the grammar as given, with the continuers that were learnt.
    for round in 0..MAX_ROUNDS {
        if round > 0 {
            result.nonterminals = bnf.nonterminals.clone();
        }
        for (id, nonterminal) in bnf.nonterminals.entries() {
            if job.marked.contains(nonterminal.rule) && !factoring.facts.recursive.contains(id) {
                factoring.nonterminal(id, &mut result);
            }
        }
        if result.nonterminals.len() == bnf.nonterminals.len() {
            break;
        }
        factoring.budget.spend(result.size());
        undo_nested_helpers(bnf, &mut result);
        prune::empty_orphans(&mut result, &job.roots);
        let sets = Sets::new(&result, job.end);
        job.greedy.settle(&mut result, &sets);
        if !factoring.facts.learn_continuers(&result, &sets) {
            break;
        }
    }
    for ((id, indices), reach) in factoring.reaches {
        if let (Err(limit), false) = (reach, result.nonterminals[id].productions.is_empty()) {
            let origins = innermost_origins(&bnf.nonterminals[id], &indices);
            result.unfactored.push(Unfactored { origins, reason: limit.reason(bnf) });
        }
    }
    result
}

fn innermost_origins(owner: &Nonterminal, indices: &[usize]) -> Vec<Origin> {
    indices.iter().filter_map(|&index| owner.productions[index].origins.last().copied()).collect()
}

impl Factoring<'_> {
    fn nonterminal(&mut self, id: NtId, result: &mut Bnf) {
        let written = &self.facts.bnf.nonterminals[id].productions;
        let mut replaced = BTreeMap::new();
        for indices in self.clusters(id) {
            if let Some(mut productions) = self.cluster(id, &indices, result) {
                let first = &written[indices[0]];
                // A guard belongs to one production, so its replacements go behind it in a helper.
                if first.guard.is_some() {
                    let call =
                        Item::Call(add_rest(result, id, "rest", productions), first.origins[0].loc);
                    productions = vec![Production { items: vec![call], ..first.clone() }];
                }
                // The new productions stand where the first of the old ones stood.
                replaced.insert(indices[0], productions);
                for &index in &indices[1..] {
                    replaced.insert(index, Vec::new());
                }
            }
        }
        if !replaced.is_empty() {
            let new = |(index, old): (_, &Production)| {
                replaced.remove(&index).unwrap_or_else(|| vec![old.clone()])
            };
            result.nonterminals[id].productions =
                written.iter().enumerate().flat_map(new).collect();
        }
    }

    /// The sets of productions that need work. Those of different sets share no terminal.
    fn clusters(&self, id: NtId) -> Vec<Vec<usize>> {
        let productions = &self.facts.bnf.nonterminals[id].productions;
        let mut clusters: Vec<(Vec<usize>, Terminals)> = Vec::new();
        let mut taken = Terminals::default();
        for (index, production) in productions.iter().enumerate() {
            let mut indices = vec![index];
            let mut choosers = Terminals::default();
            if production.guard.is_none() {
                let first = self.facts.sets.first_of(&production.items);
                choosers = self.facts.choosers(first, &production.yields);
            }
            if taken.intersects(&choosers) {
                let own = choosers.clone();
                for (others, theirs) in clusters.extract_if(.., |other| other.1.intersects(&own)) {
                    indices.extend(others);
                    choosers.add_all(&theirs);
                }
                indices.sort_unstable();
            }
            taken.add_all(&choosers);
            clusters.push((indices, choosers));
        }
        let needs_work = |indices: &Vec<usize>| {
            indices.len() > 1 || self.facts.has_open_end(&productions[indices[0]].items)
        };
        clusters.into_iter().map(|(indices, _)| indices).filter(needs_work).collect()
    }

    /// Adds the helpers to the result, and gives the productions that replace these.
    fn cluster(
        &mut self,
        root: NtId,
        indices: &[usize],
        result: &mut Bnf,
    ) -> Option<Vec<Production>> {
        let origins = innermost_origins(&self.facts.bnf.nonterminals[root], indices);
        if self.hopeless.iter().any(|known| known.origins == origins) {
            return None;
        }
        let reach = self.reaches.entry((root, indices.to_vec())).or_insert(Ok(Reach::Rules));
        loop {
            let budget = self.budget.0.clamp(MIN_WORK, MAX_WORK);
            let mut attempt = Attempt {
                facts: &self.facts,
                parts: &mut self.parts,
                values: &mut result.values,
                root,
                reach: reach.ok()?,
                budget: Budget(budget),
                used_reach: false,
                met_user_code: false,
                first_id: result.nonterminals.len(),
                states: Vec::new(),
                ids: HashMap::new(),
            };
            let outcome = attempt.run(indices);
            self.budget.spend(budget - attempt.budget.0);
            // A failure is tried again with a shorter reach, if the reach played a part in it.
            *reach = match (outcome, attempt.reach) {
                (Ok(states), _) => return Some(install(result, root, states)),
                (Err(_), Reach::Rules) if attempt.used_reach => Ok(Reach::Helpers),
                (Err(Limit::Size), _) if budget < MAX_WORK => Err(Limit::TotalSize),
                (Err(Limit::Size), _) if attempt.met_user_code => Err(Limit::Action),
                (Err(Limit::Size), _) => Err(Limit::Size),
                (Err(_), Reach::Helpers) if attempt.used_reach => Ok(Reach::Prefixes),
                (Err(Limit::Nesting(_) | Limit::Waiting), _) if attempt.met_user_code => {
                    Err(Limit::Action)
                }
                (Err(limit), _) => Err(limit),
            };
        }
    }
}

/// Makes a helper of each state, and gives the first one's productions. A state that has one caller
/// and no choice becomes part of that caller.
fn install(result: &mut Bnf, root: NtId, mut states: Vec<Vec<Production>>) -> Vec<Production> {
    let first_id = result.nonterminals.len();
    let next = |p: &Production| p.items.last()?.callee()?.index().checked_sub(first_id);
    let mut callers = vec![0; states.len()];
    for state in states.iter().flatten().filter_map(next) {
        callers[state] += 1;
    }
    for state in 0..states.len() {
        let mut productions = std::mem::take(&mut states[state]);
        for production in &mut productions {
            while let Some(next) = next(production).filter(|&next| callers[next] == 1)
                && matches!(&states[next][..], [only] if only.yields.is_empty())
            {
                production.items.pop();
                production.items.extend(states[next].remove(0).items);
            }
        }
        states[state] = productions;
    }
    let first = std::mem::take(&mut states[0]);
    for productions in states {
        add_rest(result, root, "rest", productions);
    }
    first
}

/// A helper into which its own rule was written out may call itself before its end, and a helper
/// has no frame to return to. Its conflict stays.
fn undo_nested_helpers(written: &Bnf, result: &mut Bnf) {
    let mut undone = BitSet::default();
    loop {
        let mut calls = result.calls();
        let is_rule = |id: NtId| result.nonterminals[id].role == Role::Rule;
        for id in calls.ids().filter(|&id| is_rule(id)) {
            calls[id].clear();
        }
        let components = Components::new(&calls);
        let nests = |&id: &NtId| {
            let inner = result.nonterminals[id]
                .productions
                .iter()
                .flat_map(|p| p.items.iter().rev().skip(1));
            !is_rule(id)
                && inner.filter_map(|item| item.callee()).any(|to| components.together(id, to))
        };
        let Some(nested) = calls.ids().filter(nests).find(|&id| undone.insert(id)) else { return };
        for &id in &components.members[components.of[nested]] {
            let old = written.nonterminals.get(id.index()).map(|old| old.productions.clone());
            result.nonterminals[id].productions = old.unwrap_or_default();
        }
    }
}
