//! Looks for a sentence with two leftmost derivations that part at a conflict.
//!
//! The search holds what each of the two derivations has left to match, and expands both from the
//! left until they are equal. It takes in more of the surroundings only when one side runs out.
//!
//! ```text
//! S -> "if" S Else | "go"       Else -> "else" S | ε
//!
//! "else" S         ε            the two productions of `Else`: one side has run out
//! "else" S Else    Else         so go out, through `S`, into `S -> "if" S • Else`
//! "else" S Else    "else" S     expand the second side
//! Else             ε            drop what both start with
//! ε                ε            equal: `if if go else go`
//! ```
//!
//! The same search tells whether a guard would take an input from a rival. Then the first side is
//! the guard's pattern, and the search ends when nothing is left of that.

use std::collections::HashSet;

use super::Explainer;
use super::derivation::Derivation;
use super::shortest::{Expansion, Queue, Use};
use crate::base::{Budget, Id};
use crate::grammar::{Item, NtId, TerminalId};
use crate::table::Choice;

/// The most symbols that a side may have left, beyond those that it started with.
const MAX_GROWTH: usize = 20;
/// Two sides seldom part inside a nonterminal that both start with, so that is tried late.
const PARTING_COST: u64 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// Both sides match the same tokens.
    Equal,
    /// The second side, with what may follow it, starts with a match of the first.
    Prefix,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Terminal(TerminalId),
    Call(NtId),
}

#[derive(Clone, Copy)]
enum Move {
    Start,
    Expand {
        side: usize,
        choice: Choice,
    },
    /// Both sides start with one nonterminal, and derive the same from it.
    Agree,
    /// Goes out into a production that calls the root.
    Widen(Use),
}

#[derive(Clone)]
struct State {
    root: NtId,
    /// The next symbol of each is its last.
    sides: [Vec<Symbol>; 2],
    /// The tokens that are settled, and the cost of any parting.
    length: u64,
    parent: usize,
    by: Move,
    /// Of the root and the sides. A collision could only make the search miss a sentence.
    hash: u64,
}

struct Search<'a, 'b> {
    explainer: &'a mut Explainer<'b>,
    states: Vec<State>,
    queue: Queue,
    seen: HashSet<u64>,
    steps_left: usize,
    goal: Goal,
    max_symbols: usize,
}

impl Explainer<'_> {
    /// Two derivations of one sentence that part at these choices, if it finds them in time.
    pub fn ambiguity(&mut self, pair: [Choice; 2], states: &mut Budget) -> Option<[Derivation; 2]> {
        let sides = pair.map(|choice| symbols(&choice.of(self.bnf).items));
        let mut search = Search::new(self, Goal::Equal, pair[0].owner, sides, states.0);
        let mut readings = None;
        while readings.is_none()
            && let Some(index) = search.next_goal()
        {
            readings = search.readings(index, pair);
            search.steps_left = search.steps_left.saturating_sub(20);
        }
        states.0 = search.steps_left;
        readings
    }

    /// Whether it finds an input that takes the choice, and starts with a match of the items.
    pub fn overlap(&mut self, items: &[Item], choice: Choice, states: &mut Budget) -> bool {
        let sides = [symbols(items), symbols(&choice.of(self.bnf).items)];
        let mut search = Search::new(self, Goal::Prefix, choice.owner, sides, states.0);
        let is_found = search.next_goal().is_some();
        states.0 = search.steps_left;
        is_found
    }
}

fn symbols(items: &[Item]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for item in items.iter().rev() {
        match *item {
            Item::Terminal(terminal, _) => symbols.push(Symbol::Terminal(terminal)),
            Item::Call(callee, _) => symbols.push(Symbol::Call(callee)),
            _ => {}
        }
    }
    symbols
}

impl<'a, 'b> Search<'a, 'b> {
    fn new(
        explainer: &'a mut Explainer<'b>,
        goal: Goal,
        root: NtId,
        sides: [Vec<Symbol>; 2],
        steps_left: usize,
    ) -> Self {
        let mut search = Self {
            explainer,
            states: Vec::new(),
            queue: Queue::default(),
            seen: HashSet::new(),
            steps_left,
            goal,
            max_symbols: sides[0].len().max(sides[1].len()) + MAX_GROWTH,
        };
        search.offer(State { root, sides, length: 0, parent: 0, by: Move::Start, hash: 0 });
        search
    }

    fn next_goal(&mut self) -> Option<usize> {
        while let (Some((_, index)), 1..) = (self.queue.pop(), self.steps_left) {
            let State { sides: [left, right], hash, .. } = &self.states[index];
            if !self.seen.insert(*hash) {
                continue;
            }
            if left == right || self.goal == Goal::Prefix && right.ends_with(left) {
                return Some(index);
            }
            self.advance(index);
        }
        None
    }

    fn advance(&mut self, parent: usize) {
        let state = State { parent, ..self.states[parent].clone() };
        let bnf = self.explainer.bnf;
        let heads = [state.sides[0].last().copied(), state.sides[1].last().copied()];
        if heads.contains(&None) {
            for i in 0..self.explainer.shortest.uses[state.root].len().min(self.steps_left) {
                let call = self.explainer.shortest.uses[state.root][i];
                let rest = symbols(&call.choice.of(bnf).items[call.at + 1..]);
                let mut sides = [0, 1].map(|side| [&rest[..], &state.sides[side]].concat());
                let mut length = state.length;
                match self.goal {
                    Goal::Equal => length += call.before,
                    Goal::Prefix => sides[0].clone_from(&state.sides[0]),
                }
                let root = call.choice.owner;
                self.offer(State { root, sides, length, parent, by: Move::Widen(call), hash: 0 });
            }
        }
        let height = |head| match head {
            Some(Symbol::Call(callee)) => Some((self.explainer.heights[callee], callee)),
            _ => None,
        };
        // Expanding the higher one may bring the lower one to the front on both sides.
        let side = usize::from(height(heads[1]) > height(heads[0]));
        let Some(Symbol::Call(callee)) = heads[side] else { return };
        if heads[0] == heads[1] {
            let mut next = State { by: Move::Agree, ..state.clone() };
            next.sides[0].pop();
            next.sides[1].pop();
            next.length += self.explainer.shortest.best[callee].map_or(0, |best| best.0);
            self.offer(next);
        }
        for choice in Choice::all(bnf, callee).take(self.steps_left) {
            let items = &choice.of(bnf).items;
            if heads[1 - side].is_some() || self.explainer.sets.is_nullable(items) {
                let mut next = State { by: Move::Expand { side, choice }, ..state.clone() };
                next.length += if heads[0] == heads[1] { PARTING_COST } else { 0 };
                next.sides[side].pop();
                next.sides[side].extend(symbols(items));
                self.offer(next);
            }
        }
    }

    /// Matches the terminals at the front, and queues the state unless it is hopeless.
    fn offer(&mut self, mut state: State) {
        self.steps_left = self.steps_left.saturating_sub(1);
        let [left, right] = &mut state.sides;
        while matches!(left.last(), Some(Symbol::Terminal(_))) && left.last() == right.last() {
            left.pop();
            right.pop();
            state.length += 1;
        }
        if left.len().max(right.len()) > self.max_symbols || !self.can_meet(left, right) {
            return;
        }
        let mut longest = 0;
        let mut hash = state.root.index() as u64;
        for (number, side) in [&*left, &*right].into_iter().enumerate() {
            let mut length = 0;
            for &symbol in side {
                let (tokens, code) = match symbol {
                    Symbol::Terminal(terminal) => (1, 2 * terminal.index() + 1),
                    Symbol::Call(callee) => match self.explainer.shortest.best[callee] {
                        Some(best) => (best.0, 2 * callee.index() + 2),
                        None => return,
                    },
                };
                length += tokens;
                hash = mix(hash, code);
            }
            // What the rival has left beyond the pattern costs nothing.
            if self.goal == Goal::Equal || number == 0 {
                longest = longest.max(length);
            }
            hash = mix(hash, 0);
        }
        state.hash = hash;
        if !self.seen.contains(&hash) {
            let cost = 3 * (state.length + longest) + (left.len() + right.len()) as u64;
            self.queue.push(cost, self.states.len());
            self.states.push(state);
        }
    }

    /// False only if the next tokens of the two sides must differ.
    fn can_meet(&self, left: &[Symbol], right: &[Symbol]) -> bool {
        let sets = self.explainer.sets;
        match (left.last(), right.last()) {
            (Some(Symbol::Terminal(_)), Some(Symbol::Terminal(_))) => false,
            (Some(&Symbol::Terminal(next)), Some(&Symbol::Call(callee)))
            | (Some(&Symbol::Call(callee)), Some(&Symbol::Terminal(next))) => {
                sets.nullable.contains(callee) || sets.first[callee].contains(next)
            }
            (Some(&Symbol::Call(a)), Some(&Symbol::Call(b))) => {
                sets.nullable.contains(a)
                    || sets.nullable.contains(b)
                    || sets.first[a].intersects(&sets.first[b])
            }
            _ => true,
        }
    }

    /// The two whole derivations of a state whose sides are equal.
    fn readings(&mut self, last: usize, pair: [Choice; 2]) -> Option<[Derivation; 2]> {
        let path = std::iter::successors(Some(last), |&i| (i > 0).then(|| self.states[i].parent));
        let moves: Vec<_> = path.map(|i| self.states[i].by).collect();
        let explainer = &mut *self.explainer;
        let bnf = explainer.bnf;
        let mut around = Vec::new();
        for call in explainer.context(self.states[last].root, None)?.calls.iter().rev() {
            call.enter(bnf, &mut around);
        }
        for by in &moves {
            if let Move::Widen(call) = by {
                call.enter(bnf, &mut around);
            }
        }
        let mut reading = |of: usize| {
            let mut steps = around.clone();
            steps.extend(moves.iter().rev().filter_map(|by| match *by {
                Move::Start => Some(Expansion::Take(pair[of])),
                Move::Expand { side, choice } if side == of => Some(Expansion::Take(choice)),
                Move::Agree => Some(Expansion::Shortest),
                _ => None,
            }));
            explainer.derive(&steps, around.len()).filter(|d| d.is_allowed(bnf, explainer.end))
        };
        Some([reading(0)?, reading(1)?])
    }
}

fn mix(hash: u64, code: usize) -> u64 {
    (hash.rotate_left(23) ^ code as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
