//! Cuts a control-flow graph into states, and arranges each as nested loops and labelled blocks,
//! since Rust has no `goto`.
//!
//! The method is Ramsey's ("Beyond Relooper", 2022): a block's code goes inside that of its
//! immediate dominator. A jump forwards leaves a labelled block, and one backwards continues a loop.
//!
//! ```text
//! a: b or c        'd: { a; if … { b; break 'd } else { c; break 'd } }
//! b, c: d          'again: loop { d; if … { continue 'again } else { return } }
//! d: d or return
//! ```
//!
//! A block becomes a state, and so a Rust function, if several states lead to it, if it is the
//! second way into a loop, or if the function around it would be too large.

use super::flow::BlockId;
use super::simplify::MAX_JOINED_ARMS;
use crate::base::graph::{Graph, postorder};
use crate::base::{BitSet, Id, IdVec, id};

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
    /// For each state, the blocks of its function.
    pub members: IdVec<BlockId, Vec<BlockId>>,
}

impl Structure {
    /// `states` holds those that there must be.
    pub fn new(
        graph: &Graph<BlockId>,
        weights: &IdVec<BlockId, usize>,
        max_weight: usize,
        mut states: BitSet<BlockId>,
    ) -> Self {
        loop {
            let tree = DominatorTree::new(graph, &states);
            let structure = tree.structure();
            // A new state changes the dominators, so weights count only once none is needed.
            if states.add_all(&structure.states) {
                continue;
            }
            let has_cut = tree.cut(graph, weights, max_weight, &mut states);
            if !has_cut {
                return structure;
            }
        }
    }
}

/// A block, with those that it dominates and that are still in its function.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Subtree {
    weight: usize,
    root: BlockId,
}

struct DominatorTree {
    blocks: IdVec<Rank, BlockId>,
    predecessors: Graph<Rank>,
    dominator: IdVec<Rank, Rank>,
    all_blocks: usize,
}

impl DominatorTree {
    fn new(graph: &Graph<BlockId>, states: &BitSet<BlockId>) -> Self {
        let root = Rank::new(0);
        let mut inside = graph.clone();
        for targets in inside.iter_mut() {
            targets.retain(|&to| !states.contains(to));
        }
        let order = postorder(&inside, states.iter());
        // The root has no block, so any stands in for it.
        let blocks: IdVec<Rank, BlockId> =
            order.last().into_iter().chain(order.iter().rev()).copied().collect();
        let mut rank = IdVec::filled(root, graph.len());
        for (r, &block) in blocks.entries() {
            rank[block] = r;
        }
        let mut predecessors = Graph::filled(Vec::new(), blocks.len());
        for state in states.iter() {
            predecessors[rank[state]].push(root);
        }
        for (from, &block) in blocks.entries().skip(1) {
            for &to in &graph[block] {
                predecessors[rank[to]].push(from);
            }
        }
        let dominator = dominators(&predecessors);
        Self { blocks, predecessors, dominator, all_blocks: graph.len() }
    }

    fn dominates(&self, a: Rank, mut b: Rank) -> bool {
        while b > a {
            b = self.dominator[b];
        }
        a == b
    }

    /// Valid if it needs no more states than the tree was made with.
    fn structure(&self) -> Structure {
        let empty = IdVec::filled(Vec::new(), self.all_blocks);
        let mut structure =
            Structure { followers: empty.clone(), members: empty, ..Structure::default() };
        let mut state_of = self.blocks.clone();
        for (r, &block) in self.blocks.entries().skip(1) {
            let (back, forward): (Vec<Rank>, Vec<Rank>) =
                self.predecessors[r].iter().partition(|&&from| self.dominates(r, from));
            if !back.is_empty() {
                structure.loops.insert(block);
            }
            let dominator = self.dominator[r];
            let is_below_root = dominator.index() == 0;
            // A later block that this one does not dominate leads here: a loop has two ways in.
            let is_irreducible = forward.iter().any(|&from| from > r);
            if is_below_root || is_irreducible {
                structure.states.insert(block);
            } else {
                state_of[r] = state_of[dominator];
                if forward.len() > 1 {
                    structure.merges.insert(block);
                    structure.followers[self.blocks[dominator]].push(block);
                }
            }
            structure.members[state_of[r]].push(block);
        }
        structure
    }

    /// Makes states of the heaviest parts of each function that is too large. Returns whether
    /// there was one.
    fn cut(
        &self,
        graph: &Graph<BlockId>,
        weights: &IdVec<BlockId, usize>,
        max_weight: usize,
        states: &mut BitSet<BlockId>,
    ) -> bool {
        let mut has_cut = false;
        let mut children = IdVec::<Rank, Vec<Subtree>>::filled(Vec::new(), self.blocks.len());
        for (r, &block) in self.blocks.entries().rev().take(self.blocks.len().saturating_sub(1)) {
            let mut parts = std::mem::take(&mut children[r]);
            parts.sort_unstable();
            let mut weight = weights[block] + parts.iter().map(|part| part.weight).sum::<usize>();
            // All arms of a wide choice go, so that its own frame holds no value.
            let is_wide = graph[block].len() > MAX_JOINED_ARMS && weight > max_weight;
            while (is_wide || weight > max_weight)
                && let Some(heaviest) = parts.pop()
            {
                has_cut |= states.insert(heaviest.root);
                weight -= heaviest.weight;
            }
            if is_wide {
                has_cut |= states.insert(block);
            } else {
                children[self.dominator[r]].push(Subtree { weight, root: block });
            }
        }
        has_cut
    }
}

/// The immediate dominators, by the method of Cooper, Harvey and Kennedy.
fn dominators(predecessors: &Graph<Rank>) -> IdVec<Rank, Rank> {
    let mut dominator: IdVec<Rank, Rank> = predecessors.ids().collect();
    // In the first round, only the ranks below this have a dominator yet.
    let mut known = 1;
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (rank, sources) in predecessors.entries().skip(1) {
            let meet = |mut a: Rank, mut b: Rank| {
                while a != b {
                    if a > b { a = dominator[a] } else { b = dominator[b] }
                }
                a
            };
            let visited = sources.iter().copied().filter(|from| from.index() < known);
            let common = visited.reduce(meet).unwrap_or(rank);
            has_changed |= std::mem::replace(&mut dominator[rank], common) != common;
            known = known.max(rank.index() + 1);
        }
    }
    dominator
}
