//! Runs parses side by side, one for each way that the guards in doubt could go.
//!
//! A guard is *in doubt* if it has looked at the token where the machine stops, or further: the
//! error may be what has decided it. A *configuration* is a stack and a next token. One that goes
//! against a guard's verdict is right about the text only until the token that has settled that
//! verdict, which is its *deadline*.
//!
//! ```text
//! ( ...a , b c ) => a       &(Params "=>") fails at `c`, and the machine then stops at `...`
//!   ^ the configuration that follows the verdict ends here
//!            ^ the one that goes against it ends here, so this is the error
//! ```

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::verdicts::Verdicts;
use crate::guards::{Outcome, Verdict, test_row};
use crate::lexer::{Bookmark, Rank, Rewindable};
use crate::tables::{ProductionData, Symbol, Tables};

/// Configurations grow as a power of the guards in doubt. Those that are kept have the latest
/// deadlines, and differ in the latest guards.
const MAX_CONFIGURATIONS: usize = 16;

/// A guard in doubt, and the way that a configuration has gone there.
#[derive(Clone, Copy)]
pub(super) struct Doubt {
    pub(super) nonterminal: u32,
    pub(super) production: usize,
    pub(super) first: Bookmark,
    pub(super) verdict: Verdict,
    pub(super) taken: Outcome,
}

/// A list in [`Lists`]: the index of its head, from 1, or 0 if it is empty.
#[derive(Clone, Copy)]
pub(super) struct List(usize);

/// Lists that share their tails, so that a copy costs nothing.
pub(super) struct Lists<T> {
    links: Vec<(T, List)>,
    /// Each link after so many belongs to a single list.
    shared: usize,
}

impl<T: Copy> Lists<T> {
    fn new() -> Self {
        Self { links: Vec::new(), shared: 0 }
    }

    fn push(&mut self, list: &mut List, item: T) {
        self.links.push((item, *list));
        *list = List(self.links.len());
    }

    fn head(&self, list: List) -> Option<(T, List)> {
        Some(self.links[list.0.checked_sub(1)?])
    }

    fn pop(&mut self, list: &mut List) -> Option<T> {
        let (item, tail) = self.head(*list)?;
        if list.0 == self.links.len() && list.0 > self.shared {
            self.links.pop();
        }
        *list = tail;
        Some(item)
    }

    /// To be called whenever a list is copied.
    fn share(&mut self) {
        self.shared = self.links.len();
    }

    /// The newest first.
    pub(super) fn items(&self, mut list: List) -> Vec<T> {
        let mut items = Vec::new();
        while let Some((item, tail)) = self.head(list) {
            items.push(item);
            list = tail;
        }
        items
    }
}

#[derive(Clone, Copy)]
pub(super) struct Configuration {
    pub(super) stack: List,
    pub(super) doubts: List,
    /// The token that it takes next.
    pub(super) mark: Bookmark,
    deadline: Rank,
}

/// A configuration on its way to its next token.
struct Branch {
    configuration: Configuration,
    /// If the top of its stack is a nonterminal, the guards of so many productions have failed.
    failed: usize,
}

/// Moves all the configurations over the input, a token at a time.
pub(super) struct Frontier<'a> {
    tables: &'static Tables,
    verdicts: &'a mut Verdicts,
    tokens: &'a mut dyn Rewindable,
    /// The token where the machine stops.
    stop: Rank,
    pub(super) stacks: Lists<Symbol>,
    pub(super) doubts: Lists<Doubt>,
    branches: Vec<Branch>,
    /// How many more branches the configuration that is moving may make.
    spare_branches: usize,
    production: Vec<Symbol>,
}

impl<'a> Frontier<'a> {
    pub(super) fn new(
        tables: &'static Tables,
        verdicts: &'a mut Verdicts,
        tokens: &'a mut dyn Rewindable,
        stop: Rank,
    ) -> Self {
        Self {
            tables,
            verdicts,
            tokens,
            stop,
            stacks: Lists::new(),
            doubts: Lists::new(),
            branches: Vec::new(),
            spare_branches: 0,
            production: Vec::new(),
        }
    }

    /// Gives those that get furthest, each as it was before the token that it cannot take.
    pub(super) fn run(&mut self, stack: &[Symbol], first: Bookmark) -> Vec<Configuration> {
        let mut main =
            Configuration { stack: List(0), doubts: List(0), mark: first, deadline: Rank::LAST };
        for &symbol in stack {
            self.stacks.push(&mut main.stack, symbol);
        }
        let mut configurations = Vec::from([main]);
        let mut survivors = Vec::new();
        // Under modes, configurations may cut the text in different ways. The hindmost move first.
        while let Some(rank) =
            configurations.iter().map(|configuration| configuration.mark.rank).min()
        {
            if rank >= self.stop {
                self.stacks.share();
            }
            for &configuration in &configurations {
                if configuration.mark.rank > rank {
                    survivors.push(configuration);
                } else if rank < configuration.deadline {
                    self.advance(configuration, &mut survivors);
                }
            }
            if survivors.is_empty() {
                return if rank >= self.stop { configurations } else { survivors };
            }
            if survivors.len() > MAX_CONFIGURATIONS {
                survivors.sort_by_key(|configuration| Reverse(configuration.deadline));
                survivors.truncate(MAX_CONFIGURATIONS);
            }
            configurations.clear();
            configurations.append(&mut survivors);
        }
        configurations
    }

    /// Adds the configurations that this one becomes by taking its token.
    fn advance(&mut self, configuration: Configuration, survivors: &mut Vec<Configuration>) {
        self.spare_branches = MAX_CONFIGURATIONS;
        self.branches.push(Branch { configuration, failed: 0 });
        while let Some(branch) = self.branches.pop() {
            survivors.extend(self.shift(branch));
        }
    }

    fn shift(&mut self, Branch { mut configuration, mut failed }: Branch) -> Option<Configuration> {
        let kind = configuration.mark.token.kind;
        loop {
            match self.stacks.head(configuration.stack)?.0 {
                Symbol::Terminal(terminal) => {
                    if !self.tables.matches(terminal, kind) || kind == self.tables.end() {
                        return None;
                    }
                    self.stacks.pop(&mut configuration.stack);
                    let top = self.stacks.head(configuration.stack).map(|(symbol, _)| symbol);
                    configuration.mark =
                        self.tokens.after(configuration.mark, self.tables.mode_number(top));
                    return Some(configuration);
                }
                Symbol::Nonterminal(id) => {
                    let production =
                        self.choose(&mut configuration, id, core::mem::take(&mut failed))?;
                    self.expand(&mut configuration, production);
                }
            }
        }
    }

    /// Follows the verdicts, and leaves a branch that goes against each one that is in doubt.
    fn choose(
        &mut self,
        configuration: &mut Configuration,
        id: u32,
        failed: usize,
    ) -> Option<&'static ProductionData> {
        let nonterminal = self.tables.nonterminal(id);
        let guarded = if nonterminal.has_guards { nonterminal.productions } else { &[] };
        let first = configuration.mark;
        for (index, production) in guarded.iter().enumerate().skip(failed) {
            let verdict = test_guard(self.tables, self.verdicts, self.tokens, id, index, first);
            if verdict.reach >= self.stop && verdict.reach > first.rank {
                let taken = verdict.outcome;
                let doubt = Doubt { nonterminal: id, production: index, first, verdict, taken };
                self.branch_against(*configuration, doubt);
                self.doubts.push(&mut configuration.doubts, doubt);
            }
            if verdict.outcome == Outcome::Holds {
                return Some(production);
            }
        }
        self.tables.unguarded(id, first.token.kind)
    }

    fn branch_against(&mut self, mut configuration: Configuration, mut doubt: Doubt) {
        let Some(spare) = self.spare_branches.checked_sub(1) else { return };
        self.spare_branches = spare;
        self.stacks.share();
        doubt.taken = Outcome::of(doubt.verdict.outcome != Outcome::Holds);
        self.doubts.push(&mut configuration.doubts, doubt);
        configuration.deadline = configuration.deadline.min(doubt.verdict.reach);
        let mut failed = doubt.production + 1;
        if doubt.taken == Outcome::Holds {
            let productions = self.tables.nonterminal(doubt.nonterminal).productions;
            self.expand(&mut configuration, &productions[doubt.production]);
            failed = 0;
        }
        self.branches.push(Branch { configuration, failed });
    }

    fn expand(&mut self, configuration: &mut Configuration, production: &ProductionData) {
        self.stacks.pop(&mut configuration.stack);
        production.push_onto(&mut self.production);
        for symbol in self.production.drain(..) {
            self.stacks.push(&mut configuration.stack, symbol);
        }
    }
}

/// Tests all of a production's guard. It fails if there is none.
pub(super) fn test_guard(
    tables: &'static Tables,
    verdicts: &mut Verdicts,
    tokens: &mut dyn Rewindable,
    nonterminal: u32,
    index: usize,
    first: Bookmark,
) -> Verdict {
    let row = test_row(tables, tokens, nonterminal, index, first);
    let guard = tables.nonterminal(nonterminal).productions[index].guard;
    match guard.and_then(|guard| guard.pattern) {
        Some(pattern) if row.outcome == Outcome::Holds => {
            let verdict = verdicts.test(tables, tokens, pattern, first);
            Verdict { reach: verdict.reach.max(row.reach), ..verdict }
        }
        _ => row,
    }
}
