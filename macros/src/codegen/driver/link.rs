//! Groups rules into Rust functions, and turns each call into a native call or a jump.
//!
//! This is where the back ends differ. The table driver puts all that can recur into one machine
//! with its stack on the heap. Recursive descent keeps a machine only for right-recursive lists.

use super::Plan;
use super::flow::*;
use crate::base::graph::{Components, Graph, reachable, reversed};
use crate::base::{BitSet, Id, IdVec};
use crate::syntax::Backend;

/// A Rust function.
pub struct Unit {
    pub entry: BlockId,
    /// The rules in it that native code calls.
    pub doors: Vec<FunctionId>,
    /// Whether just one entry point calls it, and no rule does.
    pub is_outermost: bool,
}

struct Site {
    caller: FunctionId,
    block: BlockId,
    call: Call,
    is_tail: bool,
}

pub fn link(plan: &Plan, flow: &mut Flow, entries: &[FunctionId]) -> Vec<Unit> {
    let (sites, returns) = gather(flow);
    let backend = plan.input.grammar.options.backend;
    let may_jump = |site: &&Site| {
        site.call.recursion == Recursion::Unbounded
            || (backend == Backend::Table && !plan.borrows(site.call.rule))
    };
    let mut calls = Graph::filled(Vec::new(), flow.functions.len());
    sites.iter().filter(may_jump).for_each(|site| calls[site.caller].push(site.call.callee));
    let mut unit_of = Components::new(&calls).of;
    if backend == Backend::Table {
        for function in machine(&sites, &calls, &unit_of).iter() {
            unit_of[function] = flow.functions.len();
        }
    }
    let (jumps, natives): (Vec<_>, Vec<_>) = sites
        .iter()
        .partition(|site| may_jump(site) && unit_of[site.caller] == unit_of[site.call.callee]);
    let called: BitSet<_> = natives.iter().map(|site| site.call.callee).collect();
    let doors: BitSet<_> = called.iter().chain(entries.iter().copied()).collect();
    for Site { block, call, .. } in natives {
        let (block, result) = (&mut flow.blocks[*block], flow.functions[call.callee].result);
        block.steps.push(Step::new(
            StepKind::Call(call.callee),
            vec![result],
            call.arguments.clone(),
        ));
        block.exit = Exit::Goto(call.next);
    }
    link_jumps(flow, &jumps, &returns, &doors);

    let mut members = vec![Vec::new(); flow.functions.len() + 1];
    doors.iter().for_each(|door| members[unit_of[door]].push(door));
    let unit = |doors: Vec<FunctionId>| {
        let exit = match doors[..] {
            [only] => Exit::Goto(flow.functions[only].entry),
            _ => {
                Exit::Switch(doors.iter().map(|&door| (door, flow.functions[door].entry)).collect())
            }
        };
        let is_outermost = matches!(doors[..], [only] if !called.contains(only));
        Unit { is_outermost, entry: flow.blocks.push(Block { steps: Vec::new(), exit }), doors }
    };
    members.into_iter().filter(|doors| !doors.is_empty()).map(unit).collect()
}

/// Every call, and every block that returns.
fn gather(flow: &mut Flow) -> (Vec<Site>, Vec<(FunctionId, BlockId)>) {
    let successors = flow.successors();
    let (mut sites, mut returns, mut seen) = (Vec::new(), Vec::new(), BitSet::default());
    for (caller, function) in flow.functions.entries() {
        let mut open = vec![function.entry];
        while let Some(block) = open.pop() {
            if seen.insert(block) {
                open.extend(&successors[block]);
                match &flow.blocks[block].exit {
                    Exit::Call(call) => sites.push(Site {
                        caller,
                        block,
                        call: call.clone(),
                        is_tail: flow.is_tail(call),
                    }),
                    Exit::Return { .. } => returns.push((caller, block)),
                    _ => {}
                }
            }
        }
    }
    (sites, returns)
}

/// The rules that lead to real recursion. They share one stack, so that it is allocated once.
fn machine(
    sites: &[Site],
    calls: &Graph<FunctionId>,
    component: &IdVec<FunctionId, usize>,
) -> BitSet<FunctionId> {
    let callers = reversed(calls);
    let recurs =
        |site: &&Site| !site.is_tail && component[site.caller] == component[site.call.callee];
    reachable(&callers, sites.iter().filter(recurs).map(|site| site.caller))
}

fn link_jumps(
    flow: &mut Flow,
    jumps: &[&Site],
    returns: &[(FunctionId, BlockId)],
    doors: &BitSet<FunctionId>,
) {
    // Rules that end in a jump to one another return to the same places.
    let mut tails = Graph::filled(Vec::new(), flow.functions.len());
    for site in jumps.iter().filter(|site| site.is_tail) {
        tails[site.caller].push(site.call.callee);
        tails[site.call.callee].push(site.caller);
    }
    let classes = Components::new(&tails);
    let mut resumes = vec![Vec::new(); classes.members.len()];
    for site in jumps.iter().filter(|site| !site.is_tail) {
        resumes[classes.of[site.call.callee]].push(site.call.next);
    }
    // With one place to return to, no frame is needed.
    let exit = |(members, resumes): (&Vec<FunctionId>, Vec<BlockId>)| match resumes[..] {
        [only] if !members.iter().any(|&member| doors.contains(member)) => Exit::Goto(only),
        _ => Exit::Return { result: flow.functions[members[0]].result, resumes },
    };
    let exits: Vec<_> = classes.members.iter().zip(resumes).map(exit).collect();
    let first_exit = flow.blocks.len();
    exits.into_iter().for_each(|exit| _ = flow.blocks.push(Block { steps: Vec::new(), exit }));
    let exit_of = |function| BlockId::new(first_exit + classes.of[function]);
    for &(function, block) in returns {
        flow.blocks[block].exit = Exit::Goto(exit_of(function));
    }
    for Site { block, call, is_tail, .. } in jumps {
        let callee = &flow.functions[call.callee];
        let needs_frame =
            !is_tail && matches!(flow.blocks[exit_of(call.callee)].exit, Exit::Return { .. });
        let block = &mut flow.blocks[*block];
        if needs_frame {
            block
                .steps
                .push(Step::effect(StepKind::Save { resume: call.next, result: callee.result }));
        }
        block.jump(callee.entry, &callee.params, &call.arguments);
    }
}
