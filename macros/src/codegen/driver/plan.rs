//! What holds for all of a grammar's drivers.

use proc_macro2::TokenStream;

use super::flow::*;
use super::trees::Trees;
use crate::base::BitSet;
use crate::codegen::lexer::Cursor;
use crate::codegen::{Input, types};
use crate::grammar::{Eval, NtId, Rule, RuleId, Terminals};
use crate::syntax::{Backend, Exits, MaxDepth};
use crate::table::{Levels, Nesting, Site, may_borrow};

/// So much of an action's text weighs as much as a step.
const BYTES_PER_STEP: usize = 40;

pub struct Plan<'a> {
    pub input: &'a Input<'a>,
    pub cursor: &'a Cursor<'a>,
    pub levels: Levels,
    pub nesting: Nesting,
    pub lifetimes: TokenStream,
    pub trees: Trees,
    pub fallible_actions: usize,
    borrowers: BitSet<RuleId>,
}

impl<'a> Plan<'a> {
    pub fn new(input: &'a Input<'a>, cursor: &'a Cursor<'a>) -> Self {
        let Input { grammar, bnf, sets, sources, .. } = *input;
        let may_fail =
            |eval: &&Eval| matches!(eval, Eval::Action { code, .. } if code.exits == Exits::Maybe);
        let levels = Levels::new(bnf);
        let nesting = Nesting::new(grammar, bnf, sets, &levels);
        Self {
            input,
            cursor,
            levels,
            nesting,
            lifetimes: types::lifetimes(grammar, sources),
            trees: Trees::of(bnf),
            fallible_actions: bnf.values.evals.iter().filter(may_fail).count(),
            borrowers: borrowers(input),
        }
    }

    pub fn counts(&self, site: Site) -> bool {
        let is_limited =
            self.input.grammar.options.max_depth != MaxDepth::Unlimited || self.recurs_natively();
        is_limited && self.nesting.counted.contains(&site)
    }

    /// The production to take without a look, since a wrong token fails before anything more is
    /// read, and the terminals that must not take it all the same.
    pub fn default_of(&self, id: NtId) -> (Option<usize>, Terminals) {
        let input = self.input;
        let productions = &input.bnf.nonterminals[id].productions;
        let plain: Vec<_> =
            (0..productions.len()).filter(|&p| productions[p].guard.is_none()).collect();
        let nullable =
            plain.iter().copied().find(|&p| input.sets.is_nullable(&productions[p].items));
        let default = nullable.or(plain.first().copied().filter(|_| plain.len() == 1));
        let mut refused = Terminals::default();
        for terminal in default.iter().flat_map(|&p| productions[p].yields.iter()) {
            refused.add_all(&input.grammar.matching(terminal));
        }
        (
            default,
            plain.iter().fold(refused, |refused, &p| refused.without(&input.table.rows[id][p])),
        )
    }

    /// A level's row, with the arms of the shared loop.
    pub fn level_row(&self, level: NtId) -> Option<Vec<Terminals>> {
        let (&id, table) = (self.levels.loops.get(&level)?, &self.input.table.rows);
        let mut arms = table[id][1..].to_vec();
        arms.resize(table[self.levels.shared[id]].len() - 1, Terminals::default());
        arms.push(self.default_of(id).1);
        Some(arms)
    }

    /// Roughly what a block costs to compile.
    pub fn weight(&self, block: &Block) -> usize {
        let of_step = |step: &Step| match step.kind {
            StepKind::Code(id) => match &self.input.bnf.values.evals[id] {
                Eval::Action { code, .. } => 2 + code.text.len() / BYTES_PER_STEP,
                Eval::Arguments { arguments, .. } => {
                    arguments.iter().map(|(_, code)| 2 + code.text.len() / BYTES_PER_STEP).sum()
                }
                _ => 1,
            },
            StepKind::Shift { .. } => 2,
            StepKind::Pure(Pure::Move) => 0,
            _ => 1,
        };
        let exit = usize::from(!matches!(block.exit, Exit::Goto(_) | Exit::Fail));
        block.steps.iter().map(of_step).sum::<usize>() + exit
    }

    /// Whether a parameter may borrow from the caller. A frame on the heap moves, so only a
    /// native caller can lend its variables.
    pub fn borrows(&self, rule: NtId) -> bool {
        self.borrowers.contains(self.input.bnf.nonterminals[rule].rule)
    }

    /// Whether recursion may use the native stack.
    pub fn recurs_natively(&self) -> bool {
        self.input.grammar.options.backend == Backend::RecursiveDescent
            || !self.borrowers.is_empty()
    }
}

fn borrowers(input: &Input) -> BitSet<RuleId> {
    let borrows = |rule: &Rule| rule.params.iter().any(|param| may_borrow(&param.ty));
    input.grammar.rules.entries().filter(|(_, rule)| borrows(rule)).map(|(id, _)| id).collect()
}
