//! Makes the control-flow graph of each rule, with its helpers laid out inside it.

use std::collections::HashMap;

use super::flow::*;
use super::rows::{Key, numbers};
use super::variables::{Scope, Variables};
use super::{Output, Plan, Rows};
use crate::base::{Id, id};
use crate::grammar::{Item, NtId, Role, TerminalId, Terminals};
use crate::table::Site;

id! {
    /// What remains to do in a rule once a helper is done.
    RestId
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Rest {
    Return,
    Items(Site, RestId),
    Leave(RestId),
}

/// A place in the code that is being written.
#[derive(Clone)]
struct Point {
    block: BlockId,
    scope: Scope,
    /// What a choice has shown the lookahead to be.
    known: Option<Terminals>,
}

pub struct Builder<'a> {
    plan: &'a Plan<'a>,
    output: Output,
    rows: &'a mut Rows,
    flow: Flow,
    variables: Variables<'a>,
    function_ids: HashMap<NtId, FunctionId>,
    function: FunctionId,
    rests: crate::base::Interner<RestId, Rest>,
    /// Where paths meet: at a helper's start, or without one at the start of a rest.
    joins: HashMap<(Option<NtId>, RestId, Scope), BlockId>,
    open: Vec<(Point, Rest)>,
}

/// Builds the rules that `entries` reach, and gives the function of each entry.
pub fn build<'a>(
    plan: &'a Plan<'a>,
    output: Output,
    entries: &[NtId],
    rows: &'a mut Rows,
) -> (Flow, Vec<FunctionId>) {
    let mut builder = Builder {
        plan,
        output,
        rows,
        flow: Flow::default(),
        variables: Variables::new(&plan.input.bnf.values),
        function_ids: HashMap::new(),
        function: FunctionId::new(0),
        rests: Default::default(),
        joins: HashMap::new(),
        open: Vec::new(),
    };
    let entries = entries.iter().map(|&entry| builder.entry(entry)).collect();
    let mut next = 0;
    while next < builder.flow.functions.len() {
        builder.body(FunctionId::new(next));
        next += 1;
    }
    let (vars, registers) = builder.variables.finish();
    (Flow { vars, registers, ..builder.flow }, entries)
}

impl Builder<'_> {
    /// The callers of a level pass its row, so as an entry it needs a function that does.
    fn entry(&mut self, rule: NtId) -> FunctionId {
        let callee = self.function_of(rule);
        if !self.plan.levels.loops.contains_key(&rule) {
            return callee;
        }
        let (entry, next, result) =
            (self.flow.new_block(), self.flow.new_block(), self.flow.functions[callee].result);
        let arguments = Vec::from_iter(self.row_argument(rule, entry));
        self.flow.blocks[entry].exit =
            Exit::Call(Call { callee, rule, arguments, next, recursion: Recursion::Bounded });
        self.flow.blocks[next].exit = Exit::Return { result, resumes: Vec::new() };
        self.flow.functions.push(Function { rule, entry, params: Vec::new(), result })
    }

    fn function_of(&mut self, rule: NtId) -> FunctionId {
        let rule = self.plan.levels.shared[rule];
        *self.function_ids.entry(rule).or_insert_with(|| {
            let (bnf, id) = (self.plan.input.bnf, self.flow.functions.next_id());
            let signature = &bnf.values.signatures[bnf.nonterminals[rule].rule];
            let mut scope = Scope::new(id);
            let mut params: Vec<_> = signature
                .params
                .iter()
                .map(|&slot| self.variables.begin(&mut scope, slot))
                .collect();
            params.extend(
                self.plan.levels.loops.get(&rule).map(|_| Some(self.variables.fresh_offset())),
            );
            let (entry, result) =
                (self.flow.new_block(), self.variables.register(signature.result));
            self.flow.functions.push(Function { rule, entry, params, result })
        })
    }

    fn body(&mut self, id: FunctionId) {
        let Function { rule, entry, .. } = self.flow.functions[id];
        if self.function_ids.get(&rule) != Some(&id) {
            return;
        }
        self.function = id;
        let bnf = self.plan.input.bnf;
        let mut scope = Scope::new(id);
        for &slot in &bnf.values.signatures[bnf.nonterminals[rule].rule].params {
            self.variables.begin(&mut scope, slot);
        }
        let rest = self.rests.intern(Rest::Return);
        self.choose(Point { block: entry, scope, known: None }, rule, rest);
        while let Some((point, rest)) = self.open.pop() {
            match rest {
                Rest::Items(site, rest) => self.items(point, site, rest),
                Rest::Leave(rest) => {
                    self.flow.blocks[point.block].steps.push(Step::effect(StepKind::Leave));
                    self.go_on(point, rest);
                }
                Rest::Return => {
                    let result = self.flow.functions[id].result;
                    self.flow.blocks[point.block].exit =
                        Exit::Return { result, resumes: Vec::new() };
                }
            }
        }
    }

    fn choose(&mut self, mut point: Point, id: NtId, rest: RestId) {
        let (input, function) = (self.plan.input, &self.flow.functions[self.function]);
        let row = match (self.plan.levels.loops.get(&function.rule), function.params.last()) {
            (Some(&shared), Some(&Some(row))) if shared == id => Row::At(row),
            _ => Row::Own,
        };
        let (productions, cells) = (&input.bnf.nonterminals[id].productions, &input.table.rows[id]);
        let scope = point.scope.clone();
        let arm = |this: &mut Self, p: usize, known: Option<Terminals>| {
            let block = this.flow.new_block();
            this.open.push((
                Point { block, scope: scope.clone(), known },
                Rest::Items((id, p, 0), rest),
            ));
            block
        };
        for (p, guard) in
            productions.iter().enumerate().filter_map(|(p, it)| Some((p, it.guard.as_ref()?)))
        {
            let positions = [&cells[p..=p], &guard.positions[1..]].concat();
            let (then, otherwise) = (arm(self, p, Some(cells[p].clone())), self.flow.new_block());
            self.flow.blocks[point.block].exit = Exit::Guard { positions, then, otherwise };
            point.block = otherwise;
        }
        let (default, refused) = self.plan.default_of(id);
        let others = (0..productions.len())
            .filter(|&p| productions[p].guard.is_none() && Some(p) != default);
        let mut arms: Vec<_> =
            others.map(|p| (cells[p].clone(), arm(self, p, Some(cells[p].clone())))).collect();
        if !refused.is_empty() || matches!(row, Row::At(_)) {
            arms.push((refused, self.flow.new_block()));
        }
        let known = point.known.filter(|_| arms.is_empty());
        let otherwise = match default {
            Some(p) => arm(self, p, known),
            None => self.flow.new_block(),
        };
        self.flow.blocks[point.block].exit = if arms.is_empty() {
            Exit::Goto(otherwise)
        } else {
            Exit::Choose { row, arms, otherwise }
        };
    }

    fn items(&mut self, mut point: Point, (id, p, first): Site, mut rest: RestId) {
        let bnf = self.plan.input.bnf;
        let items = &bnf.nonterminals[id].productions[p].items;
        for (i, &item) in items.iter().enumerate().skip(first) {
            let Item::Call(callee, _) = item else {
                let tree =
                    self.plan.trees.step(&items[..=i]).filter(|_| self.output == Output::Tree);
                self.flow.blocks[point.block]
                    .steps
                    .extend(tree.map(StepKind::Tree).map(Step::effect));
                self.step(&mut point, item);
                continue;
            };
            let site = (self.plan.levels.shared[id], p, i);
            if i + 1 < items.len() {
                rest = self.rests.intern(Rest::Items((id, p, i + 1), rest));
            }
            if self.plan.counts(site) {
                self.flow.blocks[point.block].steps.push(Step::effect(StepKind::Enter));
                rest = self.rests.intern(Rest::Leave(rest));
            }
            return match bnf.nonterminals[callee].role {
                Role::Rule => self.call(point, callee, site, rest),
                _ => {
                    if let Some(point) = self.join(point, Some(callee), rest) {
                        self.choose(point, callee, rest);
                    }
                }
            };
        }
        self.go_on(point, rest);
    }

    fn step(&mut self, point: &mut Point, item: Item) {
        let steps = &mut self.flow.blocks[point.block].steps;
        if let Item::Terminal(terminal, _) = item {
            let value = self.variables.register(self.plan.input.bnf.values.terminals[terminal]);
            return shift(
                terminal,
                self.plan.input.grammar.matching(terminal),
                point.known.take(),
                value,
                steps,
            );
        }
        self.variables.step(&mut point.scope, item, steps);
    }

    fn call(&mut self, point: Point, rule: NtId, site: Site, rest: RestId) {
        let (bnf, callee) = (self.plan.input.bnf, self.function_of(rule));
        let params = &bnf.values.signatures[bnf.nonterminals[rule].rule].params;
        let mut arguments: Vec<_> =
            params.iter().map(|&slot| self.variables.newest(&point.scope, slot)).collect();
        arguments.extend(self.row_argument(rule, point.block));
        let next = self.flow.new_block();
        let recursion = if self.plan.nesting.unbounded.contains(&site) {
            Recursion::Unbounded
        } else {
            Recursion::Bounded
        };
        self.flow.blocks[point.block].exit =
            Exit::Call(Call { callee, rule, arguments, next, recursion });
        self.go_on(Point { block: next, known: None, ..point }, rest);
    }

    fn row_argument(&mut self, level: NtId, block: BlockId) -> Option<Option<Var>> {
        let arms = Vec::from_iter(self.plan.level_row(level)?.iter().map(numbers));
        let row = Some(self.variables.fresh_offset());
        self.flow.blocks[block].steps.push(Step::pure(
            Pure::Number(self.rows.offset(Key::Kind, &arms)),
            row,
            &[],
        ));
        Some(row)
    }

    fn go_on(&mut self, point: Point, rest: RestId) {
        if let Some(point) = self.join(point, None, rest) {
            self.open.push((point, self.rests[rest]));
        }
    }

    /// Jumps to the code for this, and gives the place for it if it is still to be written.
    fn join(&mut self, point: Point, helper: Option<NtId>, rest: RestId) -> Option<Point> {
        let new = self.flow.blocks.next_id();
        let block = *self
            .joins
            .entry((helper, rest, point.scope.clone()))
            .or_insert_with(|| self.flow.new_block());
        self.flow.blocks[point.block].exit = Exit::Goto(block);
        (block == new).then_some(Point { block, scope: point.scope, known: None })
    }
}

fn shift(
    terminal: TerminalId,
    mut kinds: Terminals,
    known: Option<Terminals>,
    value: Option<Var>,
    steps: &mut Vec<Step>,
) {
    match known {
        Some(known) if known.is_subset(&kinds) && !known.is_empty() => kinds = known,
        _ => steps.push(Step::effect(StepKind::Expect(kinds.clone()))),
    }
    steps.push(Step::new(StepKind::Shift { terminal, kinds }, vec![value], Vec::new()));
}
