//! The graph so far, and the blocks that are still to be filled.

use std::collections::HashMap;

use crate::base::{Id, Interner, id};
use crate::codegen::driver::flow::*;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::plan::Plan;
use crate::codegen::driver::rows::Rows;
use crate::codegen::driver::variables::{Scope, Variables};
use crate::grammar::{Eval, NtId, Terminals};
use crate::table::Site;

id!(ContinuationId);

/// What remains to do in a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Continuation {
    Return,
    Items(Site, ContinuationId),
    /// The end of a level of nesting.
    Leave(ContinuationId),
    /// The end of a rule that is laid out in its caller.
    Inlined(NtId, ContinuationId),
}

/// How much of a recursive rule is laid out in its caller, so that the call needs no stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inlining {
    Nothing,
    /// The alternatives that lead to no recursion.
    Leaves,
    /// The whole rule, and only its leaves where the call is inside that rule already.
    Rules,
}

/// A place in the code that is being written.
#[derive(Clone)]
pub struct Point {
    pub(super) block: BlockId,
    pub(super) scope: Scope,
    /// What a choice has shown the lookahead to be.
    pub(super) known: Option<Terminals>,
}

/// Where paths meet: at a helper's start, or without one at the start of a continuation.
#[derive(PartialEq, Eq, Hash)]
pub struct Join {
    helper: Option<NtId>,
    next: ContinuationId,
    scope: Scope,
}

pub struct Builder<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) output: Output,
    pub(super) inlining: Inlining,
    pub(super) rows: &'a mut Rows,
    pub(super) flow: Flow,
    pub(super) variables: Variables<'a>,
    pub(super) function_ids: HashMap<NtId, FunctionId>,
    /// The one that is being built.
    pub(super) function: FunctionId,
    pub(super) continuations: Interner<ContinuationId, Continuation>,
    pub(super) joins: HashMap<Join, BlockId>,
    /// The blocks that are still to be filled, and with what.
    pub(super) open: Vec<(Point, Continuation)>,
}

impl<'a> Builder<'a> {
    pub fn new(plan: &'a Plan<'a>, output: Output, inlining: Inlining, rows: &'a mut Rows) -> Self {
        Self {
            plan,
            output,
            inlining,
            rows,
            flow: Flow::default(),
            variables: Variables::new(&plan.input.bnf.values),
            function_ids: HashMap::new(),
            function: FunctionId::new(0),
            continuations: Interner::default(),
            joins: HashMap::new(),
            open: Vec::new(),
        }
    }

    /// Builds the rules that `entries` reach, and gives the function of each entry. Gives up at
    /// so many blocks.
    pub fn build(mut self, entries: &[NtId], max_blocks: usize) -> Option<(Flow, Vec<FunctionId>)> {
        let entries = entries.iter().map(|&entry| self.entry(entry)).collect();
        let mut next = 0;
        while next < self.flow.functions.len() {
            self.begin(FunctionId::new(next));
            while let Some((point, continuation)) = self.open.pop() {
                self.continue_at(point, continuation);
                if self.flow.blocks.len() > max_blocks {
                    return None;
                }
            }
            next += 1;
        }
        Some((Flow { vars: self.variables.finish(), ..self.flow }, entries))
    }

    pub(super) fn continue_at(&mut self, point: Point, continuation: Continuation) {
        match continuation {
            Continuation::Items(site, next) => self.items(point, site, next),
            Continuation::Inlined(_, next) => self.go_on(point, next),
            Continuation::Leave(next) => {
                self.add(point.block, StatementKind::Leave);
                self.go_on(point, next);
            }
            Continuation::Return => {
                let result = self.flow.functions[self.function].result;
                self.flow.blocks[point.block].exit = Exit::Return(result);
            }
        }
    }

    pub(super) fn add(&mut self, block: BlockId, kind: StatementKind) {
        self.flow.blocks[block].statements.push(Statement::effect(kind));
    }

    pub(super) fn new_block(&mut self) -> BlockId {
        self.flow.new_block(self.function)
    }

    pub(super) fn go_on(&mut self, point: Point, next: ContinuationId) {
        if let Some(point) = self.join(point, None, next) {
            self.open.push((point, self.continuations[next]));
        }
    }

    /// Jumps to the join's block, and gives the point at its start if it is still to be filled.
    pub(super) fn join(
        &mut self,
        point: Point,
        helper: Option<NtId>,
        next: ContinuationId,
    ) -> Option<Point> {
        let new = self.flow.blocks.next_id();
        let join = self.joins.entry(Join { helper, next, scope: point.scope.clone() });
        let block = *join.or_insert_with(|| self.flow.new_block(self.function));
        self.flow.blocks[point.block].exit = Exit::Goto(block);
        (block == new).then_some(Point { block, scope: point.scope, known: None })
    }
}

/// Where recovery or `max_chain` watches the code, all of it has a span. Few need that.
pub fn drop_unused_span(plan: &Plan, output: Output, statement: &mut Statement) {
    let StatementKind::Code(id) = statement.kind else { return };
    let eval = &plan.input.bnf.values.evals[id];
    let (Eval::Action { reads, .. } | Eval::Arguments { reads, .. }) = eval else { return };
    if output != Output::Replay
        && !plan.is_chain_link(id)
        && !eval.pieces().iter().any(|code| code.needs_span())
    {
        statement.uses[reads.bindings.len()..].fill(None);
    }
}
