//! What holds for all of a grammar's drivers.

use super::trees::Trees;
use crate::base::graph::{Components, Graph, reachable, reversed};
use crate::base::{BitSet, Id};
use crate::codegen::Input;
use crate::codegen::lexer::Cursor;
use crate::codegen::types::Types;
use crate::grammar::{Eval, EvalId, NtId, Role, Terminals};
use crate::syntax::{Backend, CodeId, MaxDepth};
use crate::table::{Lending, Levels, Nesting, Site, chain_links};

pub struct Plan<'a> {
    pub input: &'a Input<'a>,
    pub cursor: &'a Cursor<'a>,
    pub types: &'a Types<'a>,
    pub levels: Levels,
    pub nesting: Nesting,
    pub lending: Lending,
    pub trees: Trees,
    /// The nonterminals that lead to a rule that recurs.
    pub recursive: BitSet<NtId>,
    /// The rules that a right-recursive list calls.
    pub lists: BitSet<NtId>,
    /// The actions that count towards `max_chain`.
    chain_links: BitSet<CodeId>,
    /// The terminals that come from another, and those that they come from.
    pub derived: Terminals,
    has_prefixes: bool,
}

/// What a choice does with a token that none of its productions starts with.
pub struct Otherwise {
    /// The production to take all the same, since a wrong token fails before more is read.
    pub production: Option<usize>,
    /// The terminals that must not take it.
    pub refused: Terminals,
}

impl<'a> Plan<'a> {
    pub fn new(input: &'a Input<'a>, cursor: &'a Cursor<'a>, types: &'a Types<'a>) -> Self {
        let Input { grammar, bnf, sets, .. } = *input;
        let levels = Levels::new(bnf, &|site| cursor.mode_after(site).map(Id::index));
        let nesting = Nesting::new(grammar, bnf, sets, &levels);
        let lending = Lending::new(grammar, bnf, &levels, &nesting.unbounded);
        let mut lists = BitSet::default();
        for &(id, production, item) in &nesting.unbounded {
            let item = bnf.nonterminals[id].productions[production].items[item];
            if let Some(callee) = item.callee() {
                lists.insert(callee);
            }
        }
        let recursive = recursive(input, &bnf.calls());
        let trees = Trees::of(bnf);
        let chain_links = chain_links(grammar, input.written, input.written_sets);
        let mut derived = Terminals::default();
        for (id, terminal) in grammar.terminals.entries() {
            if let Some(origin) = &terminal.origin {
                derived.insert(id);
                derived.insert(origin.base);
            }
        }
        let has_prefixes = grammar.rules.iter().any(|rule| rule.attributes.prefix.is_some());
        Self {
            input,
            cursor,
            types,
            levels,
            nesting,
            lending,
            trees,
            recursive,
            lists,
            chain_links,
            derived,
            has_prefixes,
        }
    }

    pub fn backend(&self) -> Backend {
        self.input.grammar.options.backend
    }

    /// Whether the call is a level of nesting that the driver has to count.
    pub fn counts(&self, site: Site) -> bool {
        let has_limit = self.input.grammar.options.max_depth != MaxDepth::Unlimited;
        (has_limit || self.recurs_natively()) && self.nesting.counted.contains(&site)
    }

    /// Whether the step is an action that counts towards `max_chain`.
    pub fn is_chain_link(&self, id: EvalId) -> bool {
        matches!(&self.input.bnf.values.evals[id], Eval::Action { code, .. } if self.chain_links.contains(code.id))
    }

    /// Whether the parse of a prefix can end at this choice.
    pub fn may_end_prefix(&self, id: NtId) -> bool {
        self.has_prefixes && self.input.sets.nullable.contains(id)
    }

    pub fn otherwise(&self, id: NtId) -> Otherwise {
        let Input { grammar, bnf, sets, table, .. } = *self.input;
        let productions = &bnf.nonterminals[id].productions;
        let mut unguarded: Vec<_> = (0..productions.len()).collect();
        unguarded.retain(|&p| productions[p].guard.is_none());
        let production = match unguarded[..] {
            [only] => Some(only),
            _ => unguarded.iter().copied().find(|&p| sets.is_nullable(&productions[p].items)),
        };
        let mut refused = Terminals::default();
        for terminal in production.iter().flat_map(|&p| productions[p].yields.iter()) {
            refused.add_all(&grammar.matching(terminal));
        }
        for p in unguarded {
            refused = refused.without(&table.rows[id][p]);
        }
        Otherwise { production, refused }
    }

    /// A level's row, with the arms of the loop that it shares with the other levels.
    ///
    /// The operators that bind too loosely for the level get empty arms. The production that ends
    /// the loop is the default, so it gets none, and the last arm has the terminals it refuses.
    pub fn level_row(&self, level: NtId) -> Option<Vec<Terminals>> {
        let &id = self.levels.loops.get(&level)?;
        let rows = &self.input.table.rows;
        let mut arms = rows[id][1..].to_vec();
        arms.resize(rows[self.levels.shared[id]].len() - 1, Terminals::default());
        arms.push(self.otherwise(id).refused);
        Some(arms)
    }

    /// Whether a parameter may borrow from the caller. A value on the heap's stack moves, so only
    /// a native caller can lend its variables.
    pub fn borrows(&self, rule: NtId) -> bool {
        self.lending.borrowers.contains(self.input.bnf.nonterminals[rule].rule)
    }

    /// Whether recursion may use the native stack.
    pub fn recurs_natively(&self) -> bool {
        self.backend() == Backend::RecursiveDescent || !self.lending.borrowers.is_empty()
    }
}

fn recursive(input: &Input, calls: &Graph<NtId>) -> BitSet<NtId> {
    let mut rules = Vec::new();
    for members in Components::new(calls).cyclic(calls) {
        rules.extend(members.iter().find(|&&id| input.bnf.nonterminals[id].role == Role::Rule));
    }
    reachable(&reversed(calls), rules)
}
