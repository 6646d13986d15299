//! Drops the blocks that do nothing, and copies small ones that several states share.
//!
//! A list in a recursive rule is entered at the rule's start, and again after each return. With a
//! copy of its loop for each, neither has to pass through the dispatcher:
//!
//! ```text
//! start ──▶ loop ◀── resume          start ──▶ loop      resume ──▶ loop'
//! ```

use std::collections::HashMap;

use super::flow::*;
use crate::base::graph::postorder;
use crate::base::{BitSet, IdVec};

/// Blocks are joined up to this weight, so that a long production can still be cut.
const MAX_JOINED: usize = 32;
/// A choice among more arms stays a block of its own. If its arms become states it does too, and
/// then no arm has to store a variable.
pub const MAX_JOINED_ARMS: usize = 24;

/// `states` keep their ids.
pub fn join_blocks(flow: &mut Flow, states: &BitSet<BlockId>) {
    skip_empty_blocks(flow, states);
    let successors = flow.successors();
    let order = postorder(&successors, states.iter());
    let mut predecessors = IdVec::<BlockId, usize>::filled(0, flow.blocks.len());
    for &next in order.iter().flat_map(|&id| &successors[id]) {
        predecessors[next] += 1;
    }
    for &id in order.iter().rev() {
        while let Exit::Goto(next) = flow.blocks[id].exit
            && predecessors[next] == 1
            && !states.contains(next)
            && successors[next].len() <= MAX_JOINED_ARMS
            && flow.blocks[id].weight() + flow.blocks[next].weight() <= MAX_JOINED
        {
            let statements = std::mem::take(&mut flow.blocks[next].statements);
            flow.blocks[id].statements.extend(statements);
            flow.blocks[id].exit = std::mem::replace(&mut flow.blocks[next].exit, Exit::Fail);
        }
    }
}

/// A cycle always reads a token, so it is never empty.
pub fn skip_empty_blocks(flow: &mut Flow, states: &BitSet<BlockId>) {
    for id in flow.blocks.ids() {
        let mut exit = std::mem::replace(&mut flow.blocks[id].exit, Exit::Fail);
        for target in exit.targets_mut() {
            while let Block { statements, exit: Exit::Goto(next), .. } = &flow.blocks[*target]
                && statements.is_empty()
                && !states.contains(*target)
            {
                *target = *next;
            }
        }
        flow.blocks[id].exit = exit;
    }
}

/// Gives each state its own copy of what it shares with others, where that weighs no more than
/// `allowance` from there to the next states.
pub fn copy_shared(flow: &mut Flow, states: &BitSet<BlockId>, allowance: usize) {
    let shared = shared_blocks(flow, states);
    let mut seen = states.clone();
    for state in states.iter() {
        let mut copies = HashMap::new();
        let mut open = vec![state];
        while let Some(id) = open.pop() {
            for target in flow.blocks[id].exit.targets() {
                if !shared.contains(target) {
                    if seen.insert(target) {
                        open.push(target);
                    }
                } else if let Some(region) = region(flow, states, target, allowance) {
                    copy(flow, &region, &mut copies);
                }
            }
            redirect(&mut flow.blocks[id].exit, &copies);
        }
    }
}

/// The blocks that several states reach without passing another.
fn shared_blocks(flow: &Flow, states: &BitSet<BlockId>) -> BitSet<BlockId> {
    let mut first_visitor = IdVec::filled(None, flow.blocks.len());
    let mut shared = BitSet::default();
    for state in states.iter() {
        let mut open = flow.blocks[state].exit.targets();
        while let Some(id) = open.pop() {
            // A block is passed twice at most: for its first state, and for a second.
            let is_news = match first_visitor[id] {
                _ if states.contains(id) => false,
                None => {
                    first_visitor[id] = Some(state);
                    true
                }
                Some(visitor) => visitor != state && shared.insert(id),
            };
            if is_news {
                open.extend(flow.blocks[id].exit.targets());
            }
        }
    }
    shared
}

/// What `root` reaches before any state, unless that weighs more than `allowance`.
fn region(
    flow: &Flow,
    states: &BitSet<BlockId>,
    root: BlockId,
    mut allowance: usize,
) -> Option<Vec<BlockId>> {
    let mut region = vec![root];
    let mut next = 0;
    while let Some(&id) = region.get(next) {
        allowance = allowance.checked_sub(flow.blocks[id].weight().max(1))?;
        for target in flow.blocks[id].exit.targets() {
            if !states.contains(target) && !region.contains(&target) {
                region.push(target);
            }
        }
        next += 1;
    }
    Some(region)
}

fn copy(flow: &mut Flow, region: &[BlockId], copies: &mut HashMap<BlockId, BlockId>) {
    let first = flow.blocks.len();
    for &id in region {
        copies.entry(id).or_insert_with(|| flow.blocks.push(flow.blocks[id].clone()));
    }
    for block in flow.blocks.iter_mut().skip(first) {
        redirect(&mut block.exit, copies);
    }
}

fn redirect(exit: &mut Exit, copies: &HashMap<BlockId, BlockId>) {
    for target in exit.targets_mut() {
        *target = *copies.get(target).unwrap_or(target);
    }
}
