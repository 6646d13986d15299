//! Finds which variables are live where, and drops the statements whose value nothing needs.

use super::flow::*;
use crate::base::graph::postorder;
use crate::base::{BitSet, IdVec};

/// For each block, the variables that it needs on entry, sorted.
pub type Live = IdVec<BlockId, Vec<Var>>;

/// Also fills in `outliving`, and gives the variables that are live in what is left.
pub fn prune(flow: &mut Flow, states: &BitSet<BlockId>) -> Live {
    let successors = flow.successors();
    // What a call saves depends on the block that it returns to, so that should be visited first.
    let mut needs = successors.clone();
    for (id, block) in flow.blocks.entries() {
        for statement in &block.statements {
            if let StatementKind::Save { resume, .. } = statement.kind {
                needs[id].push(resume);
            }
        }
    }
    let order = postorder(&needs, states.iter());
    let mut live = Live::filled(Vec::new(), flow.blocks.len());
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &id in &order {
            let mut now = live_at_exit(&flow.blocks[id].exit, &successors[id], &live);
            for statement in flow.blocks[id].statements.iter().rev() {
                step_back(statement, &mut now, &live);
            }
            has_grown |= now != live[id];
            live[id] = now;
        }
    }
    for &id in &order {
        let now = live_at_exit(&flow.blocks[id].exit, &successors[id], &live);
        sweep(&mut flow.blocks[id].statements, now, &live);
    }
    live
}

/// The variables that a call stores before it jumps, if it returns to `resume`.
pub fn saved(live: &Live, resume: BlockId, result: Option<Var>) -> Vec<Var> {
    let mut vars = live[resume].clone();
    vars.retain(|&var| Some(var) != result);
    vars
}

fn live_at_exit(exit: &Exit, successors: &[BlockId], live: &Live) -> Vec<Var> {
    let mut now = Vec::from_iter(exit.var());
    if let Exit::Resume { .. } = exit {
        // The rest comes from the stacks.
        return now;
    }
    for &next in successors {
        add(&mut now, &live[next]);
    }
    now
}

/// Turns `now` from the variables that are live after the statement into those that are live
/// before it. Returns whether the statement is needed.
fn step_back(statement: &Statement, now: &mut Vec<Var>, live: &Live) -> bool {
    let before = now.len();
    now.retain(|&var| !statement.defs.contains(&Some(var)));
    match statement.kind {
        StatementKind::Pure(_) if now.len() == before => return false,
        StatementKind::Save { resume, result } => add(now, &saved(live, resume, result)),
        _ => {
            for var in &statement.uses {
                add(now, var.as_slice());
            }
        }
    }
    true
}

fn sweep(statements: &mut Vec<Statement>, mut now: Vec<Var>, live: &Live) {
    let mut kept: Vec<Statement> = Vec::new();
    for mut statement in statements.drain(..).rev() {
        let after = now.clone();
        if !step_back(&statement, &mut now, live) {
            continue;
        }
        for &var in statement.uses.iter().flatten() {
            if after.contains(&var) && !statement.defs.contains(&Some(var)) {
                statement.outliving.push(var);
            }
        }
        for def in &mut statement.defs {
            *def = def.filter(|var| after.contains(var));
        }
        // `a = …; b = a` becomes `b = …`.
        let is_moved_on = |next: &mut Statement| {
            matches!(next.kind, StatementKind::Pure(Pure::Move))
                && next.uses == statement.defs
                && next.outliving.is_empty()
        };
        if !matches!(statement.kind, StatementKind::Pure(Pure::Push))
            && let Some(next) = kept.pop_if(is_moved_on)
        {
            statement.defs = next.defs;
        }
        kept.push(statement);
    }
    statements.extend(kept.into_iter().rev());
}

fn add(set: &mut Vec<Var>, vars: &[Var]) {
    for var in vars {
        if let Err(index) = set.binary_search(var) {
            set.insert(index, *var);
        }
    }
}
