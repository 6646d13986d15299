//! Groups functions into units, and turns each call into a native call or a jump.
//!
//! This is where the back ends differ. A call within a unit is a jump, with the place to return to
//! on the heap. The table driver puts all that can recur into one unit. Recursive descent gives
//! each rule its own, but for the rules of a right-recursive list.
//!
//! ```text
//! call F(x), and go on at b3      native:      result = F(x);  goto b3
//!                                 jump:        save b3;  parameter = x;  goto F
//!                                 tail jump:   parameter = x;  goto F
//! ```

use std::collections::HashMap;

use super::flow::*;
use super::output::Output;
use super::plan::Plan;
use crate::base::graph::{Components, Graph, reachable, reversed};
use crate::base::{BitSet, Id, IdVec, id};
use crate::syntax::Backend;

/// A longer chain of native calls could overflow the stack, although it does not recur.
const MAX_NATIVE_HEIGHT: usize = 6;

id!(UnitId);

pub struct Links {
    pub unit_of: IdVec<FunctionId, UnitId>,
    /// The functions that another calls natively.
    pub called: BitSet<FunctionId>,
    pub resumes: Vec<ReturnPoint>,
}

/// Where the caller goes on after a jump.
pub struct ReturnPoint {
    pub block: BlockId,
    /// The variable that gets the callee's result.
    pub result: Option<Var>,
}

struct CallSite {
    caller: FunctionId,
    block: BlockId,
    call: Call,
    is_tail: bool,
    may_jump: bool,
}

pub fn link(plan: &Plan, output: Output, flow: &mut Flow) -> Links {
    let sites = call_sites(plan, output, flow);
    let mut jumps = Graph::filled(Vec::new(), flow.functions.len());
    for site in sites.iter().filter(|site| site.may_jump) {
        jumps[site.caller].push(site.call.callee);
    }
    let components = Components::new(&jumps);
    let mut unit_of: IdVec<_, _> = components.of.iter().copied().map(UnitId::new).collect();
    if plan.backend() == Backend::Table || output == Output::Script {
        let common = UnitId::new(components.members.len());
        for function in off_the_native_stack(&sites, &jumps, &components).iter() {
            unit_of[function] = common;
        }
    }
    let mut links = Links { unit_of, called: BitSet::default(), resumes: Vec::new() };
    let mut natives = Graph::filled(Vec::new(), flow.functions.len());
    let mut all = natives.clone();
    for site in sites {
        all[site.caller].push(site.call.callee);
        if site.may_jump && links.unit_of[site.caller] == links.unit_of[site.call.callee] {
            jump(flow, &site, &mut links);
        } else {
            natives[site.caller].push(site.call.callee);
            links.called.insert(site.call.callee);
            call_natively(flow, site);
        }
    }
    if plan.recurs_natively() && output != Output::Script {
        check_stack(flow, &all, &natives);
    }
    links
}

fn call_sites(plan: &Plan, output: Output, flow: &Flow) -> Vec<CallSite> {
    let mut sites = Vec::new();
    for (block, Block { function, exit, .. }) in flow.blocks.entries() {
        let Exit::Call(call) = exit else { continue };
        // A list may be of any length, so it jumps under either back end.
        let may_jump = call.recursion == Recursion::Unbounded
            || output == Output::Script
            || plan.backend() == Backend::Table && !plan.borrows(flow.functions[call.callee].rule);
        let is_tail = flow.is_tail(call);
        sites.push(CallSite { caller: *function, block, call: call.clone(), is_tail, may_jump });
    }
    sites
}

/// The functions that lead to recursion, or to a long chain of calls.
fn off_the_native_stack(
    sites: &[CallSite],
    jumps: &Graph<FunctionId>,
    components: &Components<FunctionId>,
) -> BitSet<FunctionId> {
    let mut deep = tall(jumps, components);
    for site in sites {
        if !site.is_tail && components.together(site.caller, site.call.callee) {
            deep.push(site.caller);
        }
    }
    reachable(&reversed(jumps), deep)
}

/// The functions with a long chain of calls below them.
fn tall(calls: &Graph<FunctionId>, components: &Components<FunctionId>) -> Vec<FunctionId> {
    let mut heights = vec![0; components.members.len()];
    for (index, members) in components.members.iter().enumerate() {
        for &callee in members.iter().flat_map(|&member| &calls[member]) {
            if components.of[callee] != index {
                heights[index] = heights[index].max(heights[components.of[callee]] + 1);
            }
        }
    }
    calls.ids().filter(|&id| heights[components.of[id]] > MAX_NATIVE_HEIGHT).collect()
}

/// Has each function that can get deep by native calls start with a check of the stack.
fn check_stack(flow: &mut Flow, calls: &Graph<FunctionId>, natives: &Graph<FunctionId>) {
    let components = Components::new(calls);
    let mut checked: BitSet<_> = tall(calls, &components).into_iter().collect();
    for (caller, callees) in natives.entries() {
        for &callee in callees.iter().filter(|&&callee| components.together(caller, callee)) {
            checked.insert(callee);
        }
    }
    for function in checked.iter() {
        let statements = &mut flow.blocks[flow.functions[function].entry].statements;
        statements.insert(0, Statement::effect(StatementKind::CheckStack));
    }
}

fn call_natively(flow: &mut Flow, CallSite { block, call, .. }: CallSite) {
    let kind = match call.lender {
        Some(lender) => StatementKind::Lend(lender, call.callee),
        None => StatementKind::Call(call.callee),
    };
    let result = flow.functions[call.callee].result;
    flow.blocks[block].statements.push(Statement::new(kind, vec![result], call.arguments));
    flow.blocks[block].exit = Exit::Goto(call.next);
}

fn jump(flow: &mut Flow, site: &CallSite, links: &mut Links) {
    let Function { entry, ref params, result, .. } = flow.functions[site.call.callee];
    let block = &mut flow.blocks[site.block];
    if !site.is_tail {
        links.resumes.push(ReturnPoint { block: site.call.next, result });
        let save = StatementKind::Save { resume: site.call.next, result };
        block.statements.push(Statement::effect(save));
    }
    for (&param, &argument) in params.iter().zip(&site.call.arguments) {
        if param.is_some() {
            block.statements.push(Statement::pure(Pure::Move, param, &[argument]));
        }
    }
    block.exit = Exit::Goto(entry);
}

/// Lets each return jump to the code that follows the call, and not pass through the dispatcher.
/// The result then stays in its variable.
pub fn resume_directly(flow: &mut Flow, links: &Links) {
    let mut shared = HashMap::new();
    for id in flow.blocks.ids() {
        let Block { function, exit: Exit::Return(result), .. } = flow.blocks[id] else { continue };
        let unit = links.unit_of[function];
        let is_ours = |point: &&ReturnPoint| {
            point.result == result && links.unit_of[flow.blocks[point.block].function] == unit
        };
        let resumes: Vec<_> =
            links.resumes.iter().filter(is_ours).map(|point| point.block).collect();
        if !resumes.is_empty() {
            let block =
                Block { function, statements: Vec::new(), exit: Exit::Resume { result, resumes } };
            let target = *shared.entry((unit, result)).or_insert_with(|| flow.blocks.push(block));
            flow.blocks[id].exit = Exit::Goto(target);
        }
    }
}
