//! Chooses a production by the tokens ahead.

use crate::guards::{Matcher, Outcome};
use crate::lexer::Kinds;
use crate::tables::{GuardData, ProductionData, Tables};

/// The tokens from a choice on.
pub(crate) trait Ahead {
    /// The kinds of the first ones. There is at least one.
    fn kinds(&self) -> &[u16];

    /// Whether they start with a match of a pattern.
    fn test(&mut self, tables: &'static Tables, pattern: u32) -> Outcome;
}

/// Nothing is known of the tokens after these.
impl Ahead for &[u16] {
    #[inline]
    fn kinds(&self) -> &[u16] {
        self
    }

    fn test(&mut self, tables: &'static Tables, pattern: u32) -> Outcome {
        let mut tokens = Kinds(self);
        let first = tokens.bookmark(0);
        Matcher::default().test(tables, &mut tokens, pattern, first).outcome
    }
}

/// The production to take. `guess` decides a guard that holds as far as the tokens are known.
#[inline]
pub(crate) fn choose(
    tables: &'static Tables,
    id: u32,
    ahead: &mut impl Ahead,
    guess: &mut dyn FnMut() -> bool,
) -> Option<&'static ProductionData> {
    let nonterminal = tables.nonterminal(id);
    let kind = ahead.kinds()[0];
    if nonterminal.has_guards {
        for production in nonterminal.productions {
            if let Some(guard) = production.guard
                && tables.contains(production.cells, kind)
            {
                let outcome = test(tables, guard, ahead);
                if outcome == Outcome::Holds || outcome == Outcome::Undecided && guess() {
                    return Some(production);
                }
            }
        }
    }
    tables.unguarded(id, kind)
}

fn test(tables: &'static Tables, guard: &GuardData, ahead: &mut dyn Ahead) -> Outcome {
    let later = &ahead.kinds()[1..];
    if !guard.row.iter().zip(later).all(|(&set, &kind)| tables.contains(set, kind)) {
        return Outcome::Fails;
    }
    let row = if guard.row.len() <= later.len() { Outcome::Holds } else { Outcome::Undecided };
    match guard.pattern.map(|pattern| ahead.test(tables, pattern)) {
        None | Some(Outcome::Holds) => row,
        Some(outcome) => outcome,
    }
}
