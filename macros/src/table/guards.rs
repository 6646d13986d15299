//! Finds guards that never hold, and alternatives that guards hide.

use std::collections::{BTreeMap, HashSet};

use super::Table;
use crate::base::IdVec;
use crate::base::graph::reachable;
use crate::grammar::{Bnf, Grammar, Item, NtId, Terminals};
use crate::syntax::{Loc, Problem, Report};

/// A search that takes longer gives the alternative the benefit of the doubt.
const MAX_STEPS: usize = 20_000;
const MAX_STEPS_IN_ALL: usize = 1_000_000;

/// A nonterminal, one of its productions, and the next item of that.
type Position = (NtId, usize, usize);

/// The grammar must have no conflicts.
pub fn check_guards(grammar: &Grammar, bnf: &Bnf, table: &Table, report: &mut Report) {
    let has_guard = |id: &NtId| bnf.nonterminals[*id].productions.iter().any(|p| p.guard.is_some());
    if !bnf.nonterminals.ids().any(|id| has_guard(&id)) {
        return;
    }
    let reached = reachable(&bnf.calls(), bnf.entries.iter().copied());
    let mut search = Search::new(grammar, bnf, reached.iter());
    // Lowering and rewriting copy productions. One copy that can be chosen is enough.
    let mut verdicts: BTreeMap<Loc, Option<Problem>> = BTreeMap::new();
    for id in reached.iter().filter(has_guard) {
        let productions = &bnf.nonterminals[id].productions;
        let tests = productions.iter().zip(&table.rows[id]).map(|(production, cells)| {
            let later = production.guard.iter().flat_map(|guard| &guard.positions[1..]);
            std::iter::once(cells).chain(later).collect()
        });
        let tests: Vec<Vec<&Terminals>> = tests.collect();
        for (p, production) in productions.iter().enumerate() {
            let tried_before = if production.guard.is_some() { p } else { productions.len() };
            let is_rival =
                |&r: &usize| productions[r].guard.is_some() && tests[r][0].intersects(tests[p][0]);
            let rivals: Vec<_> = (0..tried_before).filter(is_rival).collect();
            let rival_tests: Vec<_> = rivals.iter().map(|&r| &tests[r][..]).collect();
            let loc = production.origins[production.origins.len() - 1].loc;
            let problem = match &production.guard {
                Some(guard) if !search.finds((id, p, 0), &tests[p], &[]) => {
                    Some(never_holds(guard.loc))
                }
                _ if !rivals.is_empty() && !search.finds((id, p, 0), &tests[p], &rival_tests) => {
                    Some(hidden(
                        loc,
                        rivals.iter().filter_map(|&r| Some(productions[r].guard.as_ref()?.loc)),
                    ))
                }
                _ => None,
            };
            if problem.is_none() || !verdicts.contains_key(&loc) {
                verdicts.insert(loc, problem);
            }
        }
    }
    verdicts.into_values().flatten().for_each(|problem| report.add(problem));
}

fn never_holds(guard: Loc) -> Problem {
    let message = "this guard can never hold: no input takes its alternative and starts with these terminals\n\
        help: a guard consumes nothing, so the alternative must read the same terminals after it";
    Problem::error(guard, message)
}

fn hidden(alternative: Loc, guards: impl Iterator<Item = Loc>) -> Problem {
    let message = "this alternative can never be chosen: wherever it could be, a guard takes another\n\
        help: let the guard look far enough ahead to tell the two apart";
    let related =
        guards.map(|guard| (guard, "this guard hides another alternative".to_owned())).collect();
    Problem { related, ..Problem::error(alternative, message) }
}

struct Search<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    /// The places just after the calls of each nonterminal.
    returns: IdVec<NtId, Vec<Position>>,
    steps: usize,
}

/// A way to parse the tokens so far. Below its stack, any caller may follow.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    stack: Vec<Position>,
    read: usize,
    /// The rival guards that still match.
    rivals: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, bnf: &'a Bnf, reached: impl Iterator<Item = NtId>) -> Self {
        let mut returns = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        for id in reached {
            for (p, production) in bnf.nonterminals[id].productions.iter().enumerate() {
                for (i, item) in production.items.iter().enumerate() {
                    item.callee()
                        .into_iter()
                        .for_each(|callee| returns[callee].push((id, p, i + 1)));
                }
            }
        }
        Self { grammar, bnf, returns, steps: 0 }
    }

    /// Whether some input from `start` on passes `own` and none of `rivals`.
    fn finds(&mut self, start: Position, own: &[&Terminals], rivals: &[&[&Terminals]]) -> bool {
        let mut open =
            vec![State { stack: vec![start], read: 0, rivals: (0..rivals.len()).collect() }];
        let mut seen = HashSet::new();
        while let Some(mut state) = open.pop() {
            self.steps += 1;
            let is_found = state.read >= own.len() && state.rivals.is_empty();
            if is_found || seen.len() > MAX_STEPS || self.steps > MAX_STEPS_IN_ALL {
                return true;
            }
            if state.rivals.iter().any(|&r| rivals[r].len() == state.read)
                || !seen.insert(state.clone())
            {
                continue;
            }
            let Some((id, p, i)) = state.stack.pop() else { continue };
            let with =
                |top: &[Position]| State { stack: [&state.stack, top].concat(), ..state.clone() };
            match self.bnf.nonterminals[id].productions[p].items.get(i) {
                Some(&Item::Terminal(terminal, _)) => {
                    let kinds = self.grammar.matching(terminal);
                    for kind in kinds
                        .iter()
                        .filter(|&kind| own.get(state.read).is_none_or(|own| own.contains(kind)))
                    {
                        let mut next = with(&[(id, p, i + 1)]);
                        next.rivals.retain(|&r| rivals[r][state.read].contains(kind));
                        open.push(State { read: state.read + 1, ..next });
                    }
                }
                Some(&Item::Call(callee, _)) => {
                    let choices = 0..self.bnf.nonterminals[callee].productions.len();
                    open.extend(choices.map(|choice| with(&[(id, p, i + 1), (callee, choice, 0)])));
                }
                Some(_) => open.push(with(&[(id, p, i + 1)])),
                None if !state.stack.is_empty() => open.push(state),
                None => {
                    // No guard can name the end of input, so it fails all that are undecided.
                    let admits_end = |own: &&Terminals| own.contains(self.grammar.end());
                    if self.bnf.entries.contains(&id) && own.iter().skip(state.read).all(admits_end)
                    {
                        return true;
                    }
                    open.extend(self.returns[id].iter().map(|&place| with(&[place])));
                }
            }
        }
        false
    }
}
