//! Copies blocks until each loop has one entry, so that the code needs no dispatch loop.
//!
//! A list in a recursive rule is entered from the rule's start, and again after each return. With
//! a copy for each, its values stay in their variables, which is a third faster than in states.

use std::collections::HashMap;

use super::Plan;
use super::flow::*;
use super::simplify::Live;
use crate::base::graph::{Components, Graph, postorder};
use crate::base::{BitSet, Id};

/// The copies may take a driver to this weight.
const MAX_WEIGHT: usize = 900;

/// Does nothing if that would take too many copies. Gives each copy's original.
pub fn split(plan: &Plan, flow: &mut Flow, live: &mut Live, roots: &[BlockId]) -> Originals {
    let order = postorder(&flow.successors(), roots.iter().copied());
    let weight: usize = order.iter().map(|&id| plan.weight(&flow.blocks[id])).sum();
    let Some(mut budget) = MAX_WEIGHT.checked_sub(weight) else { return Originals::new() };
    let (before, mut originals) = (flow.blocks.clone(), Originals::new());
    while let Some((cycle, part)) = tangle(flow, roots) {
        let weight: usize = part.iter().map(|&id| plan.weight(&flow.blocks[id]).max(1)).sum();
        let Some(rest) = budget.checked_sub(weight) else {
            flow.blocks = before;
            return Originals::new();
        };
        budget = rest;
        let ids = (flow.blocks.len()..).map(BlockId::new);
        let copies: HashMap<_, _> = part.iter().copied().zip(ids).collect();
        for id in part {
            let copy = flow.blocks.push(flow.blocks[id].clone());
            originals.insert(copy, *originals.get(&id).unwrap_or(&id));
        }
        for id in flow.blocks.ids().filter(|&id| !cycle.contains(id)) {
            for to in flow.blocks[id].exit.targets_mut() {
                *to = *copies.get(to).unwrap_or(to);
            }
        }
    }
    for copy in flow.blocks.ids().skip(before.len()) {
        live.push(live[originals[&copy]].clone());
    }
    originals
}

pub type Originals = HashMap<BlockId, BlockId>;

/// An outermost cycle with several entries, and what the others reach before the one that stays.
fn tangle(flow: &mut Flow, roots: &[BlockId]) -> Option<(BitSet<BlockId>, Vec<BlockId>)> {
    let all = flow.successors();
    let mut edges = Graph::filled(Vec::new(), all.len());
    postorder(&all, roots.iter().copied()).into_iter().for_each(|id| edges[id] = all[id].clone());
    loop {
        let components = Components::new(&edges);
        let mut entries = vec![BitSet::default(); components.members.len()];
        for (from, targets) in edges.entries() {
            for &to in targets.iter().filter(|&&to| !components.together(from, to)) {
                entries[components.of[to]].insert(to);
            }
        }
        let cycles: Vec<_> = components.cyclic(&edges).map(<[_]>::to_vec).collect();
        cycles.first()?;
        for members in cycles {
            let entries = &entries[components.of[members[0]]];
            let is_return = |&id: &BlockId| matches!(flow.blocks[id].exit, Exit::Return { .. });
            let header = entries.iter().find(is_return).or(entries.iter().next())?;
            members.iter().for_each(|&id| edges[id].retain(|&to| to != header));
            if entries.len() > 1 {
                let cycle: BitSet<_> = members.iter().copied().collect();
                members.iter().for_each(|&id| edges[id].retain(|&to| cycle.contains(to)));
                return Some((cycle, postorder(&edges, entries.iter().filter(|&id| id != header))));
            }
        }
    }
}
