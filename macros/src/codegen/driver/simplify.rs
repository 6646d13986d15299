//! Finds which variables are live where, and drops the steps and blocks that do nothing.

use super::flow::*;
use crate::base::IdVec;
use crate::base::graph::postorder;

/// For each block, the variables that it needs on entry, sorted.
pub type Live = IdVec<BlockId, Vec<Var>>;

pub fn simplify(flow: &mut Flow, roots: &[BlockId]) -> Live {
    skip_empty_blocks(flow);
    join_blocks(flow, roots);
    let order = postorder(&flow.successors_in_rules(), roots.iter().copied());
    let needs = flow.successors();
    let mut live = Live::filled(Vec::new(), flow.blocks.len());
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &id in &order {
            let mut now = live_at_exit(&flow.blocks[id].exit, &needs[id], &live);
            flow.blocks[id]
                .steps
                .iter()
                .rev()
                .for_each(|step| _ = step_back(step, &mut now, &live));
            has_grown |= now != live[id];
            live[id] = now;
        }
    }
    for &id in &order {
        let now = live_at_exit(&flow.blocks[id].exit, &needs[id], &live);
        sweep(&mut flow.blocks[id].steps, now, &live);
    }
    skip_empty_blocks(flow);
    live
}

/// The variables that the frame for `resume` holds.
pub fn saved(live: &Live, resume: BlockId, result: Option<Var>) -> Vec<Var> {
    live[resume].iter().copied().filter(|&var| Some(var) != result).collect()
}

fn live_at_exit(exit: &Exit, successors: &[BlockId], live: &Live) -> Vec<Var> {
    let mut now = Vec::new();
    match exit {
        Exit::Return { result, .. } => now.extend(result),
        Exit::Switch(_) => {}
        _ => successors.iter().for_each(|&next| add(&mut now, &live[next])),
    }
    if let Exit::Choose { row: Row::At(row), .. } = exit {
        add(&mut now, &[*row]);
    }
    now
}

/// Returns whether the step is needed.
fn step_back(step: &Step, now: &mut Vec<Var>, live: &Live) -> bool {
    let before = now.len();
    now.retain(|&var| !step.defs.contains(&Some(var)));
    match step.kind {
        StepKind::Pure(_) if now.len() == before => return false,
        StepKind::Save { resume, result } => add(now, &saved(live, resume, result)),
        _ => step.uses.iter().for_each(|var| add(now, var.as_slice())),
    }
    true
}

fn sweep(steps: &mut Vec<Step>, mut now: Vec<Var>, live: &Live) {
    let mut kept: Vec<Step> = Vec::new();
    for mut step in steps.drain(..).rev() {
        let after = now.clone();
        if !step_back(&step, &mut now, live) {
            continue;
        }
        let outlives = |var: &Var| after.contains(var) && !step.defs.contains(&Some(*var));
        step.outliving = step.uses.iter().flatten().copied().filter(outlives).collect();
        step.defs.iter_mut().for_each(|def| *def = def.filter(|var| after.contains(var)));
        // `a = …; b = a` becomes `b = …`.
        let is_moved_on = |next: &mut Step| {
            matches!(next.kind, StepKind::Pure(Pure::Move))
                && next.uses == step.defs
                && next.outliving.is_empty()
        };
        if !matches!(step.kind, StepKind::Pure(Pure::Push))
            && let Some(next) = kept.pop_if(is_moved_on)
        {
            step.defs = next.defs;
        }
        kept.push(step);
    }
    steps.extend(kept.into_iter().rev());
}

fn add(set: &mut Vec<Var>, vars: &[Var]) {
    for var in vars {
        if let Err(index) = set.binary_search(var) {
            set.insert(index, *var);
        }
    }
}

/// A cycle always reads a token, so it is never empty.
fn skip_empty_blocks(flow: &mut Flow) {
    for id in flow.blocks.ids() {
        let mut exit = std::mem::take(&mut flow.blocks[id].exit);
        // Frames name their blocks, so those stay.
        if !matches!(exit, Exit::Return { .. }) {
            for target in exit.targets_mut() {
                while let Block { steps, exit: Exit::Goto(next) } = &flow.blocks[*target]
                    && steps.is_empty()
                {
                    *target = *next;
                }
            }
        }
        flow.blocks[id].exit = exit;
    }
}

/// Appends to a block the one that only it leads to. One that pops a frame stays bare, so that the
/// writer may put it before any action.
fn join_blocks(flow: &mut Flow, roots: &[BlockId]) {
    let successors = flow.successors();
    let order = postorder(&successors, roots.iter().copied());
    let mut predecessors = IdVec::<BlockId, usize>::filled(0, flow.blocks.len());
    order.iter().flat_map(|&id| &successors[id]).for_each(|&next| predecessors[next] += 1);
    for &id in order.iter().rev() {
        while let Exit::Goto(next) = flow.blocks[id].exit
            && predecessors[next] == 1
            && flow.blocks[next].exit.resumes().is_empty()
        {
            let Block { steps, exit } = std::mem::take(&mut flow.blocks[next]);
            flow.blocks[id].steps.extend(steps);
            flow.blocks[id].exit = exit;
        }
    }
}
