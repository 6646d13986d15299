//! Runs the passes from productions to states, and copies what a small driver can afford.

use super::build::{Builder, Inlining};
use super::flow::*;
use super::link::{Links, link};
use super::liveness::{self, Live};
use super::plan::Plan;
use super::rows::Rows;
use super::simplify;
use super::structure::Structure;
use super::trees::Output;
use crate::base::graph::postorder;
use crate::base::{BitSet, IdVec};
use crate::grammar::NtId;
use crate::syntax::Backend;

/// No driver grows past this weight by copies that are made for speed.
const BUDGET: usize = 640;
/// What any state may copy: the end of a rule, or a list's choice to go on.
const SMALL_COPY: usize = 10;
/// What a state may copy within the budget.
const LARGE_COPY: usize = 120;
/// The most that one function weighs. It bounds both a native frame and rustc's work on it.
const MAX_WEIGHT: usize = 160;
/// The same where frames pile up. In a debug build, each value of a function has slots of its own.
const MAX_DESCENT_WEIGHT: usize = 48;

/// Whether the optimiser should make one function of a driver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Size {
    Small,
    Large,
}

/// A driver that is ready to be written.
pub struct Layout {
    pub output: Output,
    pub size: Size,
    pub flow: Flow,
    /// The function of each of the grammar's entries that this driver serves.
    pub entries: Vec<FunctionId>,
    pub links: Links,
    pub live: Live,
    pub structure: Structure,
}

/// A linked graph, and the blocks that must be states.
struct Draft {
    flow: Flow,
    entries: Vec<FunctionId>,
    links: Links,
    states: BitSet<BlockId>,
    rows: Rows,
}

impl Layout {
    pub fn new(plan: &Plan, output: Output, rules: &[NtId], rows: &mut Rows) -> Self {
        let draft = |inlining, allowance, max_blocks| {
            let mut rows = rows.clone();
            let builder = Builder::new(plan, output, inlining, &mut rows);
            let (mut flow, entries) = builder.build(rules, max_blocks)?;
            let links = link(plan, &mut flow);
            let functions = flow.functions.iter().map(|function| function.entry);
            let states = functions.chain(links.resumes.iter().map(|resume| resume.0)).collect();
            simplify::join_blocks(&mut flow, &states);
            simplify::copy_shared(&mut flow, &states, allowance);
            simplify::join_blocks(&mut flow, &states);
            Some(Draft { flow, entries, links, states, rows })
        };
        let plain = draft(Inlining::Nothing, SMALL_COPY, usize::MAX).expect("it has no limit");
        if plain.weight() > BUDGET {
            return plain.finish(plan, output, Size::Large, rows);
        }
        // Each copy takes its own share of a native frame in a debug build, so descent makes none.
        // A tree's steps weigh more than the calls that copies of whole rules would save.
        let wishes: &[Inlining] = match (plan.backend(), output) {
            (Backend::RecursiveDescent, _) => &[],
            (Backend::Table, Output::Tree) => &[Inlining::Nothing],
            (Backend::Table, _) => &[Inlining::Rules, Inlining::Leaves, Inlining::Nothing],
        };
        let mut faster =
            wishes.iter().filter_map(|&inlining| draft(inlining, LARGE_COPY, 4 * BUDGET));
        let chosen = faster.find(|draft| draft.weight() <= BUDGET).unwrap_or(plain);
        chosen.finish(plan, output, Size::Small, rows)
    }

    /// The statements of all the blocks that will be written.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        let blocks = self.structure.members.iter().flatten();
        blocks.flat_map(|&block| &self.flow.blocks[block].statements)
    }
}

impl Draft {
    fn weight(&self) -> usize {
        let reached = postorder(&self.flow.successors(), self.states.iter());
        reached.into_iter().map(|block| self.flow.blocks[block].weight()).sum()
    }

    fn finish(self, plan: &Plan, output: Output, size: Size, rows: &mut Rows) -> Layout {
        let Self { mut flow, entries, links, states, rows: own_rows } = self;
        *rows = own_rows;
        let live = liveness::prune(&mut flow, &states);
        simplify::skip_empty_blocks(&mut flow, &states);
        // A bare failure is written out wherever it is needed.
        let is_bare =
            |block: &Block| block.statements.is_empty() && matches!(block.exit, Exit::Fail);
        let mut graph = flow.successors();
        for targets in graph.iter_mut() {
            targets.retain(|&to| states.contains(to) || !is_bare(&flow.blocks[to]));
        }
        let weights: IdVec<_, _> = flow.blocks.iter().map(Block::weight).collect();
        let max_weight = match (plan.backend(), output, size) {
            (Backend::RecursiveDescent, Output::Value, Size::Large) => MAX_DESCENT_WEIGHT,
            _ => MAX_WEIGHT,
        };
        let structure = Structure::new(&graph, &weights, max_weight, states);
        Layout { output, size, flow, entries, links, live, structure }
    }
}
