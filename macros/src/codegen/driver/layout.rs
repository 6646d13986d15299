//! Runs the passes from productions to states, and copies what a small driver can afford.

use super::build::{Builder, Inlining};
use super::flow::*;
use super::link::{Links, link, resume_directly};
use super::liveness::{self, Live};
use super::output::Output;
use super::plan::Plan;
use super::rows::Rows;
use super::simplify;
use super::structure::Structure;
use crate::base::graph::postorder;
use crate::base::{BitSet, IdVec};
use crate::grammar::NtId;
use crate::syntax::Backend;

/// The most that one function weighs. It bounds both a native frame and rustc's work on it.
const MAX_STATE: usize = 160;
/// The same where frames pile up. In a debug build, each value of a function has slots of its own.
const MAX_DESCENT_STATE: usize = 64;
/// No driver grows past this weight by copies that are made for speed.
const BUDGET: usize = 640;
/// What any state may copy: the end of a rule, or a list's choice to go on.
const SMALL_COPY: usize = 10;
/// What a state may copy within the budget.
const LARGE_COPY: usize = 120;

/// The builds that a layout is for. In a debug build each copy would take its own share of a
/// native frame, so a small driver has one layout without copies, and one with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Any,
    Debug,
    /// The optimiser is to make one function of it.
    Release,
}

/// A driver that is ready to be written.
pub struct Layout {
    pub output: Output,
    pub profile: Profile,
    pub flow: Flow,
    /// The function of each of the grammar's entries that this driver serves.
    pub entries: Vec<FunctionId>,
    pub links: Links,
    pub live: Live,
    pub structure: Structure,
    /// Those that precedence rules are passed. The writer adds the rest.
    pub rows: Rows,
}

/// A linked graph.
struct Draft {
    output: Output,
    flow: Flow,
    entries: Vec<FunctionId>,
    links: Links,
    /// The blocks that a call or a return leads to.
    targets: BitSet<BlockId>,
    rows: Rows,
}

/// One layout for all builds, or one for each profile.
pub fn layouts(plan: &Plan, output: Output, rules: &[NtId]) -> Vec<Layout> {
    let draft = |inlining, allowance, max_blocks| {
        let mut rows = Rows::new(plan.input.grammar.terminals.len());
        let builder = Builder::new(plan, output, inlining, &mut rows);
        let (mut flow, entries) = builder.build(rules, max_blocks)?;
        let links = link(plan, output, &mut flow);
        let functions = flow.functions.iter().map(|function| function.entry);
        let targets = functions.chain(links.resumes.iter().map(|point| point.block)).collect();
        simplify::join_blocks(&mut flow, &targets);
        simplify::copy_shared(&mut flow, &targets, allowance);
        simplify::join_blocks(&mut flow, &targets);
        Some(Draft { output, flow, entries, links, targets, rows })
    };
    let plain = draft(Inlining::Nothing, SMALL_COPY, usize::MAX).expect("it has no limit");
    // The most inlining comes first, and the first draft within the budget is taken.
    let candidates: &[_] = match output {
        _ if plain.weight() > BUDGET => &[],
        Output::Replay => &[Inlining::Nothing],
        // Each item of such a list is a node that waits on the stack, so a copy saves little.
        Output::Tree if !plan.lists.is_empty() => &[Inlining::Nothing],
        _ => &[Inlining::Rules, Inlining::Leaves, Inlining::Nothing],
    };
    let mut faster =
        candidates.iter().filter_map(|&inlining| draft(inlining, LARGE_COPY, 4 * BUDGET));
    match faster.find(|draft| draft.weight() <= BUDGET) {
        Some(fast) => vec![plain.finish(plan, Profile::Debug), fast.finish(plan, Profile::Release)],
        None => vec![plain.finish(plan, Profile::Any)],
    }
}

impl Layout {
    /// The statements of all the blocks that will be written.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        let blocks = self.structure.members.iter().flatten();
        blocks.flat_map(|&block| &self.flow.blocks[block].statements)
    }

    /// Whether native code calls the function.
    pub fn is_entry_point(&self, id: FunctionId) -> bool {
        self.links.called.contains(id) || self.entries.contains(&id)
    }
}

impl Draft {
    fn weight(&self) -> usize {
        let reached = postorder(&self.flow.successors(), self.targets.iter());
        reached.into_iter().map(|block| self.flow.blocks[block].weight()).sum()
    }

    fn finish(self, plan: &Plan, profile: Profile) -> Layout {
        let Self { output, mut flow, entries, links, targets, rows } = self;
        let mut states = targets.clone();
        let mut limit = match (plan.backend(), output, profile) {
            (Backend::RecursiveDescent, Output::Value | Output::Replay, Profile::Any) => {
                MAX_DESCENT_STATE
            }
            _ => MAX_STATE,
        };
        if profile == Profile::Release {
            // Returns become jumps within a function, so only native callers need states.
            resume_directly(&mut flow, &links);
            let functions = links.called.iter().chain(entries.iter().copied());
            states = functions.map(|id| flow.functions[id].entry).collect();
            limit = usize::MAX;
        }
        let live = liveness::prune(&mut flow, &targets);
        simplify::skip_empty_blocks(&mut flow, &targets);
        // A bare failure is written out wherever it is needed.
        let is_bare =
            |block: &Block| block.statements.is_empty() && matches!(block.exit, Exit::Fail);
        let mut graph = flow.successors();
        for successors in graph.iter_mut() {
            successors.retain(|&to| targets.contains(to) || !is_bare(&flow.blocks[to]));
        }
        let weights: IdVec<_, _> = flow.blocks.iter().map(Block::frame_weight).collect();
        let structure = Structure::new(&graph, &weights, limit, states);
        Layout { output, profile, flow, entries, links, live, structure, rows }
    }
}
