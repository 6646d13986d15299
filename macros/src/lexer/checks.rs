//! The mistakes in tokens that show in their automaton.

use super::dfa::Limit;
use super::regex::meant_literally;
use super::{Lexer, Matcher, MatcherId, StateId, WHITESPACE};
use crate::base::{BitSet, Id, IdVec, join_words};
use crate::grammar::Grammar;
use crate::syntax::{Case, Report};

pub fn check(lexer: &Lexer, grammar: &Grammar, report: &mut Report) {
    let states = &lexer.dfa.states;
    let empty = &states[StateId::START].accepts;
    let mut winners = BitSet::default();
    let mut ends = IdVec::filled(Vec::new(), lexer.matchers.len());
    for (id, state) in states.entries() {
        // One that matches the empty string has an error of its own, and causes no others.
        if let Some(&winner) = state.accepts.iter().find(|matcher| !empty.contains(matcher)) {
            winners.insert(winner);
        }
        state.accepts.iter().for_each(|&matcher| ends[matcher].push(id));
    }
    let skips_whitespace = lexer.matchers.last().is_some_and(|last| last.loc.is_none());
    let checks = Checks { lexer, grammar };
    for (id, matcher) in lexer.matchers.entries() {
        let Some(loc) = matcher.loc else { continue };
        let name = checks.name(id, "this");
        let pattern = || grammar.patterns.iter().find(|pattern| pattern.loc == loc);
        let literally = || meant_literally(&pattern()?.regex);
        if empty.contains(&id) {
            let help = if matcher.terminal.is_some() {
                "make it take at least one character, as with `+` for `*`; a rule can make it optional"
            } else {
                "make it take at least one character, as with `+` for `*`"
            };
            let help = literally().unwrap_or(help.to_owned());
            report.error(loc, format!("{name} matches the empty string\nhelp: {help}"));
        } else if ends[id].is_empty() {
            report.error(loc, format!("{name} matches no text at all"));
        } else if !winners.contains(id) {
            let message = checks.never_wins(id, &ends[id]);
            match matcher.terminal {
                Some(_) => report.error(loc, message),
                None => report.warning(loc, message),
            }
        } else if skips_whitespace && let Some(message) = checks.starts_with_whitespace(id) {
            let more = literally().map(|help| format!("\nhelp: {help}"));
            report.error(loc, message + &more.unwrap_or_default());
        } else if let Some(message) = checks.takes_a_spelling(id, &ends[id]) {
            report.warning(loc, message);
        }
    }
}

struct Checks<'a> {
    lexer: &'a Lexer,
    grammar: &'a Grammar,
}

impl Checks<'_> {
    fn name(&self, id: MatcherId, article: &str) -> String {
        let matcher = &self.lexer.matchers[id];
        match matcher.terminal.map(|terminal| &self.grammar.terminals[terminal]) {
            Some(literal) if matcher.is_literal() => format!("the literal {literal}"),
            Some(token) => format!("the token `{token}`"),
            None => format!("{article} `skip` pattern"),
        }
    }

    fn never_wins(&self, id: MatcherId, ends: &[StateId]) -> String {
        let rivals: BitSet<_> = ends.iter().filter_map(|&end| self.lexer.dfa.winner(end)).collect();
        let mut names: Vec<_> =
            rivals.iter().take(4).map(|rival| self.name(rival, "an earlier")).collect();
        if rivals.len() > 4 {
            names[3] = "others".into();
        }
        let help = if rivals.iter().all(|rival| self.lexer.matchers[rival].is_literal()) {
            "a literal wins a tie, so use one spelling throughout the grammar"
        } else {
            "the earlier pattern wins a tie, so declare this one first"
        };
        format!(
            "{} can never win: all that it matches, such as {:?}, goes to {}\nhelp: {help}",
            self.name(id, "this"),
            self.shortest_text(ends[0]),
            join_words(&names, "or"),
        )
    }

    /// Of `"in"` and `"in"i`, the second would match every spelling but the usual one.
    fn takes_a_spelling(&self, id: MatcherId, ends: &[StateId]) -> Option<String> {
        let matchers = &self.lexer.matchers;
        let text = &matchers[id].literal().filter(|literal| literal.case == Case::Exact)?.text;
        let rivals = &self.lexer.dfa.states[ends[0]].accepts;
        let &rival = rivals.iter().find(|&&rival| rival != id && matchers[rival].is_literal())?;
        Some(format!(
            "the text {text:?} is always this literal, and never {}\n\
             help: write it in one way throughout the grammar, with or without the `i`",
            self.name(rival, "this")
        ))
    }

    /// States are numbered breadth first, so the first that leads to one is on a shortest path.
    fn shortest_text(&self, mut state: StateId) -> String {
        let mut text = Vec::new();
        let states = &self.lexer.dfa.states;
        while state != StateId::START && text.len() < 40 {
            let edge =
                |from: StateId| Some((from, states[from].next.iter().position(|&to| to == state)?));
            let Some((from, class)) = states.ids().find_map(edge) else { break };
            text.push(self.lexer.alphabet.example(class));
            state = from;
        }
        text.extend((state != StateId::START).then_some('…'));
        text.into_iter().rev().collect()
    }

    fn starts_with_whitespace(&self, id: MatcherId) -> Option<String> {
        let states = &self.lexer.dfa.states;
        let after = |c| &states[states[StateId::START].next[self.lexer.alphabet.class(c)]];
        let starts = |c: &char| after(*c).accepts.contains(&id) || after(*c).alive.contains(&id);
        let first = WHITESPACE.into_iter().find(starts)?;
        let others: String = WHITESPACE[..4].iter().filter(|c| !starts(c)).collect();
        let help = if others.is_empty() {
            "exclude whitespace from its first character, or write `skip none;`".into()
        } else {
            format!(
                "say what to skip, as in `skip r\"[{}]+\";`, or write `skip none;`",
                others.escape_default()
            )
        };
        let name = self.name(id, "this");
        Some(format!(
            "{name} can start with {first:?}, but whitespace is skipped by default\nhelp: {help}"
        ))
    }
}

pub fn too_large(matchers: &[Matcher], culprit: MatcherId, limit: Limit, report: &mut Report) {
    if let Some(loc) = matchers[..=culprit.index()].iter().rev().find_map(|matcher| matcher.loc) {
        report.error(loc, too_large_message(limit));
    }
}

pub fn too_large_message(limit: Limit) -> String {
    let need = match limit {
        Limit::Parts(n) => format!("has more than {n} parts once its repetitions are written out"),
        Limit::States(n) => format!("takes the lexer past its limit of {n} states"),
        Limit::Cells(n) => format!("takes the lexer's table past its limit of {n} cells"),
        Limit::Steps(n) => format!("takes the lexer's construction past its limit of {n} steps"),
    };
    format!(
        "this token {need}\nhelp: avoid large counts such as `{{500}}`, and counts after a repetition \
         of the same characters, as in `.*a.{{20}}`; an action or a scanner function can check a length"
    )
}
