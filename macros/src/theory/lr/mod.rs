//! The SLR(1), LALR(1) and canonical LR(1) automata of a grammar.
//!
//! They are those of the plain productions: guards, precedence and soft keywords play no part.
//! `cores` builds the LR(0) automaton, and `states` adds each method's lookaheads to it.

mod cores;
mod states;

pub use cores::{Cores, Plain};
pub use states::{Clash, State};

use crate::base::{Budget, id};
use crate::grammar::{Bnf, Sets, TerminalId};

id!(StateId);

/// No automaton grows past this many states.
pub const STATE_LIMIT: usize = 10_000;

/// Whether the grammar is LR(1), and so unambiguous. Gives nothing once the budget, which
/// counts items visited, is spent.
pub fn is_lr1(bnf: &Bnf, sets: &Sets, end: TerminalId, mut budget: Budget) -> Option<bool> {
    let cores = Cores::new(bnf, sets, end, &mut budget)?;
    cores.is_lr1(cores.worst_clash(&cores.lalr()), &mut budget)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(rules: &str, budget: usize) -> Option<bool> {
        let (grammar, ..) = crate::testing::grammar(&format!("{rules:?}"));
        let bnf = crate::grammar::lower(&grammar);
        is_lr1(&bnf, &Sets::new(&bnf, grammar.end()), grammar.end(), Budget(budget))
    }

    #[test]
    fn the_verdict_needs_its_budget() {
        let not_lalr = "S -> A a | b A c | B c | b B a; A -> d; B -> d";
        assert_eq!(verdict(not_lalr, 1000), Some(true));
        assert_eq!(verdict(not_lalr, 10), None);
    }

    #[test]
    fn ambiguous_grammars_are_not_lr1() {
        for rules in ["E -> E + E | id", "S -> A | B; A -> a; B -> a", "S -> S | a"] {
            assert_eq!(verdict(rules, 1000), Some(false), "{rules}");
        }
    }
}
