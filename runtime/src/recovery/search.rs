//! Searches for the cheapest edit that lets the parse go on.
//!
//! The method is that of CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for
//! LR Parsers"): try edits in order of cost, accept those after which three tokens parse, and of
//! these take the one that gets furthest. Here an edit may start before the error.
//!
//! ```text
//! f(a b); g();     cost 1   insert "," before `b`   works, and gets to the end: the repair
//!     ^                     delete `b`              gets as far, but drops what was probably meant
//!                           insert ")" before `b`   fails at once, since a ";" must follow
//!                  cost 2   not tried, since an edit of cost 1 works
//! ```

use alloc::vec::Vec;

use super::edit::{Approach, BUDGET, Candidate, Edit, Insertion, Reason, confirm};
use super::literals::{is_separator, literal, starts_a_rule};
use super::relexing::{self, Trial};
use super::spelling::{Dictionary, Likeness, is_word};
use super::survey::Survey;
use crate::machine::{Fork, Simulator, Window};
use crate::tables::Tables;

/// How many tokens before the error an edit may start, if only its nearness speaks for it.
const STEP_BACK: usize = 12;
/// The most tokens that an edit may delete, and the most that it may insert.
const MAX_COST: usize = 4;
/// What each token of a race adds to the budget. The winner consumes those tokens, so races take
/// time linear in the input.
const STEPS_PER_TOKEN: usize = 100;
/// The tokens of a race are all kept in memory.
const MAX_RACE: usize = 1 << 17;

/// A place where edits may start.
struct Site {
    at: usize,
    approach: Approach,
    /// For each length, the edits that insert so many tokens here and delete none, with the forks
    /// after them.
    insertions: Vec<Vec<(Edit, Fork)>>,
}

/// The order of edits that cost the same and get equally far. The likeliest is first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Typo(usize),
    LostCloser,
    DoubtfulSpelling,
    /// A separator that is stray before the error, or missing at the end of a line.
    Separator,
    Other,
}

pub(super) struct Search<'s, 'w> {
    tables: &'static Tables,
    input: &'s str,
    simulator: Simulator<'s>,
    window: &'s mut Window<'w>,
    /// The token that the simulator's stack stands before.
    near: usize,
    error: usize,
    /// How many of the candidates so far [swallow](relexing) the error.
    swallowing: usize,
}

impl<'s, 'w> Search<'s, 'w> {
    pub(super) fn new(
        tables: &'static Tables,
        input: &'s str,
        survey: &'s Survey,
        window: &'s mut Window<'w>,
        error: usize,
    ) -> Self {
        let simulator = Simulator::new(tables, &survey.stack);
        Self { tables, input, simulator, window, near: survey.near, error, swallowing: 0 }
    }

    pub(super) fn run(mut self, lost_closer: Option<Candidate>) -> Option<Edit> {
        let mut candidates = self.respellings();
        candidates.extend(lost_closer);
        // Input that ends early is unfinished rather than wrong, so nothing is guessed for it.
        let is_at_end = self.window.kind(self.error) == self.tables.end();
        let mut sites = if is_at_end { Vec::new() } else { self.sites() };
        self.simulator.steps = 0;
        for cost in 1..=MAX_COST {
            for site in &mut sites {
                self.lengthen(site);
                self.try_edits(site, cost, &mut candidates);
            }
            // An edit that swallows the error has to stand against those that cost more.
            if candidates.len() > self.swallowing {
                break;
            }
        }
        let ranked = self.ranked(candidates);
        if self.window.is_guided() {
            return self.race_with_modes(ranked);
        }
        (!ranked.is_empty()).then(|| self.race(ranked).edit)
    }

    fn race_with_modes(&mut self, candidates: Vec<Candidate>) -> Option<Edit> {
        let mut trials = Vec::new();
        for Candidate { edit, fork, .. } in candidates {
            let trial =
                Trial::after_edit(&edit, fork, &mut self.simulator, self.window, self.error);
            trials.extend(trial.map(|trial| (edit, trial)));
        }
        relexing::race(trials, &mut self.simulator, self.window, self.error)
    }

    fn is_spent(&self) -> bool {
        self.simulator.steps > BUDGET
    }

    fn first_approach(&self) -> Approach {
        Approach { fork: self.simulator.fork(), next: self.near }
    }

    /// The edits that put a literal for a word that is like it, the nearest to the error first.
    fn respellings(&mut self) -> Vec<Candidate> {
        let dictionary = Dictionary::new(self.tables);
        let mut approach = self.first_approach();
        let mut candidates = Vec::new();
        // The guards before `near` have seen the tokens just after it.
        let first = if self.near == 0 { 0 } else { self.near + self.tables.lookahead };
        for at in first..=self.error {
            for deleted in 1..=self.pieces_of_word(at) {
                let span = self.window.get(at).start..self.window.get(at + deleted - 1).end;
                for (kind, likeness) in dictionary.suggestions(&self.input[span]) {
                    if deleted == 1 && !self.may_be_misspelt(at, kind) || self.is_spent() {
                        continue;
                    }
                    approach.move_to(at, &mut self.simulator, self.window);
                    let name = self.tables.terminals[kind as usize].name;
                    let inserted = [Insertion { kind, name }].into();
                    let edit = Edit { at, deleted, inserted, reason: Reason::Spelling(likeness) };
                    candidates.extend(self.try_edit(&approach, edit));
                }
            }
        }
        candidates.reverse();
        candidates
    }

    /// A keyword that the parser has taken was meant, however like another it is.
    fn may_be_misspelt(&mut self, at: usize, meant: u16) -> bool {
        let kind = self.window.kind(at);
        kind != meant && (at == self.error || !self.is_reserved(kind))
    }

    fn is_reserved(&self, kind: u16) -> bool {
        let terminal = self.tables.terminals.get(kind as usize);
        terminal.is_some_and(|terminal| terminal.literal.is_some() && terminal.soft_as.is_none())
    }

    /// Whether the word is a keyword, or a name that has stood before, such as `env`.
    fn is_known_word(&mut self, at: usize) -> bool {
        let kind = self.window.kind(at);
        let word = self.text(at);
        self.is_reserved(kind) || (self.near..at).any(|index| self.text(index) == word)
    }

    fn text(&mut self, index: usize) -> &'s str {
        let token = self.window.get(index);
        &self.input[token.start..token.end]
    }

    /// How many tokens make the word that starts at one. The lexer cuts `Print` in two if names
    /// have no capitals.
    fn pieces_of_word(&mut self, at: usize) -> usize {
        let mut end = self.window.get(at).start;
        for count in 0..MAX_COST {
            let token = self.window.get(at + count);
            if token.start != end || !is_word(&self.input[token.start..token.end]) {
                return count;
            }
            end = token.end;
        }
        MAX_COST
    }

    /// The nearest to the error first.
    fn sites(&mut self) -> Vec<Site> {
        let mut sites = Vec::new();
        let mut approach = self.first_approach();
        for at in self.error.saturating_sub(STEP_BACK + self.tables.lookahead - 1)..=self.error {
            approach.move_to(at, &mut self.simulator, self.window);
            let nothing = Edit { at, deleted: 0, inserted: Vec::new(), reason: Reason::Nearness };
            let insertions = [[(nothing, approach.fork.clone())].into()].into();
            sites.push(Site { at, approach: approach.clone(), insertions });
        }
        sites.reverse();
        sites
    }

    /// Adds the insertions that are one token longer. Of those that lead to one stack it keeps the
    /// first, unless a guard could tell them apart.
    fn lengthen(&mut self, site: &mut Site) {
        let tables = self.tables;
        // Where a comma does as well as another token, it is the usual one.
        let comma = (0..tables.end()).find(|&kind| literal(tables, kind) == Some(","));
        let kinds = comma.into_iter().chain((0..tables.end()).filter(|&kind| Some(kind) != comma));
        let mut longer: Vec<(Edit, Fork)> = Vec::new();
        let mut tokens = Vec::new();
        let mut fork = self.simulator.fork();
        for (edit, _) in &site.insertions[site.insertions.len() - 1] {
            edit.write(site.approach.next, self.window, &mut tokens);
            let count = tokens.len() + 1;
            for kind in kinds.clone() {
                if self.is_spent() {
                    break;
                }
                tokens.truncate(count - 1);
                tokens.push(kind);
                let taken = self.simulator.admits(&site.approach.fork, &tokens, count, &mut fork);
                let Some(taken) = taken.filter(|taken| taken.terminal == kind) else { continue };
                let is_guarded =
                    (tables.lookahead > 1 || tables.has_patterns) && edit.inserted.is_empty();
                if !is_guarded && longer.iter().any(|old| self.simulator.are_equal(&old.1, &fork)) {
                    continue;
                }
                let name = self.simulator.name_of_missing(&fork, taken);
                let mut edit = edit.clone();
                edit.inserted.push(Insertion { kind, name });
                longer.push((edit, fork.clone()));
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
        // A token that starts a rule was probably meant. A closer or a separator may be a mistake.
        let is_meant = starts_a_rule(self.tables, self.window.kind(site.at));
        for other in 0..=cost {
            let mut shapes = [(cost, other), (other, cost)];
            if !is_meant {
                shapes.reverse();
            }
            for &(inserted, deleted) in &shapes[usize::from(other == cost)..] {
                if self.window.kinds(site.at, site.at + deleted).contains(&self.tables.end()) {
                    continue;
                }
                for (edit, _) in &site.insertions[inserted] {
                    if self.is_spent() {
                        return;
                    }
                    let edit = Edit { deleted, ..edit.clone() };
                    candidates.extend(self.try_edit(&site.approach, edit));
                }
            }
        }
    }

    fn try_edit(&mut self, approach: &Approach, edit: Edit) -> Option<Candidate> {
        let mut fork = edit.simulate(approach, &mut self.simulator, self.window)?;
        if self.window.is_guided() {
            let trial = Trial::after_edit(
                &edit,
                fork.clone(),
                &mut self.simulator,
                self.window,
                self.error,
            )?;
            self.swallowing += usize::from(trial.swallows);
            return Some(Candidate { next: edit.end(), edit, fork });
        }
        let next = confirm(&mut self.simulator, &mut fork, self.window, edit.end(), self.error)?;
        Some(Candidate { edit, fork, next })
    }

    fn ranked(&mut self, candidates: Vec<Candidate>) -> Vec<Candidate> {
        let mut sorted: Vec<(Rank, Candidate)> = Vec::new();
        for candidate in candidates {
            let rank = self.rank(&candidate.edit);
            sorted.insert(sorted.partition_point(|old| old.0 <= rank), (rank, candidate));
        }
        sorted.into_iter().map(|(_, candidate)| candidate).collect()
    }

    fn rank(&mut self, edit: &Edit) -> Rank {
        match edit.reason {
            Reason::Spelling(Likeness::Typo(distance)) if !self.is_known_word(edit.at) => {
                Rank::Typo(distance)
            }
            Reason::Spelling(_) => Rank::DoubtfulSpelling,
            Reason::Layout(_) => Rank::LostCloser,
            Reason::Nearness if self.mends_a_separator(edit) => Rank::Separator,
            Reason::Nearness => Rank::Other,
        }
    }

    fn mends_a_separator(&mut self, edit: &Edit) -> bool {
        let tables = self.tables;
        let separates = |kind| literal(tables, kind).is_some_and(is_separator);
        match (edit.deleted, &edit.inserted[..]) {
            (1, []) => {
                let kind = self.window.kind(edit.at);
                let is_doubled = kind == self.window.kind(self.error);
                separates(kind) && edit.at + usize::from(!is_doubled) == self.error
            }
            (0, [insertion]) if separates(insertion.kind) => {
                let gap = self.window.end_before(edit.at)..self.window.get(edit.at).start;
                self.input[gap].contains('\n')
            }
            _ => false,
        }
    }

    /// Runs the candidates side by side, and gives the first of those that get furthest.
    fn race(&mut self, mut candidates: Vec<Candidate>) -> Candidate {
        const MERGE_EVERY: usize = 8;
        let mut limit = self.simulator.steps + BUDGET;
        let mut index = self.error;
        while candidates.len() > 1 && self.simulator.steps < limit && index < self.error + MAX_RACE
        {
            let mut left: Vec<Candidate> = Vec::with_capacity(candidates.len());
            let mut first_out = None;
            for mut candidate in candidates {
                if candidate.next == index {
                    candidate.next += 1;
                    if !self.simulator.shift(&mut candidate.fork, self.window.ahead(index)) {
                        first_out.get_or_insert(candidate);
                        continue;
                    }
                }
                let is_same = |old: &Candidate| {
                    old.next == candidate.next
                        && self.simulator.are_equal(&old.fork, &candidate.fork)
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
        // If the race was cut short, the one with the least unfinished is the likeliest to last.
        let lowest = (0..candidates.len()).min_by_key(|&index| candidates[index].fork.height());
        candidates.swap_remove(lowest.unwrap_or(0))
    }
}
