//! What a fix is made of.

use std::rc::Rc;

use crate::grammar::{Element, Grammar, Level, Origin, RuleId, Symbol, Terminals};
use crate::syntax::{self, Loc};

#[derive(Debug)]
pub struct Fix {
    pub edit: Edit,
    /// The grammar with the edit made. Rules that the edit adds come last.
    pub grammar: Grammar,
    /// Rules that nothing uses any more, and that must go.
    pub unused: Vec<RuleId>,
}

/// What can be done about one conflict.
#[derive(Default)]
pub struct Suggestions {
    /// Up to two, the best first.
    pub fixes: Vec<Rc<Fix>>,
    pub first_step: Option<FirstStep>,
    /// The actions without which `#[rewrite]` would remove the conflict.
    pub actions_at_fault: Vec<Origin>,
}

/// A change that removes the conflict, but brings out another: a FIRST/FOLLOW conflict after a
/// rewrite, or a FIRST/FIRST conflict after a guard.
pub struct FirstStep {
    pub fix: Rc<Fix>,
    pub rule: RuleId,
    pub terminals: Terminals,
}

#[derive(Debug)]
pub enum Edit {
    /// `#[rewrite]` on these rules, or with none `#![rewrite]`.
    Rewrite(Vec<RuleId>),
    Greedy(RuleId),
    /// Both attributes, for a FIRST/FOLLOW conflict that the rewrite brings out.
    GreedyRewrite(RuleId),
    Precedence(RuleId, Vec<Level>),
    PrecedenceRewrite(RuleId, Vec<Level>),
    Guards(RuleId, Vec<(Loc, Guarded)>, Intent),
    /// Takes out the later copies of an alternative.
    RemoveCopies,
    Replace {
        rule: RuleId,
        old: Vec<Element>,
        new: Vec<Element>,
    },
    /// Puts a list with `%%` in place of a recursive one, and drops the alternative at `twin`.
    Separate {
        rule: RuleId,
        old: Vec<Element>,
        new: Vec<Element>,
        twin: Option<Loc>,
    },
    /// Gives the rule other alternatives, for the same language.
    Restructure(RuleId),
}

/// What a guard is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Intent {
    /// To tell choices apart.
    LookAhead,
    /// To settle an ambiguity.
    Prefer,
}

/// A guard, at the place of an alternative or of an operand.
#[derive(Debug)]
pub enum Guarded {
    Alternative(syntax::Guard<Symbol>),
    /// The group that takes the operand's place.
    Operand(Element),
}

impl Fix {
    pub fn is_greedy(&self) -> bool {
        match &self.edit {
            Edit::Replace { old, new, .. } => new[0].greedy.is_some() && old[0].greedy.is_none(),
            edit => matches!(edit, Edit::Greedy(_) | Edit::GreedyRewrite(_)),
        }
    }
}
