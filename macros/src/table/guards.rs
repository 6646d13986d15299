//! Finds guards that never hold, and alternatives that guards hide.
//!
//! A search derives the inputs of an alternative, and feeds their tokens to the guard. Where both
//! come to the same rule, it passes over that in one move, since they would read the same tokens:
//!
//! ```text
//! &("(" Expr ")" "=>")   "(" Expr ")" "->" Expr
//!    1    2   3   4       1    2   3   4           every input fails at move 4
//! ```

use std::collections::{BTreeMap, HashSet};

use super::Table;
use crate::base::IdVec;
use crate::base::graph::reachable;
use crate::grammar::{Bnf, Grammar, Guard, Item, NtId, Sets, TerminalId, Terminals};
use crate::syntax::{Loc, Problem, Report};

/// A search that takes longer gives the alternative the benefit of the doubt.
const MAX_STEPS: usize = 20_000;
const MAX_STEPS_IN_ALL: usize = 1_000_000;
/// So does one that makes more moves in a row, as it may under a pattern.
const MAX_MOVES: usize = 24;
/// And one that nests deeper, as it does in a left recursion.
const MAX_NESTING: usize = 128;

/// A nonterminal, one of its productions, and the next item of that.
type Position = (NtId, usize, usize);

/// A conflict in the grammar can only make it miss a fault.
pub fn check_guards(grammar: &Grammar, bnf: &Bnf, table: &Table, report: &mut Report) {
    let has_guard = |id: &NtId| bnf.nonterminals[*id].productions.iter().any(|p| p.guard.is_some());
    if !bnf.nonterminals.ids().any(|id| has_guard(&id)) {
        return;
    }
    let sets = &Sets::new(bnf, grammar.end());
    let reached = reachable(&bnf.uses(), bnf.entries.iter().copied());
    let mut search = Search::new(grammar, bnf, sets, table, reached.iter());
    // Lowering and rewriting copy productions. One copy that can be chosen is enough.
    let mut verdicts: BTreeMap<Loc, Option<Problem>> = BTreeMap::new();
    for id in reached.iter().filter(has_guard) {
        let productions = &bnf.nonterminals[id].productions;
        let tests = productions.iter().zip(&table.rows[id]).map(|(production, cells)| {
            let later = production.guard.iter().flat_map(|guard| &guard.positions[1..]);
            let positions = std::iter::once(cells).chain(later).collect();
            Test { positions, pattern: production.pattern() }
        });
        let tests: Vec<Test> = tests.collect();
        for (p, production) in productions.iter().enumerate() {
            let tried_before = if production.guard.is_some() { p } else { productions.len() };
            let is_rival = |&r: &usize| {
                productions[r].guard.is_some()
                    && tests[r].positions[0].intersects(tests[p].positions[0])
            };
            let rivals: Vec<_> = (0..tried_before).filter(is_rival).collect();
            let rival_tests: Vec<_> = rivals.iter().map(|&r| &tests[r]).collect();
            let loc = production.origins[production.origins.len() - 1].loc;
            let problem = match &production.guard {
                Some(guard) if !search.finds((id, p, 0), &tests[p], &[]) => {
                    Some(never_holds(guard))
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
    for problem in verdicts.into_values().flatten() {
        report.add(problem);
    }
}

fn never_holds(guard: &Guard) -> Problem {
    let start = if guard.pattern.is_some() { "a match of it" } else { "these terminals" };
    let message = format!(
        "this guard can never hold: no input takes its alternative and starts with {start}\n\
         help: a guard consumes nothing, so the alternative must read the same terminals after it"
    );
    Problem::error(guard.loc, message)
}

fn hidden(alternative: Loc, guards: impl Iterator<Item = Loc>) -> Problem {
    let message = "this alternative can never be chosen: wherever it could be, a guard takes another\n\
        help: let the guard look far enough ahead to tell the two apart";
    let related =
        guards.map(|guard| (guard, "this guard hides another alternative".to_owned())).collect();
    Problem { related, ..Problem::error(alternative, message) }
}

/// What the input must be for a production to be chosen.
struct Test<'a> {
    positions: Vec<&'a Terminals>,
    pattern: Option<NtId>,
}

/// How a test stands after the tokens so far.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Progress {
    Holds,
    Fails,
    /// The pattern has come to a guard of its own.
    Unknown,
    /// With the symbols that any pattern has left, the next one last.
    Open(Vec<Item>),
}

/// What an alternative reads next.
#[derive(Clone, Copy)]
struct Move {
    /// The first token.
    kind: TerminalId,
    /// The nonterminal, if it reads all of one.
    whole: Option<NtId>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    sets: &'a Sets,
    table: &'a Table,
    /// The places just after the calls of each nonterminal.
    returns: IdVec<NtId, Vec<Position>>,
    steps: usize,
}

/// A way to parse the tokens so far. Below its stack, any caller may follow.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    stack: Vec<Position>,
    /// The place in the guards' rows. It stops at their end, so that a loop comes back to its state.
    place: usize,
    own: Progress,
    rivals: Vec<Progress>,
}

impl State {
    fn pushed(&self, position: Position) -> Self {
        let mut state = self.clone();
        state.stack.push(position);
        state
    }
}

impl<'a> Search<'a> {
    fn new(
        grammar: &'a Grammar,
        bnf: &'a Bnf,
        sets: &'a Sets,
        table: &'a Table,
        reached: impl Iterator<Item = NtId>,
    ) -> Self {
        let mut returns = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        for id in reached {
            for (p, production) in bnf.nonterminals[id].productions.iter().enumerate() {
                for (i, item) in production.items.iter().enumerate() {
                    if let Some(callee) = item.callee() {
                        returns[callee].push((id, p, i + 1));
                    }
                }
            }
        }
        Self { grammar, bnf, sets, table, returns, steps: 0 }
    }

    fn start(&self, test: &Test) -> Progress {
        let call = |pattern| Item::Call(pattern, self.bnf.nonterminals[pattern].loc);
        Progress::Open(test.pattern.map(call).into_iter().collect())
    }

    /// `None` if the move is a whole nonterminal, and the test has to see its tokens one by one.
    fn advance(
        &self,
        test: &Test,
        progress: &Progress,
        place: usize,
        Move { kind, whole }: Move,
    ) -> Option<Progress> {
        let Progress::Open(left) = progress else { return Some(progress.clone()) };
        if test.positions.get(place).is_some_and(|allowed| !allowed.contains(kind)) {
            return Some(Progress::Fails);
        }
        let is_in_row = place + 1 < test.positions.len();
        if is_in_row && whole.is_some() {
            return None;
        }
        let mut left = left.clone();
        let limit = left.len() + MAX_NESTING;
        while let Some(item) = left.pop() {
            if left.len() > limit {
                return Some(Progress::Unknown);
            }
            match item {
                Item::Terminal(terminal, _) if self.grammar.matching(terminal).contains(kind) => {
                    if whole.is_some() {
                        return None;
                    }
                    break;
                }
                Item::Call(callee, _) if whole == Some(callee) => break,
                Item::Call(callee, _) => {
                    let productions = self.bnf.nonterminals[callee].productions.iter();
                    let mut cell = productions
                        .zip(&self.table.rows[callee])
                        .filter(|(_, cells)| cells.contains(kind));
                    match (cell.next(), cell.next()) {
                        (None, _) => return Some(Progress::Fails),
                        (Some((only, _)), None) if only.guard.is_none() => {
                            left.extend(only.symbols().rev())
                        }
                        _ => return Some(Progress::Unknown),
                    }
                }
                _ => return Some(Progress::Fails),
            }
        }
        Some(if !self.sets.is_nullable(&left) {
            Progress::Open(left)
        } else if is_in_row {
            Progress::Open(Vec::new())
        } else {
            Progress::Holds
        })
    }

    /// The state after a move, if every test can follow that.
    fn after(&self, state: &State, own: &Test, rivals: &[&Test], next: Move) -> Option<State> {
        let advance = |test, progress| self.advance(test, progress, state.place, next);
        let pairs = rivals.iter().zip(&state.rivals);
        let longest = rivals.iter().fold(own.positions.len(), |n, it| n.max(it.positions.len()));
        Some(State {
            own: advance(own, &state.own)?,
            rivals: pairs
                .map(|(rival, progress)| advance(rival, progress))
                .collect::<Option<_>>()?,
            stack: state.stack.clone(),
            place: longest.min(state.place + 1),
        })
    }

    /// The states after all of a nonterminal, if it takes a token and every test calls it too.
    fn after_whole(
        &mut self,
        state: &State,
        own: &Test,
        rivals: &[&Test],
        callee: NtId,
    ) -> Option<Vec<State>> {
        if self.sets.nullable.contains(callee) {
            return None;
        }
        let mut states = Vec::new();
        for kind in self.table.rows[callee].iter().flat_map(|cells| cells.iter()) {
            self.steps += 1;
            let next = self.after(state, own, rivals, Move { kind, whole: Some(callee) })?;
            if !states.contains(&next) {
                states.push(next);
            }
        }
        Some(states)
    }

    /// Whether some input from `start` on may pass `own` and none of `rivals`.
    fn finds(&mut self, start: Position, own: &Test, rivals: &[&Test]) -> bool {
        let first = State {
            stack: vec![start],
            place: 0,
            own: self.start(own),
            rivals: rivals.iter().map(|rival| self.start(rival)).collect(),
        };
        // Each with the number of moves that have led to it.
        let mut open = vec![(first, 0)];
        let mut seen = HashSet::new();
        let is_open = |progress: &Progress| matches!(progress, Progress::Open(_));
        while let Some((mut state, moves)) = open.pop() {
            self.steps += 1;
            if state.own == Progress::Fails || state.rivals.contains(&Progress::Holds) {
                continue;
            }
            let is_found = !is_open(&state.own) && !state.rivals.iter().any(is_open);
            let is_too_far = moves > MAX_MOVES
                || state.stack.len() > MAX_NESTING
                || seen.len() > MAX_STEPS
                || self.steps > MAX_STEPS_IN_ALL;
            if is_found || is_too_far {
                return true;
            }
            if !seen.insert(state.clone()) {
                continue;
            }
            let Some((id, p, i)) = state.stack.pop() else { continue };
            let items = &self.bnf.nonterminals[id].productions[p].items;
            // A production with no symbol left need not wait, unless its callers are to be found.
            let rest = items.get(i + 1..);
            let has_symbol = |rest: &[Item]| {
                rest.iter().any(|item| matches!(item, Item::Terminal(..) | Item::Call(..)))
            };
            if rest.is_some_and(|rest| has_symbol(rest) || state.stack.is_empty()) {
                state.stack.push((id, p, i + 1));
            }
            match items.get(i) {
                Some(&Item::Terminal(terminal, _)) => {
                    for kind in self.grammar.matching(terminal).iter() {
                        let next = self.after(&state, own, rivals, Move { kind, whole: None });
                        open.extend(next.map(|next| (next, moves + 1)));
                    }
                }
                Some(&Item::Call(callee, _)) => {
                    if let Some(states) = self.after_whole(&state, own, rivals, callee) {
                        open.extend(states.into_iter().map(|next| (next, moves + 1)));
                        continue;
                    }
                    for choice in 0..self.bnf.nonterminals[callee].productions.len() {
                        open.push((state.pushed((callee, choice, 0)), moves));
                    }
                }
                None if state.stack.is_empty() => {
                    // No guard can name the end of input, so it fails all that are undecided.
                    let end = Move { kind: self.grammar.end(), whole: None };
                    let at_end = self.advance(own, &state.own, state.place, end);
                    if self.bnf.entries.contains(&id) && at_end != Some(Progress::Fails) {
                        return true;
                    }
                    // Anything may follow a pattern, which alone has no callers.
                    if self.returns[id].is_empty() && !self.bnf.entries.contains(&id) {
                        return true;
                    }
                    for &place in &self.returns[id] {
                        open.push((state.pushed(place), moves));
                    }
                }
                _ => open.push((state, moves)),
            }
        }
        false
    }
}
