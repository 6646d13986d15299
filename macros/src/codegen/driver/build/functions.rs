//! Starts the function of a rule, with its parameters.

use super::builder::{Builder, Continuation, Inlining, Point};
use crate::base::Id;
use crate::codegen::driver::flow::*;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::variables::Scope;
use crate::grammar::{NtId, SlotId, TypeId};

impl<'a> Builder<'a> {
    /// The loop of a level that shares its function with the other levels, and so takes a row.
    /// They do not share it if they are laid out in each other.
    pub(super) fn shared_loop(&self, level: NtId) -> Option<NtId> {
        let &id = self.plan.levels.loops.get(&level)?;
        // A script has no entry for a loop without a choice.
        let has_choice = self.plan.input.bnf.nonterminals[id].productions.len() > 1;
        (has_choice && self.inlining != Inlining::Rules).then_some(id)
    }

    /// The callers of a level pass its row, so as an entry it needs a function that does.
    pub(super) fn entry(&mut self, rule: NtId) -> FunctionId {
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
    pub(super) fn function_of(&mut self, level: NtId) -> FunctionId {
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

    pub(super) fn register(&mut self, ty: TypeId) -> Option<Var> {
        if self.output == Output::Script { None } else { self.variables.register(ty) }
    }

    pub(super) fn params_of(&self, rule: NtId) -> &'a [SlotId] {
        let bnf = self.plan.input.bnf;
        if self.output == Output::Script {
            &[]
        } else {
            &bnf.values.signatures[bnf.nonterminals[rule].rule].params
        }
    }

    /// The scope at the start of a rule, and its parameters.
    pub(super) fn first_scope(&mut self, id: FunctionId, rule: NtId) -> (Scope, Vec<Option<Var>>) {
        let mut scope = Scope::new(id);
        let mut params = Vec::new();
        for &slot in self.params_of(rule) {
            params.push(self.variables.begin(&mut scope, slot));
        }
        (scope, params)
    }

    pub(super) fn begin(&mut self, id: FunctionId) {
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
    pub(super) fn unless_given_up(&mut self, block: BlockId, rule: NtId) -> BlockId {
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
}
