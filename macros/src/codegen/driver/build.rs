//! Makes the control-flow graph of each rule, with its helpers laid out inside it.
//!
//! A repetition is a helper that ends in a call of itself, so it becomes a loop:
//!
//! ```text
//! List -> "[" all:Item* "]"      b0: shift "[";  all = [];  goto b1
//!                                b1: choose by the row of `Item*`:  b2, or else b4
//!                                b2: call Item, and go on at b3
//!                                b3: all.push(result);  goto b1
//!                                b4: shift "]";  return all
//! ```
//!
//! A helper is laid out once for each *continuation*: what is left to do after it. A last call
//! leaves that as it was, so the second round of `Item*` finds `b1` in `joins`, and jumps there.
//!
//! The levels of a precedence rule differ only in which operators their loop takes. So they are
//! one function, and each caller passes the row of the table for the level that it wants.

use std::collections::HashMap;

use super::flow::*;
use super::output::Output;
use super::plan::{Otherwise, Plan};
use super::rows::{Key, Rows, numbers};
use super::variables::{Scope, Variables};
use crate::base::{Id, Interner, id};
use crate::grammar::{
    Eval, EvalId, Item, NtId, Production, Role, SlotId, TerminalId, Terminals, TypeId, ValueOp,
};
use crate::table::Site;

id!(ContinuationId);

/// What remains to do in a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Continuation {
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
struct Point {
    block: BlockId,
    scope: Scope,
    /// What a choice has shown the lookahead to be.
    known: Option<Terminals>,
}

/// Where paths meet: at a helper's start, or without one at the start of a continuation.
#[derive(PartialEq, Eq, Hash)]
struct Join {
    helper: Option<NtId>,
    next: ContinuationId,
    scope: Scope,
}

pub struct Builder<'a> {
    plan: &'a Plan<'a>,
    output: Output,
    inlining: Inlining,
    rows: &'a mut Rows,
    flow: Flow,
    variables: Variables<'a>,
    function_ids: HashMap<NtId, FunctionId>,
    /// The one that is being built.
    function: FunctionId,
    continuations: Interner<ContinuationId, Continuation>,
    joins: HashMap<Join, BlockId>,
    /// The blocks that are still to be filled, and with what.
    open: Vec<(Point, Continuation)>,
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

    /// The loop of a level that shares its function with the other levels, and so takes a row.
    /// They do not share it if they are laid out in each other.
    fn shared_loop(&self, level: NtId) -> Option<NtId> {
        let &id = self.plan.levels.loops.get(&level)?;
        // A script has no entry for a loop without a choice.
        let has_choice = self.plan.input.bnf.nonterminals[id].productions.len() > 1;
        (has_choice && self.inlining != Inlining::Rules).then_some(id)
    }

    /// The callers of a level pass its row, so as an entry it needs a function that does.
    fn entry(&mut self, rule: NtId) -> FunctionId {
        let callee = self.function_of(rule);
        if self.shared_loop(rule).is_none() {
            return callee;
        }
        let id = self.flow.functions.next_id();
        let entry = self.flow.new_block(id);
        let next = self.flow.new_block(id);
        let result = self.flow.functions[callee].result;
        let arguments = Vec::from_iter(self.row_argument(rule, entry).map(Some));
        let call = Call { callee, lender: None, arguments, next, recursion: Recursion::Bounded };
        self.flow.blocks[entry].exit = Exit::Call(call);
        self.flow.blocks[next].exit = Exit::Return(result);
        self.flow.functions.push(Function {
            rule,
            entry,
            params: Vec::new(),
            result,
            inlined: Vec::new(),
        })
    }

    /// A new function has only its entry block, until `build` comes to it.
    fn function_of(&mut self, level: NtId) -> FunctionId {
        let takes_row = self.shared_loop(level).is_some();
        let rule = if takes_row { self.plan.levels.shared[level] } else { level };
        if let Some(&id) = self.function_ids.get(&rule) {
            return id;
        }
        let id = self.flow.functions.next_id();
        self.function_ids.insert(rule, id);
        let (_, mut params) = self.first_scope(id, rule);
        if takes_row {
            params.push(Some(self.variables.fresh_offset()));
        }
        let bnf = self.plan.input.bnf;
        let entry = self.flow.new_block(id);
        let result = self.register(bnf.values.signatures[bnf.nonterminals[rule].rule].result);
        self.flow.functions.push(Function { rule, entry, params, result, inlined: Vec::new() })
    }

    fn register(&mut self, ty: TypeId) -> Option<Var> {
        if self.output == Output::Script { None } else { self.variables.register(ty) }
    }

    fn params_of(&self, rule: NtId) -> &'a [SlotId] {
        let bnf = self.plan.input.bnf;
        if self.output == Output::Script {
            &[]
        } else {
            &bnf.values.signatures[bnf.nonterminals[rule].rule].params
        }
    }

    /// The scope at the start of a rule, and its parameters.
    fn first_scope(&mut self, id: FunctionId, rule: NtId) -> (Scope, Vec<Option<Var>>) {
        let mut scope = Scope::new(id);
        let mut params = Vec::new();
        for &slot in self.params_of(rule) {
            params.push(self.variables.begin(&mut scope, slot));
        }
        (scope, params)
    }

    fn begin(&mut self, id: FunctionId) {
        let Function { rule, entry, .. } = self.flow.functions[id];
        // One that `entry` has made to pass a row is complete already.
        if self.function_ids.get(&rule) != Some(&id) {
            return;
        }
        self.function = id;
        let (scope, _) = self.first_scope(id, rule);
        let next = self.continuations.intern(Continuation::Return);
        let may_be_given_up =
            self.output == Output::Replay && !self.plan.input.sets.nullable.contains(rule);
        let block = if may_be_given_up { self.unless_given_up(entry, rule) } else { entry };
        self.choose(Point { block, scope, known: None }, rule, next);
    }

    /// Returns at once if recovery gave the rule up, and gives the block for when it did not.
    fn unless_given_up(&mut self, block: BlockId, rule: NtId) -> BlockId {
        let bnf = self.plan.input.bnf;
        let Function { ref params, result, .. } = self.flow.functions[self.function];
        let level = params.last().copied().flatten().filter(|_| self.shared_loop(rule).is_some());
        let nonterminal = level.unwrap_or_else(|| {
            let own = self.variables.fresh_offset();
            let number = Statement::pure(Pure::Number(rule.index()), Some(own), &[]);
            self.flow.blocks[block].statements.push(number);
            own
        });
        let start = Some(self.variables.fresh_offset());
        let end = Some(self.variables.fresh_offset());
        let mut statements = vec![
            Statement::pure(Pure::NextStart, start, &[]),
            Statement::effect(StatementKind::GiveUp),
            Statement::pure(Pure::LastEnd, end, &[]),
            Statement::pure(Pure::Lost, result, &[]),
        ];
        if let Some(action) = bnf.values.signatures[bnf.nonterminals[rule].rule].fallback {
            statements.push(Statement::new(
                StatementKind::Fallback(action),
                vec![result],
                vec![start, end, result],
            ));
        }
        let then = self.flow.blocks.push(Block {
            function: self.function,
            statements,
            exit: Exit::Return(result),
        });
        let otherwise = self.new_block();
        self.flow.blocks[block].exit = Exit::IsGivenUp { nonterminal, then, otherwise };
        otherwise
    }

    fn continue_at(&mut self, point: Point, continuation: Continuation) {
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

    fn add(&mut self, block: BlockId, kind: StatementKind) {
        self.flow.blocks[block].statements.push(Statement::effect(kind));
    }

    fn new_block(&mut self) -> BlockId {
        self.flow.new_block(self.function)
    }

    /// A block that starts a production.
    fn arm(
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
    fn choose(&mut self, mut point: Point, id: NtId, next: ContinuationId) {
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
    fn items(&mut self, mut point: Point, (id, p, first): Site, mut next: ContinuationId) {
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
    fn item(&mut self, point: &mut Point, site: Site, items: &[Item]) {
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
    fn arguments_in(&self, items: &[Item]) -> Option<EvalId> {
        let &Item::Value(ValueOp::Eval(id)) = items.last()? else { return None };
        matches!(self.plan.input.bnf.values.evals[id], Eval::Arguments { .. }).then_some(id)
    }

    fn shift(&mut self, point: &mut Point, site: Site, terminal: TerminalId) {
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

    /// Calls a rule, but for what is laid out in its place.
    fn rule(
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
    fn is_inside(&self, rule: NtId, mut continuation: ContinuationId) -> bool {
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
    fn leaves(&mut self, point: &mut Point, rule: NtId, next: ContinuationId) {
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

    fn call(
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
    fn row_argument(&mut self, level: NtId, block: BlockId) -> Option<Var> {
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

    fn go_on(&mut self, point: Point, next: ContinuationId) {
        if let Some(point) = self.join(point, None, next) {
            self.open.push((point, self.continuations[next]));
        }
    }

    /// Jumps to the join's block, and gives the point at its start if it is still to be filled.
    fn join(&mut self, point: Point, helper: Option<NtId>, next: ContinuationId) -> Option<Point> {
        let new = self.flow.blocks.next_id();
        let join = self.joins.entry(Join { helper, next, scope: point.scope.clone() });
        let block = *join.or_insert_with(|| self.flow.new_block(self.function));
        self.flow.blocks[point.block].exit = Exit::Goto(block);
        (block == new).then_some(Point { block, scope: point.scope, known: None })
    }
}

/// Where recovery or `max_chain` watches the code, all of it has a span. Few need that.
fn drop_unused_span(plan: &Plan, output: Output, statement: &mut Statement) {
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
