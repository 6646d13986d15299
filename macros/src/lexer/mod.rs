//! Compiles the literals and patterns to deterministic automata: the ordinary one, and one more for
//! each way in which the place in the grammar changes what the lexer finds (see `modes`).

mod alphabet;
mod assign;
mod checks;
mod copies;
mod dfa;
mod fragments;
mod gaps;
mod keywords;
mod limit;
mod lookahead;
mod matcher;
mod mode_builder;
mod modes;
mod nfa;
mod overlaps;
mod plan;
mod regex;
#[cfg(test)]
mod tests;
mod variant;

pub use alphabet::Alphabet;
use alphabet::{ClassId, Classes};
pub use assign::{Productions, assign_modes};
pub use dfa::{Dfa, State, StateId};
pub use gaps::Gap;
pub use matcher::{Matcher, MatcherId};
use matcher::{Matchers, WHITESPACE};
pub use modes::{ModeId, Modes, VariantId};
use nfa::Nfa;
pub use plan::{Plan, Route};
use variant::Variant;

use crate::base::Id;
use crate::grammar::{ElementKind, Grammar, Symbol, Terminals};
use crate::syntax::{Lexing, Report};

/// It has no states if the tokens are `extern`, or if a pattern is in error.
#[derive(Default)]
pub struct Lexer {
    pub matchers: Matchers,
    pub alphabet: Alphabet,
    /// The ordinary automaton, which has no contextual terminal.
    pub dfa: Dfa,
    /// Set by [`assign_modes`].
    pub modes: Option<Modes>,
    nfa: Nfa,
}

impl Lexer {
    pub fn new(grammar: &Grammar, report: &mut Report) -> Self {
        Self::build(grammar, report).unwrap_or_default()
    }

    fn build(grammar: &Grammar, report: &mut Report) -> Option<Self> {
        if grammar.options.lexer.is_some() {
            return None;
        }
        let mut matchers = matcher::matchers(grammar, fragments::expand(grammar, report)?);
        let nfa = Nfa::new(&matchers, report)?;
        let alphabet = Alphabet::new(&nfa.sets);
        for id in matchers.ids() {
            matchers[id].first = nfa.first_classes(id, &alphabet);
        }
        confine_tight_spaces(grammar, &alphabet, &mut matchers);

        let mut automaton = |ids: &[MatcherId]| {
            let dfa = Dfa::new(&nfa, &alphabet, ids);
            dfa.map_err(|(culprit, limit)| checks::too_large(&matchers, culprit, limit, report))
                .ok()
        };
        let dfa = automaton(&Variant::default().matchers(&matchers))?;
        let contextual: Vec<_> =
            matchers.ids().filter(|&id| matchers[id].is_contextual()).collect();
        let contextual = automaton(&contextual)?;
        let lexer = Self { matchers, alphabet, dfa, modes: None, nfa };
        checks::check(&lexer, &contextual, grammar, report);
        Some(lexer)
    }

    /// For each class, whether the variant needs states of its own for text that starts so.
    fn own_classes(&self, variant: &Variant) -> Vec<bool> {
        let mut blanks = Classes::default();
        for (class, &state) in self.dfa.states[StateId::START].next.iter().enumerate() {
            if self.dfa.winner(state).is_some_and(|id| self.matchers[id].separates_tokens()) {
                blanks.insert(ClassId::new(class));
            }
        }
        let mut own = variant.own_classes(&self.matchers, &blanks);
        // Generated code chooses by the first byte, which does not tell these apart.
        let beyond_ascii = self.alphabet.beyond_ascii().into_iter().map(ClassId::new).collect();
        if own.intersects(&beyond_ascii) {
            own.add_all(&beyond_ascii);
        }
        (0..self.alphabet.len).map(|class| own.contains(ClassId::new(class))).collect()
    }
}

/// A terminal such as `" "` that only tight rules use must not take the spaces of the other rules.
/// So it is contextual without being declared so.
fn confine_tight_spaces(grammar: &Grammar, alphabet: &Alphabet, matchers: &mut Matchers) {
    if grammar.rules.iter().all(|rule| rule.attributes.skip_none.is_none()) {
        return;
    }
    let mut in_tight_rules = Terminals::default();
    let mut in_loose_rules = Terminals::default();
    for (_, rule, alternative) in grammar.alternatives() {
        let is_tight = grammar.rules[rule].attributes.skip_none.is_some();
        let used = if is_tight { &mut in_tight_rules } else { &mut in_loose_rules };
        alternative.walk(&mut |element| {
            if let ElementKind::Symbol(Symbol::Terminal(terminal), _) = element.kind {
                used.insert(terminal);
            }
        });
    }
    let whitespace: Classes = WHITESPACE.iter().map(|&c| ClassId::new(alphabet.class(c))).collect();
    let mut skipped = Classes::default();
    for matcher in matchers.iter().filter(|matcher| matcher.separates_tokens()) {
        skipped.add_all(&matcher.first.intersection(&whitespace));
    }
    let confined = in_tight_rules.without(&in_loose_rules);
    for matcher in matchers.iter_mut().filter(|matcher| matcher.lexing == Lexing::Ordinary) {
        if matcher.terminal.is_some_and(|id| confined.contains(id))
            && matcher.first.intersects(&skipped)
        {
            matcher.lexing = Lexing::Contextual;
        }
    }
}
