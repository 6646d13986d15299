//! The shortest sentences of each nonterminal, and those that start with a given terminal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::{Budget, Id, IdVec};
use crate::grammar::{Bnf, Item, NtId, TerminalId};
use crate::table::Choice;

/// Lengths stop growing here, since nested rules can double them at each level.
const LONG: u64 = 1 << 24;

/// A cheapest-first queue of nonterminals, or of places in a list that the caller keeps.
#[derive(Default)]
pub struct Queue(BinaryHeap<Reverse<(u64, usize)>>);

impl Queue {
    pub fn push(&mut self, cost: u64, index: usize) {
        self.0.push(Reverse((cost, index)));
    }

    pub fn pop(&mut self) -> Option<(u64, usize)> {
        self.0.pop().map(|entry| entry.0)
    }
}

/// What to do with the leftmost nonterminal.
#[derive(Clone, Copy, Debug)]
pub enum Expansion {
    Take(Choice),
    /// Derive a shortest sentence from it.
    Shortest,
}

impl Expansion {
    /// Adds the steps that get past the items by the shortest way.
    pub fn pass(items: &[Item], steps: &mut Vec<Expansion>) {
        steps.extend(items.iter().filter_map(|item| item.callee()).map(|_| Expansion::Shortest));
    }
}

/// A symbol in a production that derives some sentence.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub choice: Choice,
    /// Its index among the items.
    pub at: usize,
    /// The fewest tokens that the production has on each side of it.
    pub before: u64,
    pub after: u64,
}

impl Use {
    /// The tokens before the symbol count first, and then those after it.
    pub fn cost(self) -> u64 {
        (self.before << 28) + self.after
    }

    /// Adds the steps that take the production and come to the symbol by the shortest way.
    pub fn enter(self, bnf: &Bnf, steps: &mut Vec<Expansion>) {
        steps.push(Expansion::Take(self.choice));
        Expansion::pass(&self.choice.of(bnf).items[..self.at], steps);
    }
}

pub struct Shortest {
    /// The length of a shortest sentence, and the production that it takes.
    pub best: IdVec<NtId, Option<(u64, Choice)>>,
    pub uses: IdVec<NtId, Vec<Use>>,
    /// The least that it costs to get to each nonterminal from an entry.
    pub distance: IdVec<NtId, Option<u64>>,
    /// Where each terminal can be the first token of a production.
    openings: IdVec<TerminalId, Vec<Use>>,
}

/// For one terminal, how each nonterminal starts with it: a length, and the symbol to go into.
pub type Starts = IdVec<NtId, Option<(u64, Use)>>;

impl Shortest {
    pub fn new(bnf: &Bnf, terminals: usize) -> Self {
        let mut shortest = Self {
            best: IdVec::filled(None, bnf.nonterminals.len()),
            uses: IdVec::filled(Vec::new(), bnf.nonterminals.len()),
            distance: IdVec::filled(None, bnf.nonterminals.len()),
            openings: IdVec::filled(Vec::new(), terminals),
        };
        let choices: Vec<_> = bnf.nonterminals.ids().flat_map(|id| Choice::all(bnf, id)).collect();
        shortest.fill_best(bnf, &choices);
        for choice in choices {
            shortest.add_uses(bnf, choice);
        }
        shortest.fill_distance(bnf);
        shortest
    }

    fn fill_distance(&mut self, bnf: &Bnf) {
        let mut calls: IdVec<NtId, Vec<(NtId, u64)>> = IdVec::filled(Vec::new(), self.uses.len());
        for (callee, uses) in self.uses.entries() {
            for call in uses {
                calls[call.choice.owner].push((callee, call.cost()));
            }
        }
        let mut queue = Queue::default();
        for entry in &bnf.entries {
            queue.push(0, entry.index());
        }
        while let Some((distance, index)) = queue.pop() {
            let id = NtId::new(index);
            if self.distance[id].is_none() {
                self.distance[id] = Some(distance);
                for &(callee, cost) in &calls[id] {
                    queue.push(distance.saturating_add(cost), callee.index());
                }
            }
        }
    }

    /// Knuth's generalisation of Dijkstra's algorithm.
    fn fill_best(&mut self, bnf: &Bnf, choices: &[Choice]) {
        let mut callers: IdVec<NtId, Vec<usize>> = IdVec::filled(Vec::new(), self.best.len());
        let mut waiting = vec![0; choices.len()];
        let mut queue = Queue::default();
        for (i, choice) in choices.iter().enumerate() {
            for callee in choice.of(bnf).items.iter().filter_map(|item| item.callee()) {
                callers[callee].push(i);
                waiting[i] += 1;
            }
            if let Some(length) = self.length(&choice.of(bnf).items) {
                queue.push(length, i);
            }
        }
        while let Some((length, i)) = queue.pop() {
            let owner = choices[i].owner;
            if self.best[owner].is_some() {
                continue;
            }
            self.best[owner] = Some((length, choices[i]));
            for &caller in &callers[owner] {
                waiting[caller] -= 1;
                if waiting[caller] == 0 {
                    queue.push(self.length(&choices[caller].of(bnf).items).unwrap_or(LONG), caller);
                }
            }
        }
    }

    fn add_uses(&mut self, bnf: &Bnf, choice: Choice) {
        let items = &choice.of(bnf).items;
        let Some(total) = self.length(items) else { return };
        let mut before = 0;
        for (at, item) in items.iter().enumerate() {
            let own = self.length(&[*item]).unwrap_or(0);
            let place = Use { choice, at, before, after: total.saturating_sub(before + own) };
            match *item {
                Item::Call(callee, _) => self.uses[callee].push(place),
                Item::Terminal(terminal, _) if before == 0 => self.openings[terminal].push(place),
                _ => {}
            }
            before += own;
        }
    }

    /// The fewest tokens that the items match, if they match anything.
    pub fn length(&self, items: &[Item]) -> Option<u64> {
        let mut length = 0;
        for item in items {
            match *item {
                Item::Terminal(..) => length += 1,
                Item::Call(callee, _) => length += self.best[callee]?.0,
                _ => {}
            }
        }
        Some(length.min(LONG))
    }

    /// The shortest few sentences of the nonterminal, as far as the budget finds them.
    pub fn sentences(
        &self,
        bnf: &Bnf,
        root: NtId,
        count: usize,
        mut budget: Budget,
    ) -> Vec<Vec<TerminalId>> {
        let mut forms = vec![vec![Item::Call(root, bnf.nonterminals[root].loc)]];
        let mut queue = Queue::default();
        queue.push(0, 0);
        let mut found = Vec::new();
        while found.len() < count
            && let Some((_, index)) = queue.pop()
        {
            let form = std::mem::take(&mut forms[index]);
            let Some((at, callee)) =
                form.iter().enumerate().find_map(|(at, it)| Some((at, it.callee()?)))
            else {
                let terminal =
                    |item: &Item| if let Item::Terminal(t, _) = *item { Some(t) } else { None };
                let sentence = form.iter().filter_map(terminal).collect();
                if !found.contains(&sentence) {
                    found.push(sentence);
                }
                continue;
            };
            for production in &bnf.nonterminals[callee].productions {
                let mut next = form.clone();
                next.splice(at..=at, production.symbols());
                if budget.spend(next.len() + 1).is_none() {
                    return found;
                }
                if let Some(length) = self.length(&next) {
                    queue.push(length, forms.len());
                    forms.push(next);
                }
            }
        }
        found
    }

    pub fn starts(&self, bnf: &Bnf, terminal: TerminalId, budget: &mut Budget) -> Option<Starts> {
        let mut starts = Starts::filled(None, self.best.len());
        let mut offers = self.openings[terminal].clone();
        let mut queue = Queue::default();
        for (i, offer) in offers.iter().enumerate() {
            queue.push(1 + offer.after, i);
        }
        while let Some((length, i)) = queue.pop() {
            let owner = offers[i].choice.owner;
            if starts[owner].is_none() && !offers[i].choice.of(bnf).yields.contains(terminal) {
                starts[owner] = Some((length, offers[i]));
                for &place in self.uses[owner].iter().filter(|place| place.before == 0) {
                    queue.push((length + place.after).min(LONG), offers.len());
                    offers.push(place);
                }
            }
        }
        budget.spend(offers.len())?;
        Some(starts)
    }
}
