//! Lays out a choice, and the items of each of its productions.

use super::builder::{Builder, Continuation, ContinuationId, Point, drop_unused_span};
use crate::codegen::driver::flow::*;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::plan::Otherwise;
use crate::grammar::{Eval, EvalId, Item, NtId, Role, TerminalId, Terminals, ValueOp};
use crate::table::Site;

impl Builder<'_> {
    /// A block that starts a production.
    pub(super) fn arm(
        &mut self,
        from: &Point,
        site: Site,
        known: Option<Terminals>,
        next: ContinuationId,
    ) -> BlockId {
        let block = self.new_block();
        let (id, production, _) = site;
        if self.output == Output::Script
            && self.plan.input.bnf.nonterminals[id].productions.len() > 1
        {
            self.add(block, StatementKind::Record(production));
        }
        let point = Point { block, scope: from.scope.clone(), known };
        self.open.push((point, Continuation::Items(site, next)));
        block
    }

    /// Tests the guards in order, and then chooses among the other productions by the table.
    pub(super) fn choose(&mut self, mut point: Point, id: NtId, next: ContinuationId) {
        let input = self.plan.input;
        let productions = &input.bnf.nonterminals[id].productions;
        if self.output == Output::Replay {
            let arms: Vec<_> =
                (0..productions.len()).map(|p| self.arm(&point, (id, p, 0), None, next)).collect();
            self.flow.blocks[point.block].exit =
                if let [only] = arms[..] { Exit::Goto(only) } else { Exit::Replay(arms) };
            return;
        }
        if productions.len() > 1 && self.plan.may_end_prefix(id) && self.output != Output::Script {
            self.add(point.block, StatementKind::Confirm);
        }
        let cells = &input.table.rows[id];
        let function = &self.flow.functions[self.function];
        let row = match (self.shared_loop(function.rule), function.params.last()) {
            (Some(shared), Some(&Some(row))) if shared == id => Row::At(row),
            _ => Row::Own,
        };
        let Otherwise { production: default, refused } = self.plan.otherwise(id);
        let mut arms = Vec::new();
        for (p, production) in productions.iter().enumerate() {
            if Some(p) == default {
                continue;
            }
            let then = self.arm(&point, (id, p, 0), Some(cells[p].clone()), next);
            let Some(guard) = &production.guard else {
                arms.push((cells[p].clone(), then));
                continue;
            };
            let positions = [&cells[p..=p], &guard.positions[1..]].concat();
            let otherwise = self.new_block();
            self.flow.blocks[point.block].exit =
                Exit::Guard { production: (id, p), positions, then, otherwise };
            point.block = otherwise;
        }
        // A new block fails. A row that is passed always has this arm: see `Plan::level_row`.
        if !refused.is_empty() || matches!(row, Row::At(_)) {
            arms.push((refused, self.new_block()));
        }
        let known = point.known.take().filter(|_| arms.is_empty());
        let otherwise = match default {
            Some(p) => self.arm(&point, (id, p, 0), known, next),
            None => self.new_block(),
        };
        self.flow.blocks[point.block].exit = if arms.is_empty() {
            Exit::Goto(otherwise)
        } else {
            Exit::Choose { row, arms, otherwise }
        };
    }

    /// Adds a production's items from this site up to a call. The rest become its continuation.
    pub(super) fn items(
        &mut self,
        mut point: Point,
        (id, p, first): Site,
        mut next: ContinuationId,
    ) {
        let bnf = self.plan.input.bnf;
        let items = &bnf.nonterminals[id].productions[p].items;
        for (i, &item) in items.iter().enumerate().skip(first) {
            let Item::Call(callee, _) = item else {
                self.item(&mut point, (id, p, i), &items[..=i]);
                continue;
            };
            let site = (self.plan.levels.shared[id], p, i);
            if i + 1 < items.len() {
                next = self.continuations.intern(Continuation::Items((id, p, i + 1), next));
            }
            if self.plan.counts(site) && self.output != Output::Script {
                self.add(point.block, StatementKind::Enter);
                next = self.continuations.intern(Continuation::Leave(next));
            }
            if bnf.nonterminals[callee].role == Role::Rule {
                self.rule(point, callee, site, self.arguments_in(&items[..i]), next);
            } else if let Some(point) = self.join(point, Some(callee), next) {
                self.choose(point, callee, next);
            }
            return;
        }
        self.go_on(point, next);
    }

    /// Adds the item at this site, which is no call. `items` is its production up to and with it.
    pub(super) fn item(&mut self, point: &mut Point, site: Site, items: &[Item]) {
        if self.output == Output::Tree
            && let Some(call) = self.plan.trees.step(items)
        {
            self.add(point.block, StatementKind::Tree(call));
        }
        // A lender runs as part of the call that follows it.
        let is_lent =
            self.arguments_in(items).is_some_and(|id| self.plan.lending.lenders.contains(id));
        match items[items.len() - 1] {
            Item::Terminal(terminal, _) => self.shift(point, site, terminal),
            _ if is_lent || self.output == Output::Script => {}
            item => {
                let mut statements = Vec::new();
                self.variables.step(&mut point.scope, item, &mut statements);
                for mut statement in statements {
                    drop_unused_span(self.plan, self.output, &mut statement);
                    if self.output == Output::Replay
                        || !matches!(statement.kind, StatementKind::Fallback(_))
                    {
                        self.flow.blocks[point.block].statements.push(statement);
                    }
                }
            }
        }
    }

    /// The arguments that the last of these items works out.
    pub(super) fn arguments_in(&self, items: &[Item]) -> Option<EvalId> {
        let &Item::Value(ValueOp::Eval(id)) = items.last()? else { return None };
        matches!(self.plan.input.bnf.values.evals[id], Eval::Arguments { .. }).then_some(id)
    }

    pub(super) fn shift(&mut self, point: &mut Point, site: Site, terminal: TerminalId) {
        let input = self.plan.input;
        let mut kinds = input.grammar.matching(terminal);
        match point.known.take() {
            _ if self.output == Output::Replay => {}
            Some(known) if known.is_subset(&kinds) && !known.is_empty() => kinds = known,
            _ => self.add(point.block, StatementKind::Expect(kinds.clone())),
        }
        let value = self.register(input.bnf.values.terminals[terminal]);
        let mode = self.plan.cursor.mode_after(site);
        let shift =
            Statement::new(StatementKind::Shift { terminal, kinds, mode }, vec![value], Vec::new());
        self.flow.blocks[point.block].statements.push(shift);
    }
}
