//! Warns of a pattern that loses a text at a place where the winner cannot stand.
//!
//! With `KEY = "[a-z]+"`, `HEX = "[0-9a-f]+"` and `KEY "=" HEX`, the text `ff` is a `KEY`, so
//! `k = ff` is an error. Where both could stand, the order of the two would be all that mattered.

use super::copies::Copier;
use super::gaps::{self, Gap};
use super::{Lexer, MatcherId, StateId};
use crate::base::BitSet;
use crate::grammar::{Bnf, Grammar, Sets, TerminalId, Terminals};
use crate::syntax::{Lexing, Lint, Report};

struct Overlap {
    winner: TerminalId,
    loser: TerminalId,
    matcher: MatcherId,
    /// The first state in which both match.
    state: StateId,
}

pub fn warn_of_overlaps(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    lexer: &Lexer,
    report: &mut Report,
) {
    let overlaps = overlaps(grammar, lexer);
    if overlaps.is_empty() || report.has_errors() {
        return;
    }
    let involved: Terminals = overlaps.iter().flat_map(|it| [it.winner, it.loser]).collect();
    let starts = &gaps::loose_starts(bnf, sets);
    let copier = Copier { bnf, sets, starts, relevant: &|_, _| involved.clone() };
    let Ok(copies) = copier.copy(grammar.end(), &vec![Gap::Loose; bnf.entries.len()]) else {
        return;
    };
    let mut places: Vec<_> =
        copies.places().map(|next| next.terminals.loose.intersection(&involved)).collect();
    places.sort_unstable();
    places.dedup();

    let mut warned = BitSet::default();
    for Overlap { winner, loser, matcher, state } in overlaps {
        if places.iter().any(|place| place.contains(loser) && !place.contains(winner))
            && warned.insert(matcher)
            && let Some(loc) = lexer.matchers[matcher].loc
        {
            let text = lexer.dfa.shortest_text(state, &lexer.alphabet);
            let [winner, loser] = [winner, loser].map(|id| &grammar.terminals[id]);
            let message = format!(
                "the text {text:?} is always `{winner}`, even where only `{loser}` can stand\n\
                 help: to have `{loser}` there, write `contextual token {loser} = …`"
            );
            report.lint(Lint::OverlappingTokens, loc, message);
        }
    }
}

fn overlaps(grammar: &Grammar, lexer: &Lexer) -> Vec<Overlap> {
    let token = |id: MatcherId| {
        let matcher = &lexer.matchers[id];
        matcher.terminal.filter(|_| !matcher.is_literal() && matcher.lexing == Lexing::Ordinary)
    };
    let mut overlaps = Vec::new();
    let mut seen = std::collections::HashSet::new();
    for (state, data) in lexer.dfa.states.entries() {
        let [first, others @ ..] = &data.accepts[..] else { continue };
        let Some(winner) = token(*first).filter(|_| !others.is_empty()) else { continue };
        // Such a token is there to make its texts errors.
        if grammar.terminals[winner].to_string().starts_with('_') {
            continue;
        }
        for &matcher in others {
            if let Some(loser) = token(matcher)
                && seen.insert((winner, loser))
            {
                overlaps.push(Overlap { winner, loser, matcher, state });
            }
        }
    }
    overlaps
}
