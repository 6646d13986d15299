//! Searches for the cheapest edit that lets the parse go on.
//!
//! The idea is that of CPCT+ (Diekmann and Tratt): try edits in order of cost, accept those after
//! which three tokens parse, and of these take the one that gets furthest. Here an edit replaces
//! one run of tokens by another, and may start before the error.

use alloc::vec::Vec;

use super::{Failure, Parser, Remedy};
use crate::machine::{Fork, Scout, Window};

/// How many tokens before the error an edit may start.
pub(super) const STEP_BACK: usize = 12;
/// The moves of the machine that the search for one error may spend.
pub(super) const BUDGET: usize = 40_000;
/// The most tokens that an edit may delete, and the most that it may insert.
const MAX_COST: usize = 4;
/// How many tokens must parse after an edit and after its error.
const CONFIRMING_TOKENS: usize = 3;
/// What each token of a race adds to the budget. The winner consumes those tokens, so races take
/// time linear in the input.
const STEPS_PER_TOKEN: usize = 100;

/// Indices are those of the window.
#[derive(Clone)]
struct Edit {
    at: usize,
    deleted: usize,
    inserted: Vec<Insertion>,
}

#[derive(Clone, Copy)]
struct Insertion {
    kind: u16,
    /// What the message calls it.
    name: &'static str,
}

/// An edit that works, with the parse after it.
struct Candidate {
    edit: Edit,
    fork: Fork,
    /// The token that the fork takes next.
    next: usize,
}

/// A place where edits may start.
struct Site {
    /// The first token whose choices can see the place, and the fork before it.
    from: usize,
    fork: Fork,
    /// For each length, the edits that insert so many tokens here and delete none, with the forks
    /// after them.
    insertions: Vec<Vec<(Edit, Fork)>>,
}

struct Search<'s, 'w> {
    scout: Scout<'s>,
    window: &'s mut Window<'w>,
    error: usize,
    /// Memory for trials.
    tokens: Vec<u16>,
    fork: Fork,
}

impl Parser<'_> {
    pub(super) fn repair(&mut self, failure: Failure) -> Option<Remedy> {
        // Input that ends early is unfinished rather than wrong, so it is only ever completed.
        if self.window.kind(failure.at) == self.machine.tables.end() {
            return None;
        }
        let scout = self.machine.scout();
        let (fork, window) = (scout.fork(), &mut self.window);
        let edit = Search { scout, window, error: failure.at, tokens: Vec::new(), fork }.run()?;

        // The tokens before the edit are taken as in the trial, where guards saw the edited text.
        let mut tokens = Vec::new();
        edit.spell(0, &mut self.window, &mut tokens);
        edit.add_lookahead(self.machine.tables.lookahead, &mut self.window, &mut tokens);
        self.take(edit.at, &tokens);
        let mut remedy = Remedy::default();
        for _ in 0..edit.deleted {
            self.skip(&mut remedy);
        }
        for (index, insertion) in edit.inserted.iter().enumerate() {
            self.machine.shift(&tokens[edit.at + index..], None);
            remedy.missing(insertion.name, self.window.get(0).start);
        }
        Some(remedy)
    }
}

impl Edit {
    /// The edited text, from a token before the edit to the edit's end.
    fn spell(&self, from: usize, window: &mut Window, tokens: &mut Vec<u16>) {
        tokens.clear();
        tokens.extend_from_slice(window.kinds(from, self.at));
        tokens.extend(self.inserted.iter().map(|insertion| insertion.kind));
    }

    /// The tokens after the edit that guards can see from inside it.
    fn add_lookahead(&self, lookahead: usize, window: &mut Window, tokens: &mut Vec<u16>) {
        tokens.extend_from_slice(window.kinds(self.end(), self.end() + lookahead - 1));
    }

    fn end(&self) -> usize {
        self.at + self.deleted
    }
}

impl Search<'_, '_> {
    fn run(&mut self) -> Option<Edit> {
        let mut sites = self.sites();
        for cost in 1..=MAX_COST {
            let mut candidates = Vec::new();
            for site in &mut sites {
                self.lengthen(site);
                self.try_edits(site, cost, &mut candidates);
            }
            if !candidates.is_empty() {
                return Some(self.race(candidates).edit);
            }
        }
        None
    }

    fn is_spent(&self) -> bool {
        self.scout.steps > BUDGET
    }

    /// The nearest to the error first.
    fn sites(&mut self) -> Vec<Site> {
        let (mut sites, mut fork, mut from) = (Vec::new(), self.scout.fork(), 0);
        for at in 0..=self.error {
            if at >= self.scout.tables.lookahead {
                self.scout.shift(&mut fork, self.window.ahead(from));
                from += 1;
            }
            let nothing = (Edit { at, deleted: 0, inserted: Vec::new() }, fork.clone());
            sites.push(Site { from, fork: fork.clone(), insertions: [[nothing].into()].into() });
        }
        sites.reverse();
        sites
    }

    /// Adds the insertions that are one token longer. Of those that lead to one stack it keeps the
    /// first, unless a guard could tell them apart.
    fn lengthen(&mut self, site: &mut Site) {
        let tables = self.scout.tables;
        let mut longer: Vec<(Edit, Fork)> = Vec::new();
        for (edit, _) in &site.insertions[site.insertions.len() - 1] {
            edit.spell(site.from, self.window, &mut self.tokens);
            let count = self.tokens.len() + 1;
            for kind in 0..tables.end() {
                if self.is_spent() {
                    break;
                }
                self.tokens.truncate(count - 1);
                self.tokens.push(kind);
                let taken = self.scout.admits(&site.fork, &self.tokens, count, &mut self.fork);
                let Some(taken) = taken.filter(|taken| taken.terminal == kind) else { continue };
                let is_guarded = tables.lookahead > 1 && edit.inserted.is_empty();
                if !is_guarded && longer.iter().any(|old| self.scout.are_equal(&old.1, &self.fork))
                {
                    continue;
                }
                let name = self.scout.name_of_missing(&self.fork, taken);
                let mut edit = edit.clone();
                edit.inserted.push(Insertion { kind, name });
                longer.push((edit, self.fork.clone()));
            }
        }
        // What leaves the least unfinished is the likeliest: a separator, before an operator.
        let mut sorted: Vec<(Edit, Fork)> = Vec::new();
        for new in longer {
            sorted.insert(sorted.partition_point(|old| old.1.height() <= new.1.height()), new);
        }
        site.insertions.push(sorted);
    }

    /// To replace a token costs as much as to insert or to delete one. The order breaks ties.
    fn try_edits(&mut self, site: &Site, cost: usize, candidates: &mut Vec<Candidate>) {
        let at = site.insertions[0][0].0.at;
        // A token that starts a rule was probably meant. A closer or a separator may be a slip.
        let (tables, kind) = (self.scout.tables, self.window.kind(at));
        let is_meant = tables.rules.iter().any(|rule| tables.contains(rule.first, kind));
        for other in 0..=cost {
            let mut shapes = [(cost, other), (other, cost)];
            if !is_meant {
                shapes.reverse();
            }
            for &(inserted, deleted) in &shapes[usize::from(other == cost)..] {
                if self.window.kinds(at, at + deleted).contains(&tables.end()) {
                    continue;
                }
                for (edit, _) in &site.insertions[inserted] {
                    if self.is_spent() {
                        return;
                    }
                    candidates.extend(self.try_edit(site, Edit { deleted, ..edit.clone() }));
                }
            }
        }
    }

    fn try_edit(&mut self, site: &Site, edit: Edit) -> Option<Candidate> {
        edit.spell(site.from, self.window, &mut self.tokens);
        let count = self.tokens.len();
        edit.add_lookahead(self.scout.tables.lookahead, self.window, &mut self.tokens);
        self.fork.reset(&site.fork);
        if !(0..count).all(|index| self.scout.shift(&mut self.fork, &self.tokens[index..])) {
            return None;
        }
        let next = confirm(&mut self.scout, &mut self.fork, self.window, edit.end(), self.error)?;
        Some(Candidate { edit, fork: self.fork.clone(), next })
    }

    /// Runs the candidates side by side, and gives the first of those that get furthest.
    fn race(&mut self, mut candidates: Vec<Candidate>) -> Candidate {
        const MERGE_EVERY: usize = 8;
        let mut limit = self.scout.steps + BUDGET;
        let mut index = self.error;
        while candidates.len() > 1 && self.scout.steps < limit {
            let mut left: Vec<Candidate> = Vec::with_capacity(candidates.len());
            let mut first_out = None;
            for mut candidate in candidates {
                if candidate.next == index {
                    candidate.next += 1;
                    if !self.scout.shift(&mut candidate.fork, self.window.ahead(index)) {
                        first_out.get_or_insert(candidate);
                        continue;
                    }
                }
                let is_same = |old: &Candidate| {
                    old.next == candidate.next && self.scout.are_equal(&old.fork, &candidate.fork)
                };
                if !index.is_multiple_of(MERGE_EVERY) || !left.iter().any(is_same) {
                    left.push(candidate);
                }
            }
            if left.is_empty() {
                left.extend(first_out);
            }
            candidates = left;
            index += 1;
            limit += STEPS_PER_TOKEN;
        }
        candidates.swap_remove(0)
    }
}

/// Runs a fork on from the token `from`. If it gets far enough to have recovered from the error,
/// gives the token that it takes next.
///
/// Bad text and the end of input stop it early, being errors of their own.
pub(super) fn confirm(
    scout: &mut Scout,
    fork: &mut Fork,
    window: &mut Window,
    from: usize,
    error: usize,
) -> Option<usize> {
    let start = from.max(error);
    for index in from..start + CONFIRMING_TOKENS {
        let kind = window.kind(index);
        if kind == scout.tables.bad() && index > error
            || kind == scout.tables.end() && index > start
        {
            return Some(index);
        }
        if kind == scout.tables.end() {
            return scout.shift(&mut fork.clone(), window.ahead(index)).then_some(index);
        }
        if !scout.shift(fork, window.ahead(index)) {
            return None;
        }
    }
    Some(start + CONFIRMING_TOKENS)
}
