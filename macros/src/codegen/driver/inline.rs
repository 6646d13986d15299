//! Copies recursive rules into their callers, so that most calls push no frame.
//!
//! A rule is copied whole unless the call is inside a copy of it already. Then only its leaves
//! are: the alternatives that call nothing. A budget bounds the growth, and a large grammar has none.

use std::collections::{HashMap, VecDeque};

use super::Plan;
use super::flow::*;
use crate::base::graph::{Components, Graph, postorder};
use crate::base::{BitSet, Id, IdVec};
use crate::codegen::types;
use crate::grammar::NtId;

/// No copy is made that would take a driver past this weight.
const MAX_WEIGHT: usize = 600;

/// A call that may be replaced.
struct Site {
    block: BlockId,
    function: FunctionId,
    /// The rules whose code it stands in.
    within: Vec<NtId>,
}

struct Inliner<'a> {
    plan: &'a Plan<'a>,
    flow: Flow,
    /// The blocks and their edges before any call was replaced.
    originals: IdVec<BlockId, Block>,
    edges: Graph<BlockId>,
    cycles: Components<FunctionId>,
    sites: VecDeque<Site>,
    /// For each function, the levels of it that are still called.
    called: IdVec<FunctionId, BitSet<NtId>>,
    budget: usize,
}

/// Gives nothing if no copy is made.
pub fn inline(plan: &Plan, plain: &Flow, entries: &[FunctionId]) -> Option<Flow> {
    let budget =
        MAX_WEIGHT.checked_sub(plain.blocks.iter().map(|block| plan.weight(block)).sum())?;
    let mut flow = plain.clone();
    let calls = loop_tail_calls(&mut flow);
    let mut inliner = Inliner {
        plan,
        originals: flow.blocks.clone(),
        edges: flow.successors(),
        called: IdVec::filled(BitSet::default(), flow.functions.len()),
        flow,
        cycles: Components::new(&calls),
        sites: VecDeque::new(),
        budget,
    };
    entries.iter().for_each(|&entry| inliner.keep(entry, inliner.flow.functions[entry].rule));
    while let Some(site) = inliner.sites.pop_front() {
        inliner.replace(&site);
    }
    let Inliner { mut flow, called, edges, .. } = inliner;
    for (id, levels) in called.entries() {
        let entry = flow.functions[id].entry;
        match levels.iter().collect::<Vec<_>>()[..] {
            [] => flow.blocks[entry] = Block::default(),
            [level] => (postorder(&edges, [entry]).into_iter())
                .for_each(|block| fix_row(plan, &mut flow.blocks[block].exit, level)),
            _ => {}
        }
    }
    (flow.blocks.len() > plain.blocks.len()).then_some(flow)
}

/// Gives a precedence rule's loop the operators of one level.
fn fix_row(plan: &Plan, exit: &mut Exit, level: NtId) {
    if let Exit::Choose { row: row @ Row::At(_), arms, otherwise } = exit {
        let cells = plan.level_row(level).into_iter().flatten();
        arms.iter_mut().zip(cells).for_each(|(arm, kinds)| arm.0 = kinds);
        arms.retain(|arm| !arm.0.is_empty());
        *row = Row::Own;
        if arms.is_empty() {
            *exit = Exit::Goto(*otherwise);
        }
    }
}

/// Makes a loop of each rule that ends in a call of itself, and gives the calls that remain.
fn loop_tail_calls(flow: &mut Flow) -> Graph<FunctionId> {
    let (edges, mut calls) = (flow.successors(), Graph::filled(Vec::new(), flow.functions.len()));
    for id in flow.functions.ids() {
        for block in postorder(&edges, [flow.functions[id].entry]) {
            let Exit::Call(call) = flow.blocks[block].exit.clone() else { continue };
            if call.callee == id && flow.is_tail(&call) {
                let Function { entry, params, .. } = &flow.functions[id];
                flow.blocks[block].jump(*entry, params, &call.arguments);
            } else {
                calls[id].push(call.callee);
            }
        }
    }
    calls
}

impl Inliner<'_> {
    /// Notes that a call of the function remains.
    fn keep(&mut self, function: FunctionId, level: NtId) {
        if self.called[function].insert(level) && self.called[function].len() == 1 {
            let Function { rule, entry, .. } = self.flow.functions[function];
            let blocks = postorder(&self.edges, [entry]).into_iter().rev();
            self.sites.extend(blocks.map(|block| Site { block, function, within: vec![rule] }));
        }
    }

    fn replace(&mut self, site: &Site) {
        let Exit::Call(call) = self.flow.blocks[site.block].exit.clone() else { return };
        let Function { entry, ref params, .. } = self.flow.functions[call.callee];
        let params = params.clone();
        // The optimiser can inline the other calls.
        let recurs = self.cycles.together(site.function, call.callee);
        if recurs
            && !site.within.contains(&call.rule)
            && let Some(copy) = self.copy(site, &call, &[entry])
        {
            let params: Vec<_> = params.iter().map(|&param| copy.var(param)).collect();
            return self.flow.blocks[site.block].jump(
                copy.blocks[&entry],
                &params,
                &call.arguments,
            );
        }
        if recurs && params.is_empty() {
            self.copy_leaves(site, &call, entry);
        }
        self.keep(call.callee, call.rule);
    }

    fn copy_leaves(&mut self, site: &Site, call: &Call, entry: BlockId) {
        let Block { steps, exit: Exit::Choose { row, arms, .. } } = &self.originals[entry] else {
            return;
        };
        let calls = |&block: &BlockId| matches!(self.originals[block].exit, Exit::Call(_));
        let (row, mut arms) = (*row, arms.clone());
        arms.retain(|&(_, arm)| {
            steps.is_empty() && !postorder(&self.edges, [arm]).iter().any(calls)
        });
        let roots: Vec<_> = arms.iter().map(|&(_, arm)| arm).collect();
        if !roots.is_empty()
            && let Some(copy) = self.copy(site, call, &roots)
        {
            arms.iter_mut().for_each(|(_, arm)| *arm = copy.blocks[arm]);
            let exit = Exit::Call(call.clone());
            let otherwise = self.flow.blocks.push(Block { steps: Vec::new(), exit });
            self.flow.blocks[site.block].exit = Exit::Choose { row, arms, otherwise };
        }
    }

    /// Copies what the roots reach, with variables of its own and a jump for each return.
    fn copy(&mut self, site: &Site, call: &Call, roots: &[BlockId]) -> Option<Renaming> {
        let mut blocks = self.blocks_for(call, roots);
        let mut copy = Renaming::default();
        let mut vars = self.flow.functions[call.callee].params.clone();
        vars.extend(blocks.iter_mut().flat_map(|(_, block)| block.vars_mut()).map(|var| *var));
        let values = &self.plan.input.bnf.values;
        // Two copies of a closure differ in type.
        if vars.iter().flatten().any(|&var| types::is_inferred(self.flow.vars[var], values))
            || self.plan.borrows(call.rule)
        {
            return None;
        }
        let weight = blocks.iter().map(|(_, block)| self.plan.weight(block)).sum();
        self.budget = self.budget.checked_sub(weight)?;

        for var in vars.into_iter().flatten().filter(|&var| !self.flow.registers.contains(var)) {
            let ty = self.flow.vars[var];
            copy.vars.entry(var).or_insert_with(|| self.flow.vars.push(ty));
        }
        let ids = (self.flow.blocks.len()..).map(BlockId::new);
        copy.blocks.extend(blocks.iter().map(|&(id, _)| id).zip(ids));
        let within = [&site.within[..], &[call.rule]].concat();
        for (_, mut block) in blocks {
            block.vars_mut().into_iter().for_each(|var| *var = copy.var(*var));
            block.exit.targets_mut().into_iter().for_each(|to| *to = copy.blocks[to]);
            if let Exit::Return { .. } = block.exit {
                block.exit = Exit::Goto(call.next);
            }
            let block = self.flow.blocks.push(block);
            self.sites.push_back(Site { block, function: site.function, within: within.clone() });
        }
        Some(copy)
    }

    /// The blocks that the roots reach, without the operators that the call's level lacks.
    fn blocks_for(&self, call: &Call, roots: &[BlockId]) -> Vec<(BlockId, Block)> {
        let (mut blocks, mut seen, mut open) = (Vec::new(), BitSet::default(), roots.to_vec());
        while let Some(id) = open.pop() {
            if !seen.insert(id) {
                continue;
            }
            let mut block = self.originals[id].clone();
            fix_row(self.plan, &mut block.exit, call.rule);
            open.extend(block.exit.targets_mut().into_iter().map(|to| *to));
            blocks.push((id, block));
        }
        blocks
    }
}

/// What stands for the blocks and variables of an original.
#[derive(Default)]
struct Renaming {
    blocks: HashMap<BlockId, BlockId>,
    vars: HashMap<Var, Var>,
}

impl Renaming {
    fn var(&self, var: Option<Var>) -> Option<Var> {
        var.map(|var| self.vars.get(&var).copied().unwrap_or(var))
    }
}
