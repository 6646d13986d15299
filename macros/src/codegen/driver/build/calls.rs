//! Calls a rule, or lays some of it out in its caller.

use super::builder::{Builder, Continuation, ContinuationId, Inlining, Point, drop_unused_span};
use crate::base::Id;
use crate::codegen::driver::flow::*;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::rows::{Key, numbers};
use crate::grammar::{EvalId, NtId, Production};
use crate::table::Site;

impl Builder<'_> {
    /// Calls a rule, but for what is laid out in its place.
    pub(super) fn rule(
        &mut self,
        mut point: Point,
        rule: NtId,
        site: Site,
        arguments: Option<EvalId>,
        next: ContinuationId,
    ) {
        let has_params = !self.params_of(rule).is_empty();
        // Without arguments of its own, a copy would change its caller's variables.
        let may_inline = self.inlining != Inlining::Nothing
            && self.plan.recursive.contains(rule)
            && !self.plan.lists.contains(rule)
            && !self.plan.borrows(rule)
            && (arguments.is_some() || !has_params);
        if may_inline {
            let inside = self.continuations.intern(Continuation::Inlined(rule, next));
            if self.inlining == Inlining::Rules && !self.is_inside(rule, next) {
                let inlined = &mut self.flow.functions[self.function].inlined;
                if !inlined.contains(&rule) {
                    inlined.push(rule);
                }
                return self.choose(point, rule, inside);
            }
            self.leaves(&mut point, rule, inside);
        }
        self.call(point, rule, site, arguments, next);
    }

    /// Whether the continuation has yet to finish the rule, so that another copy would recur.
    pub(super) fn is_inside(&self, rule: NtId, mut continuation: ContinuationId) -> bool {
        loop {
            continuation = match self.continuations[continuation] {
                Continuation::Return => return self.flow.functions[self.function].rule == rule,
                Continuation::Inlined(inlined, _) if inlined == rule => return true,
                Continuation::Inlined(_, next)
                | Continuation::Items(_, next)
                | Continuation::Leave(next) => next,
            };
        }
    }

    /// Lays out the rule's leaves, and moves the point to where none is chosen.
    pub(super) fn leaves(&mut self, point: &mut Point, rule: NtId, next: ContinuationId) {
        let input = self.plan.input;
        let productions = &input.bnf.nonterminals[rule].productions;
        if productions.iter().any(|production| production.guard.is_some())
            || self.plan.may_end_prefix(rule)
        {
            return;
        }
        let recurs = |production: &Production| {
            let mut callees = production.items.iter().filter_map(|item| item.callee());
            callees.any(|callee| self.plan.recursive.contains(callee))
        };
        let leaves: Vec<_> = (0..productions.len()).filter(|&p| !recurs(&productions[p])).collect();
        if leaves.is_empty() {
            return;
        }
        let mut arms = Vec::new();
        for p in leaves {
            let cells = &input.table.rows[rule][p];
            arms.push((cells.clone(), self.arm(point, (rule, p, 0), Some(cells.clone()), next)));
        }
        let otherwise = self.new_block();
        self.flow.blocks[point.block].exit = Exit::Choose { row: Row::Own, arms, otherwise };
        point.block = otherwise;
    }

    pub(super) fn call(
        &mut self,
        mut point: Point,
        rule: NtId,
        site: Site,
        arguments: Option<EvalId>,
        continuation: ContinuationId,
    ) {
        let callee = self.function_of(rule);
        let lender = arguments
            .filter(|&id| self.plan.lending.lenders.contains(id) && self.output != Output::Script);
        let mut arguments = Vec::new();
        if let Some(id) = lender {
            let statements = &mut self.flow.blocks[point.block].statements;
            let mut code = self.variables.eval(&mut point.scope, id, statements);
            drop_unused_span(self.plan, self.output, &mut code);
            arguments = code.uses;
        } else {
            for &slot in self.params_of(rule) {
                arguments.push(self.variables.newest(&point.scope, slot));
            }
        }
        if let Some(row) = self.row_argument(rule, point.block) {
            arguments.push(Some(row));
        }
        let next = self.new_block();
        let is_list = self.plan.nesting.unbounded.contains(&site);
        let recursion = if is_list { Recursion::Unbounded } else { Recursion::Bounded };
        let call = Call { callee, lender, arguments, next, recursion };
        self.flow.blocks[point.block].exit = Exit::Call(call);
        self.go_on(Point { block: next, known: None, ..point }, continuation);
    }

    /// If the callee takes a row, a variable that the block sets to that of this level.
    pub(super) fn row_argument(&mut self, level: NtId, block: BlockId) -> Option<Var> {
        self.shared_loop(level)?;
        let arms = Vec::from_iter(self.plan.level_row(level)?.iter().map(numbers));
        // A script makes the choices, but must know which level is asked for.
        let number = if self.output == Output::Replay {
            level.index()
        } else {
            self.rows.offset(Key::Kind, &arms)
        };
        let row = self.variables.fresh_offset();
        let statement = Statement::pure(Pure::Number(number), Some(row), &[]);
        self.flow.blocks[block].statements.push(statement);
        Some(row)
    }
}
