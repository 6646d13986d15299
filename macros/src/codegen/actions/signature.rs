//! What the function of an action, or of some arguments, takes and gives.
//!
//! ```text
//! S -> n:Name T(n.len()) => f(n);       to the argument, `n` is returned: the action needs it too
//!                                       to the action, it is moved
//! ```

use std::collections::HashSet;

use crate::base::BitSet;
use crate::codegen::types::Types;
use crate::grammar::{Eval, EvalId, Reads, SlotId, TerminalId, Values};
use crate::syntax::Exits;

/// What the drivers need, all together.
#[derive(Default)]
pub struct Usage {
    pub evals: BitSet<EvalId>,
    /// The bindings, by their index, that something needs again after the code that reads them.
    pub outliving: HashSet<(EvalId, usize)>,
    /// The arguments that make their call themselves.
    pub lenders: BitSet<EvalId>,
    /// The terminals whose value is worked out by the user's code or type.
    pub terminals: BitSet<TerminalId>,
}

/// How a binding gets to the code that reads it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Moved,
    /// The function takes it out of an `Option`, and puts it back.
    Returned,
    /// It is only forwarded, so the function never sees it.
    Withheld,
}

pub struct Signature {
    /// One for each binding that the code reads.
    pub passing: Vec<Passing>,
    /// For each argument, the index of the binding that the driver hands over as it is. That is for
    /// a borrowed parameter that is just passed on, outside a lender. Empty for an action.
    pub forwarded: Vec<Option<usize>>,
    pub takes_span: bool,
    pub takes_context: bool,
    pub takes_reports: bool,
    pub is_fallible: bool,
    /// Whether it gives references that borrow from those that it takes.
    pub passes_borrows: bool,
}

impl Signature {
    pub fn new(values: &Values, types: &Types, usage: &Usage, id: EvalId) -> Self {
        let eval = &values.evals[id];
        let bindings = reads(eval).map_or(&[][..], |reads| &reads.bindings);
        let name = |slot: SlotId| values.slots[slot].name.as_str();
        let mut computed = eval.pieces();
        let mut forwarded = Vec::new();
        let mut passes_borrows = false;
        if let Eval::Arguments { arguments, .. } = eval {
            for (param, code) in arguments {
                let ty = values.slots[*param].ty;
                let is_lent = types.is_lent(ty) && !usage.lenders.contains(id);
                let is_same =
                    |&slot: &SlotId| code.is_just(name(slot)) && values.slots[slot].ty == ty;
                let source = bindings.iter().position(is_same).filter(|_| is_lent);
                computed.retain(|piece| source.is_none() || piece.id != code.id);
                passes_borrows |= is_lent && source.is_none();
                forwarded.push(source);
            }
        }
        let mentions = |name: &str| computed.iter().any(|code| code.mention(name).is_some());
        let is_free =
            |word: &str| mentions(word) && bindings.iter().all(|&slot| name(slot) != word);
        let passing = |(index, &slot): (usize, &SlotId)| {
            if !mentions(name(slot)) {
                Passing::Withheld
            } else if usage.outliving.contains(&(id, index)) || forwarded.contains(&Some(index)) {
                Passing::Returned
            } else {
                Passing::Moved
            }
        };
        Self {
            passing: bindings.iter().enumerate().map(passing).collect(),
            takes_span: is_free("span"),
            takes_context: types.context.as_ref().is_some_and(|context| is_free(&context.name)),
            takes_reports: types.reports.as_ref().is_some_and(|name| is_free(name)),
            is_fallible: computed.iter().any(|code| code.exits == Exits::Maybe),
            passes_borrows,
            forwarded,
        }
    }

    /// Whether there is anything for a function to do.
    pub fn computes(&self) -> bool {
        self.forwarded.is_empty() || self.forwarded.contains(&None)
    }
}

pub fn reads(eval: &Eval) -> Option<&Reads> {
    match eval {
        Eval::Action { reads, .. } | Eval::Arguments { reads, .. } => Some(reads),
        Eval::Tuple { .. } | Eval::Ascribe { .. } | Eval::Fallback { .. } => None,
    }
}
