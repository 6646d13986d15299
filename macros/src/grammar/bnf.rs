//! The grammar as plain productions.
//!
//! Between its symbols a production holds the steps that build the tree and the value. A rewrite
//! moves those steps along with the symbols, so results follow the grammar as it was written.

use super::{AltId, RuleId, TerminalId, Terminals, TypeId, ValueOp, Values};
use crate::base::{IdVec, id};
use crate::syntax::Loc;

id! {
    /// A nonterminal. Until a rewrite, the first ones have the numbers of the user's rules.
    NtId
}

#[derive(Clone, Debug, Default)]
pub struct Bnf {
    pub nonterminals: IdVec<NtId, Nonterminal>,
    /// One for each of the grammar's entries.
    pub entries: Vec<NtId>,
    pub values: Values,
    /// Each call of a rule that is marked `#[greedy]`, and its attribute.
    pub greedy_calls: Vec<(Loc, Loc)>,
    /// The choices that `#[rewrite]` gave up on. They stay as they were, with their conflicts.
    pub unfactored: Vec<Unfactored>,
}

#[derive(Clone, Debug)]
pub struct Unfactored {
    /// The innermost origin of each production.
    pub origins: Vec<Origin>,
    /// The limit that was passed, as a clause of a message.
    pub reason: String,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub role: Role,
    /// The user's rule that it is, or is a part of.
    pub rule: RuleId,
    /// A rule's name, a part's EBNF, or `<rest of E>`.
    pub name: String,
    /// A repetition has several parts. This tells them apart, as the EBNF of what each has left.
    pub remainder: Option<String>,
    /// The rule's name, or the element.
    pub loc: Loc,
    /// The `#[greedy]` that covers it.
    pub greedy: Option<Loc>,
    pub productions: Vec<Production>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A whole rule, or a precedence rule from one level on. It sees no variable of its caller but
    /// its parameters, makes one node, and leaves its value in the register.
    ///
    /// The other roles are helpers, which share their caller's variables and become part of its
    /// code. So a cycle of calls that passes through helpers alone must consist of last items.
    Rule,
    /// `( a | b )`.
    Group,
    /// `X?`, or the choice to start a list or go on after a trailing separator.
    Option,
    /// The choice to go round a repetition again.
    Loop,
    /// One round of a repetition. It has one production.
    Round,
    /// Made by a rewrite.
    Rest,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub items: Vec<Item>,
    pub guard: Option<Guard>,
    /// Terminals that never choose this production, though they may follow it.
    pub yields: Terminals,
    /// What the user wrote that it stands for, outermost first. Never empty.
    pub origins: Vec<Origin>,
}

/// A test of the input ahead. It holds if all its positions match, and so does any pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Guard {
    /// For each token ahead, the terminals that it may be. A token brings its soft keywords.
    ///
    /// Beside a pattern this is just its FIRST set, unless a rewrite has joined a row to it.
    pub positions: Vec<Terminals>,
    /// For a guard that is no fixed row of terminals, the helper that the input must start with.
    ///
    /// - Nothing calls it, so it is in [`Bnf::uses`] but not in [`Bnf::calls`]. It has a row of the
    ///   table, and no conflicts. It is not nullable, and reads a token before it is tested again.
    /// - It calls the grammar's own rules, with no arguments, and they may have guards. Whatever
    ///   matches it must skip every step, also those that factoring has copied into it.
    /// - Any terminal may follow it, yet that is in no FOLLOW set and no cell. So the guard holds
    ///   as soon as all that is left to match is nullable, with no look at the next token.
    pub pattern: Option<NtId>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin {
    pub rule: RuleId,
    /// An alternative, of the rule or of a group, or else the element that a helper stands for.
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    /// Matches a token, and leaves its value in the register. The place is the user's element.
    Terminal(TerminalId, Loc),
    Call(NtId, Loc),
    Tree(TreeOp),
    Value(ValueOp),
    /// Pushes a checkpoint, for steps that must wait for a later choice. It has the place in the
    /// input and in the tree, and takes the register's value if a type is given.
    Hold(Option<TypeId>),
    /// Goes back to a checkpoint, counted from 0 for the newest, and puts its value back in the
    /// register. Only steps may come between here and the next `Resume` or `Release`.
    Resume(usize),
    /// Returns to the present place, and drops this many checkpoints. The register stays.
    Release(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TreeOp {
    Open,
    Close(AltId),
    /// The innermost node will close as soon as the next one that opens has closed.
    CloseWithChild(AltId),
    /// The steps from here to `Forward` happen before the node that was closed last.
    Rewind,
    Forward,
}

impl Item {
    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Terminal(..) | Self::Call(..))
    }

    pub fn callee(self) -> Option<NtId> {
        if let Self::Call(callee, _) = self { Some(callee) } else { None }
    }
}

impl Nonterminal {
    pub fn has_guards(&self) -> bool {
        self.productions.iter().any(|production| production.guard.is_some())
    }
}

impl Production {
    pub fn new(items: Vec<Item>, origin: Origin) -> Self {
        Self { items, guard: None, yields: Terminals::default(), origins: vec![origin] }
    }

    /// The pattern of its guard.
    pub fn pattern(&self) -> Option<NtId> {
        self.guard.as_ref()?.pattern
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Item> {
        self.items.iter().copied().filter(|item| item.is_symbol())
    }
}

impl Bnf {
    /// The patterns of all the guards, each once.
    pub fn patterns(&self) -> Vec<NtId> {
        let productions = self.nonterminals.iter().flat_map(|owner| &owner.productions);
        let mut patterns: Vec<_> = productions.filter_map(Production::pattern).collect();
        patterns.sort_unstable();
        patterns.dedup();
        patterns
    }

    /// For each nonterminal, those that it calls, and the patterns of its guards.
    pub fn uses(&self) -> crate::base::graph::Graph<NtId> {
        let mut graph = self.calls();
        for (id, nonterminal) in self.nonterminals.entries() {
            graph[id].extend(nonterminal.productions.iter().filter_map(Production::pattern));
        }
        graph
    }

    /// The measure of a grammar in budgets: its symbols and steps, and one for each production.
    pub fn size(&self) -> usize {
        let productions = self.nonterminals.iter().flat_map(|owner| &owner.productions);
        productions.map(|production| production.items.len() + 1).sum()
    }

    /// For each nonterminal, those that it calls.
    pub fn calls(&self) -> crate::base::graph::Graph<NtId> {
        let callees = |nonterminal: &Nonterminal| {
            let items = nonterminal.productions.iter().flat_map(|production| &production.items);
            items.filter_map(|item| item.callee()).collect()
        };
        self.nonterminals.iter().map(callees).collect()
    }
}
