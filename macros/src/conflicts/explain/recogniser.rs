//! Earley's recogniser, for a grammar that may have any conflict.
//!
//! It obeys what the author has settled: a guard that holds forces its production, and no
//! production is taken before a terminal that it yields.

use std::collections::{HashMap, HashSet};

use crate::grammar::{Bnf, Guard, Item, NtId, TerminalId};
use crate::table::Choice;

pub struct Recogniser<'a> {
    bnf: &'a Bnf,
    tokens: &'a [TerminalId],
    end: TerminalId,
    /// Whether each pattern holds at each place.
    verdicts: HashMap<(NtId, usize), bool>,
}

/// A production that began at `start`, and has come to the item `at`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Dotted {
    owner: NtId,
    index: usize,
    at: usize,
    start: usize,
}

impl Dotted {
    fn advanced(self) -> Self {
        Self { at: self.at + 1, ..self }
    }
}

impl<'a> Recogniser<'a> {
    /// No guard of the grammar may be left-recursive.
    pub fn new(bnf: &'a Bnf, tokens: &'a [TerminalId], end: TerminalId) -> Self {
        Self { bnf, tokens, end, verdicts: HashMap::new() }
    }

    pub fn accepts(&mut self, root: NtId) -> bool {
        self.ends(root, 0).contains(&self.tokens.len())
    }

    /// The productions that the nonterminal may take at this place.
    pub fn open_choices(&mut self, owner: NtId, place: usize) -> Vec<Choice> {
        let bnf = self.bnf;
        let mut choices: Vec<_> = Choice::all(bnf, owner).collect();
        choices.retain(|choice| !choice.of(bnf).yields.contains(self.token(place)));
        for &choice in &choices {
            if choice.of(bnf).guard.as_ref().is_some_and(|guard| self.holds(guard, place)) {
                return vec![choice];
            }
        }
        choices.retain(|choice| choice.of(bnf).guard.is_none());
        choices
    }

    fn token(&self, place: usize) -> TerminalId {
        self.tokens.get(place).copied().unwrap_or(self.end)
    }

    fn holds(&mut self, guard: &Guard, place: usize) -> bool {
        let mut positions = guard.positions.iter().enumerate();
        if !positions.all(|(ahead, allowed)| allowed.contains(self.token(place + ahead))) {
            return false;
        }
        let Some(pattern) = guard.pattern else { return true };
        if let Some(&known) = self.verdicts.get(&(pattern, place)) {
            return known;
        }
        // Should the test come back here after all, it fails there.
        self.verdicts.insert((pattern, place), false);
        let verdict = !self.ends(pattern, place).is_empty();
        self.verdicts.insert((pattern, place), verdict);
        verdict
    }

    /// Where the matches of the nonterminal from this place end.
    fn ends(&mut self, root: NtId, first: usize) -> Vec<usize> {
        let mut ends = Vec::new();
        let mut callers: HashMap<(NtId, usize), Vec<Dotted>> = HashMap::new();
        callers.insert((root, first), Vec::new());
        let mut work = self.predict(root, first);
        for place in first..=self.tokens.len() {
            let mut scanned = Vec::new();
            let mut seen = HashSet::new();
            let mut completed = HashSet::new();
            while let Some(dotted) = work.pop() {
                if !seen.insert(dotted) {
                    continue;
                }
                let Dotted { owner, index, at, start } = dotted;
                match self.bnf.nonterminals[owner].productions[index].items.get(at) {
                    Some(&Item::Terminal(terminal, _)) if terminal == self.token(place) => {
                        scanned.push(dotted.advanced());
                    }
                    Some(Item::Terminal(..)) => {}
                    Some(&Item::Call(callee, _)) => {
                        if !callers.contains_key(&(callee, place)) {
                            work.extend(self.predict(callee, place));
                        }
                        callers.entry((callee, place)).or_default().push(dotted);
                        if completed.contains(&(callee, place)) {
                            work.push(dotted.advanced());
                        }
                    }
                    Some(_) => work.push(dotted.advanced()),
                    None if completed.insert((owner, start)) => {
                        work.extend(callers[&(owner, start)].iter().map(|it| it.advanced()));
                    }
                    None => {}
                }
            }
            if completed.contains(&(root, first)) {
                ends.push(place);
            }
            work = scanned;
        }
        ends
    }

    fn predict(&mut self, owner: NtId, start: usize) -> Vec<Dotted> {
        let dotted = |choice: Choice| Dotted { owner, index: choice.index, at: 0, start };
        self.open_choices(owner, start).into_iter().map(dotted).collect()
    }
}
