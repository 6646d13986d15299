//! Finds the literals that a pattern matches too. Without them the automaton finds matches of the
//! same lengths, so a look-up afterwards can take their place.

use super::{Lexer, MatcherId, StateId, regex};
use crate::syntax::Case;

/// The pattern that would win every spelling of the literal, if the literal were not there.
pub fn host(lexer: &Lexer, keyword: MatcherId) -> Option<MatcherId> {
    let literal = lexer.matchers[keyword].literal()?;
    if literal.case == Case::Ignore && !literal.text.is_ascii() {
        return None;
    }
    let mut states = vec![StateId::START];
    for c in literal.text.chars() {
        let mut next = Vec::new();
        for (first, last) in regex::spellings(c, literal) {
            for spelling in (first..=last).filter_map(char::from_u32) {
                let class = lexer.alphabet.class(spelling);
                next.extend(states.iter().map(|&state| lexer.dfa.states[state].next[class]));
            }
        }
        next.sort_unstable();
        next.dedup();
        states = next;
    }
    let host = *lexer.dfa.states[states[0]].accepts.get(1)?;
    let is_plain = !lexer.matchers[host].is_literal() && lexer.matchers[host].scanner.is_none();
    let agrees = |&state: &StateId| lexer.dfa.states[state].accepts.starts_with(&[keyword, host]);
    (is_plain && states.iter().all(agrees)).then_some(host)
}
