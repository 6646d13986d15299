//! Arranges a control-flow graph as nested loops and labelled blocks, since Rust has no `goto`.
//!
//! The method is Ramsey's ("Beyond Relooper", 2022): a block's code goes inside that of its
//! immediate dominator. A block that cannot be placed so becomes a state of a dispatch loop.

use super::flow::BlockId;
use crate::base::graph::{Graph, postorder};
use crate::base::{BitSet, Id, IdVec, id};

/// Deeper nests cost rustc more stack and time than a state costs the parser.
const MAX_DEPTH: usize = 96;

id! {
    /// A block's place in reverse postorder, after a root that leads to every state.
    Rank
}

#[derive(Default)]
pub struct Structure {
    pub states: BitSet<BlockId>,
    /// The blocks that some block within them jumps back to.
    pub loops: BitSet<BlockId>,
    /// The blocks that several jumps lead forward to.
    pub merges: BitSet<BlockId>,
    /// For each block, the merges whose code follows its own, in order.
    pub followers: IdVec<BlockId, Vec<BlockId>>,
    /// For each block, the state whose code holds it.
    pub state_of: IdVec<BlockId, BlockId>,
}

impl Structure {
    /// `states` holds at least the entries.
    pub fn new(graph: &Graph<BlockId>, mut states: BitSet<BlockId>) -> Self {
        loop {
            let structure = Self::attempt(graph, &states);
            if !states.add_all(&structure.states) {
                return structure;
            }
        }
    }

    /// Valid if it needs no more states than it is given.
    fn attempt(graph: &Graph<BlockId>, states: &BitSet<BlockId>) -> Self {
        let root = Rank::new(0);
        let inside = |targets: &Vec<BlockId>| {
            targets.iter().copied().filter(|&to| !states.contains(to)).collect()
        };
        let order = postorder(&graph.iter().map(inside).collect(), states.iter());
        let blocks: IdVec<Rank, BlockId> =
            order.last().into_iter().chain(order.iter().rev()).copied().collect();
        let mut rank = IdVec::filled(root, graph.len());
        blocks.entries().for_each(|(r, &block)| rank[block] = r);
        let mut predecessors = Graph::filled(Vec::new(), blocks.len());
        for (from, &block) in blocks.entries().skip(1) {
            graph[block].iter().for_each(|&to| predecessors[rank[to]].push(from));
        }
        states.iter().for_each(|state| predecessors[rank[state]].push(root));
        let dominator = dominators(&predecessors);
        let dominates = |a: Rank, mut b: Rank| {
            while b > a {
                b = dominator[b];
            }
            a == b
        };

        let mut structure = Self {
            followers: IdVec::filled(Vec::new(), graph.len()),
            state_of: graph.ids().collect(),
            ..Self::default()
        };
        for (r, &block) in blocks.entries().skip(1) {
            let (back, forward): (Vec<Rank>, Vec<Rank>) =
                predecessors[r].iter().partition(|&&from| dominates(r, from));
            if !back.is_empty() {
                structure.loops.insert(block);
            }
            if dominator[r] == root || forward.iter().any(|&from| from > r) {
                structure.states.insert(block);
            } else if forward.len() > 1 {
                structure.merges.insert(block);
                structure.followers[blocks[dominator[r]]].push(block);
            }
        }
        let mut depth = IdVec::<Rank, usize>::filled(0, blocks.len());
        for (r, &block) in blocks.entries().skip(1) {
            let parent = blocks[dominator[r]];
            let around = structure.followers[parent]
                .iter()
                .rev()
                .take(MAX_DEPTH)
                .take_while(|&&merge| merge != block)
                .count();
            depth[r] = depth[dominator[r]] + 1;
            // Too many followers are cut at the first, which lie deepest, and not at the rest.
            if structure.states.contains(block)
                || depth[r] + around > MAX_DEPTH && structure.merges.contains(block)
                || depth[r] > MAX_DEPTH
            {
                structure.states.insert(block);
                depth[r] = 0;
            } else {
                depth[r] += around.min(MAX_DEPTH / 2);
                structure.state_of[block] = structure.state_of[parent];
            }
        }
        structure
    }
}

/// The immediate dominators, by the method of Cooper, Harvey and Kennedy.
fn dominators(predecessors: &Graph<Rank>) -> IdVec<Rank, Rank> {
    let mut dominator: IdVec<Rank, Rank> = predecessors.ids().collect();
    let (mut known, mut has_changed) = (1, true);
    while std::mem::take(&mut has_changed) {
        for (rank, sources) in predecessors.entries().skip(1) {
            let meet = |mut a: Rank, mut b: Rank| {
                while a != b {
                    if a > b { a = dominator[a] } else { b = dominator[b] }
                }
                a
            };
            let common = sources
                .iter()
                .copied()
                .filter(|from| from.index() < known)
                .reduce(meet)
                .unwrap_or(rank);
            has_changed |= std::mem::replace(&mut dominator[rank], common) != common;
            known = known.max(rank.index() + 1);
        }
    }
    dominator
}
