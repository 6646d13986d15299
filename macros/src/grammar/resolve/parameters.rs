//! Notes which alternatives may change a parameter of their rule.

use crate::grammar::{ChangedParameter, Element, Grammar};
use crate::syntax::Sources;

pub fn changes(grammar: &Grammar, sources: &mut Sources) -> Vec<ChangedParameter> {
    let mut found = Vec::new();
    for (_, rule, alternative) in grammar.alternatives() {
        for (index, param) in grammar.rules[rule].params.iter().enumerate() {
            let mut code = Element::code_in(&alternative.elements);
            code.extend(&alternative.action);
            if let Some(code) = code.iter().find(|code| param.may_be_changed_by(code, sources)) {
                let undo = param.undo(sources);
                found.push(ChangedParameter {
                    rule,
                    index,
                    alternative: alternative.loc,
                    by: code.loc,
                    undo,
                });
            }
        }
    }
    found
}
