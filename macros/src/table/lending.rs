//! Finds the calls whose arguments borrow from the caller.
//!
//! The caller's variables must stay in place during such a call, so it cannot be a jump.

use std::collections::HashSet;

use super::levels::{Levels, Site};
use crate::base::BitSet;
use crate::grammar::*;
use crate::syntax::{Code, Loc};

#[derive(Default)]
pub struct Lending {
    /// The rules with a parameter that may borrow.
    pub borrowers: BitSet<RuleId>,
    /// The arguments that are always followed by a native call of such a rule.
    pub lenders: BitSet<EvalId>,
}

impl Lending {
    /// `jumps` has the calls that cannot be native.
    pub fn new(grammar: &Grammar, bnf: &Bnf, levels: &Levels, jumps: &HashSet<Site>) -> Self {
        let mut lending = Self::default();
        for (id, rule) in grammar.rules.entries() {
            if rule.params.iter().any(|param| may_borrow(&param.ty)) {
                lending.borrowers.insert(id);
            }
        }
        let mut others = BitSet::default();
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for (p, Production { items, .. }) in nonterminal.productions.iter().enumerate() {
                for (i, &item) in items.iter().enumerate() {
                    let Item::Value(ValueOp::Eval(eval)) = item else { continue };
                    let Eval::Arguments { .. } = bnf.values.evals[eval] else { continue };
                    let callee = items.get(i + 1).and_then(|next| next.callee());
                    let borrows =
                        callee.map(|callee| &bnf.nonterminals[callee]).is_some_and(|callee| {
                            callee.role == Role::Rule && lending.borrowers.contains(callee.rule)
                        });
                    if borrows && !jumps.contains(&(levels.shared[id], p, i + 1)) {
                        lending.lenders.insert(eval);
                    } else {
                        others.insert(eval);
                    }
                }
            }
        }
        lending.lenders = lending.lenders.without(&others);
        lending
    }
}

/// Whether a parameter of this type can borrow anything but the input.
pub fn may_borrow(ty: &Code) -> bool {
    let text = ty.spelling();
    text.contains("'_") || text.replace("&'input", "").replace("&'static", "").contains('&')
}

/// The calls that make a new reference, or pass on a `&mut` that the caller needs again. One that
/// only hands a reference over is not among them, so a list can do that at any length.
pub fn lending_calls(grammar: &Grammar) -> BitSet<Loc> {
    let mut found = BitSet::default();
    for (_, rule, alternative) in grammar.alternatives() {
        // After its last operand, an operator goes on to look for another.
        let goes_on = grammar.rules[rule].attributes.precedence.is_some();
        // No action comes before an argument that it follows.
        let mut code = Element::code_in(&alternative.elements);
        code.extend(&alternative.action);
        alternative.walk(&mut |element| {
            let ElementKind::Symbol(Symbol::Rule(callee), arguments) = &element.kind else {
                return;
            };
            for (param, argument) in grammar.rules[*callee].params.iter().zip(arguments) {
                let later = code.iter().skip_while(|code| code.id != argument.id).skip(1);
                let mut names = later.flat_map(|code| &code.mentions);
                let is_needed = goes_on || names.any(|name| argument.mention(&name.text).is_some());
                let is_new = ["&", ".as_"].iter().any(|sign| argument.spelling().contains(sign));
                if may_borrow(&param.ty)
                    && (is_new || is_needed && param.ty.mention("mut").is_some())
                {
                    found.insert(element.loc);
                }
            }
        });
    }
    found
}
