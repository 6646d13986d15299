//! Finds the calls whose arguments borrow from the caller.
//!
//! The caller's variables must stay in place during such a call, so it cannot be a jump.

use crate::base::BitSet;
use crate::grammar::{Element, ElementKind, Grammar, Symbol};
use crate::syntax::{Code, Loc};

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
