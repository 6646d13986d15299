//! Lookaheads by each of the three methods, and the conflicts that they leave.

use super::cores::{Cores, Plain, Slot};
use super::{Budget, STATE_LIMIT, StateId};
use crate::base::graph::{Graph, propagate};
use crate::base::{Id, IdVec, Interner};
use crate::grammar::{Sets, Terminals};

pub struct State {
    pub core: usize,
    pub lookaheads: IdVec<Slot, Terminals>,
    /// One for each move of the core.
    pub targets: Vec<usize>,
}

/// In the order of how hard they are to fix.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clash {
    None,
    ReduceReduce,
    ShiftReduce,
}

impl Cores {
    pub fn slr(&self, sets: &Sets) -> Vec<State> {
        let mut states = self.bare_states();
        for (state, core) in states.iter_mut().zip(&self.cores) {
            for &(item, slot) in &core.items {
                state.lookaheads[slot] = match self.dotted[item].owner {
                    Some(owner) => sets.follow[owner].clone(),
                    None => Terminals::single(self.end),
                };
            }
        }
        states
    }

    /// Lets the lookaheads flow through one graph of the slots of all states.
    pub fn lalr(&self) -> Vec<State> {
        let (mut offsets, mut all) = (Vec::new(), IdVec::default());
        for core in &self.cores {
            offsets.push(all.len());
            for own in core.own.iter() {
                all.push(own.clone());
            }
        }
        let global = |core: usize, slot: usize| Slot::new(offsets[core] + slot);
        let mut graph = Graph::filled(Vec::new(), all.len());
        for (from, core) in self.cores.iter().enumerate() {
            if from < self.entries {
                all[global(from, 0)].insert(self.end);
            }
            let mut link = |to, slot, source: &Slot| {
                graph[global(to, slot)].push(global(from, source.index()));
            };
            for (slot, sources) in core.inherits.iter().enumerate() {
                for source in sources {
                    link(from, slot, source);
                }
            }
            for step in &core.moves {
                for (i, from) in step.sources.iter().enumerate() {
                    link(step.target, i, from);
                }
            }
        }
        propagate(&graph, &mut all);
        let mut states = self.bare_states();
        for (state, offset) in states.iter_mut().zip(offsets) {
            let slots = state.lookaheads.len();
            state.lookaheads.swap_with_slice(&mut (*all)[offset..offset + slots]);
        }
        states
    }

    /// The canonical states, unless there are more than `limit`.
    pub fn canonical(&self, limit: usize, budget: &mut Budget) -> Option<Vec<State>> {
        let mut states = Vec::new();
        self.explore(limit, budget, &mut |state| {
            states.push(state);
            true
        })?;
        Some(states)
    }

    /// Merging states adds only reduce/reduce conflicts, so only those need the canonical states.
    pub fn is_lr1(&self, lalr: Clash, budget: &mut Budget) -> Option<bool> {
        if lalr != Clash::ReduceReduce {
            return Some(lalr == Clash::None);
        }
        self.explore(STATE_LIMIT, budget, &mut |state| self.clash(&state) == Clash::None)
    }

    pub fn worst_clash(&self, states: &[State]) -> Clash {
        states.iter().fold(Clash::None, |worst, state| worst.max(self.clash(state)))
    }

    /// Visits the canonical states while `accept` holds, and tells whether it did for all.
    fn explore(
        &self,
        limit: usize,
        budget: &mut Budget,
        accept: &mut dyn FnMut(State) -> bool,
    ) -> Option<bool> {
        let mut kernels: Interner<StateId, (usize, Vec<Terminals>)> = Interner::default();
        for entry in 0..self.entries {
            kernels.intern((entry, vec![Terminals::single(self.end)]));
        }
        let mut done = 0;
        while let Some(&(number, ref kernel)) = kernels.get(done) {
            done += 1;
            let core = &self.cores[number];
            budget.spend(core.items.len() + 2 * core.moves.len())?;
            let mut lookaheads = core.own.clone();
            (*lookaheads)[..kernel.len()].clone_from_slice(kernel);
            propagate(&core.inherits, &mut lookaheads);
            let mut targets = Vec::new();
            for step in &core.moves {
                let kernel = step.sources.iter().map(|&slot| lookaheads[slot].clone()).collect();
                targets.push(kernels.intern((step.target, kernel)).index());
            }
            if !accept(State { core: number, lookaheads, targets }) {
                return Some(false);
            }
            if kernels.len() > limit {
                return None;
            }
        }
        Some(true)
    }

    fn bare_states(&self) -> Vec<State> {
        let mut states = Vec::new();
        for (number, core) in self.cores.iter().enumerate() {
            let lookaheads = IdVec::filled(Terminals::default(), core.own.len());
            let targets = core.moves.iter().map(|step| step.target).collect();
            states.push(State { core: number, lookaheads, targets });
        }
        states
    }

    fn clash(&self, state: &State) -> Clash {
        let core = &self.cores[state.core];
        let (mut reduces, mut clash) = (Terminals::default(), Clash::None);
        for &(item, slot) in &core.items {
            if self.dotted[item].next.is_none() {
                if reduces.intersects(&state.lookaheads[slot]) {
                    clash = Clash::ReduceReduce;
                }
                reduces.add_all(&state.lookaheads[slot]);
            }
        }
        for step in &core.moves {
            if matches!(step.symbol, Plain::Terminal(terminal) if reduces.contains(terminal)) {
                return Clash::ShiftReduce;
            }
        }
        clash
    }
}
