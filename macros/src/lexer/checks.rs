//! The mistakes in tokens that show in their automaton.

use super::alphabet::ClassId;
use super::dfa::Dfa;
use super::limit::Limit;
use super::regex::meant_literally;
use super::{Lexer, Matcher, MatcherId, StateId, WHITESPACE};
use crate::base::{BitSet, Id, IdVec, join_words};
use crate::grammar::Grammar;
use crate::syntax::{Case, Lexing, Lint, Report};

/// `contextual` is the automaton of the contextual terminals alone.
pub fn check(lexer: &Lexer, contextual: &Dfa, grammar: &Grammar, report: &mut Report) {
    check_some(&Checks { lexer, dfa: &lexer.dfa, grammar }, Lexing::Ordinary, report);
    check_some(&Checks { lexer, dfa: contextual, grammar }, Lexing::Contextual, report);
}

fn check_some(checks: &Checks, lexing: Lexing, report: &mut Report) {
    let Checks { lexer, dfa, grammar } = *checks;
    let states = &dfa.states;
    let empty = &states[StateId::START].accepts;
    let mut winners = BitSet::default();
    let mut ends = IdVec::filled(Vec::new(), lexer.matchers.len());
    for (id, state) in states.entries() {
        // One that matches the empty string has an error of its own, and causes no others.
        if let Some(&winner) = state.accepts.iter().find(|matcher| !empty.contains(matcher)) {
            winners.insert(winner);
        }
        for &matcher in &state.accepts {
            ends[matcher].push(id);
        }
    }
    let skips_whitespace = lexer.matchers.last().is_some_and(|last| last.loc.is_none());
    let is_ordinary = lexing == Lexing::Ordinary;
    for (id, matcher) in lexer.matchers.entries() {
        let Some(loc) = matcher.loc.filter(|_| matcher.lexing == lexing) else { continue };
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
        } else if let Some(message) = checks.takes_a_line_end(id) {
            report.error(loc, message);
        } else if is_ordinary && !winners.contains(id) {
            let message = checks.never_wins(id, &ends[id]);
            match matcher.terminal {
                Some(_) => report.error(loc, message),
                None => report.lint(Lint::ShadowedPattern, loc, message),
            }
        } else if is_ordinary
            && skips_whitespace
            && let Some(message) = checks.starts_with_whitespace(id)
        {
            let more = literally().map(|help| format!("\nhelp: {help}"));
            report.error(loc, message + &more.unwrap_or_default());
        } else if let Some(message) = checks.runs_to_last_closer(id, &ends[id]) {
            report.lint(Lint::GreedyPattern, loc, message);
        } else if is_ordinary && let Some(message) = checks.takes_a_spelling(id, &ends[id]) {
            report.lint(Lint::ShadowedPattern, loc, message);
        }
    }
}

/// Reports a contextual terminal that wins in none of these automata.
pub fn loses_in_every_mode<'a>(
    lexer: &Lexer,
    grammar: &Grammar,
    id: MatcherId,
    automata: impl Iterator<Item = &'a Dfa>,
    report: &mut Report,
) {
    let Some(loc) = lexer.matchers[id].loc else { return };
    let name = Checks { lexer, dfa: &lexer.dfa, grammar }.name(id, "this");
    for dfa in automata {
        let ends: Vec<_> =
            dfa.states.ids().filter(|&end| dfa.states[end].accepts.contains(&id)).collect();
        if !ends.is_empty() {
            return report.error(loc, Checks { lexer, dfa, grammar }.never_wins(id, &ends));
        }
    }
    let help = "skip less, or put it after another part of a rule with `#[skip(none)]`";
    report.error(
        loc,
        format!("{name} can never win: its start is skipped as trivia first\nhelp: {help}"),
    );
}

#[derive(Clone, Copy)]
struct Checks<'a> {
    lexer: &'a Lexer,
    dfa: &'a Dfa,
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

    /// The declaration that would make an ordinary terminal contextual.
    fn as_contextual(&self, id: MatcherId) -> Option<String> {
        let matcher = &self.lexer.matchers[id];
        let terminal =
            &self.grammar.terminals[matcher.terminal.filter(|_| !matcher.is_contextual())?];
        Some(match matcher.literal() {
            Some(_) => format!("contextual {terminal};"),
            None => format!("contextual token {terminal} = …"),
        })
    }

    fn never_wins(&self, id: MatcherId, ends: &[StateId]) -> String {
        let rivals: BitSet<_> = ends.iter().filter_map(|&end| self.dfa.winner(end)).collect();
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
        let matchers = &self.lexer.matchers;
        let loses_to_trivia = rivals.iter().any(|rival| matchers[rival].separates_tokens());
        let mut help = help.to_owned();
        if let Some(contextual) = self.as_contextual(id).filter(|_| !loses_to_trivia) {
            help = format!(
                "if it is meant for places where that cannot stand, write `{contextual}`\nhelp: {help}"
            );
        }
        format!(
            "{} can never win: all that it matches, such as {:?}, goes to {}\nhelp: {help}",
            self.name(id, "this"),
            self.dfa.shortest_text(ends[0], &self.lexer.alphabet),
            join_words(&names, "or"),
        )
    }

    /// Of `"in"` and `"in"i`, the second would match every spelling but the usual one.
    fn takes_a_spelling(&self, id: MatcherId, ends: &[StateId]) -> Option<String> {
        let matchers = &self.lexer.matchers;
        let text = &matchers[id].literal().filter(|literal| literal.case == Case::Exact)?.text;
        let rivals = &self.dfa.states[ends[0]].accepts;
        let &rival = rivals.iter().find(|&&rival| rival != id && matchers[rival].is_literal())?;
        Some(format!(
            "the text {text:?} is always this literal, and never {}\n\
             help: write it in one way throughout the grammar, with or without the `i`",
            self.name(rival, "this")
        ))
    }

    /// A pattern such as `/\*.*\*/` takes two of its matches, and all between them, as one.
    fn runs_to_last_closer(&self, id: MatcherId, ends: &[StateId]) -> Option<String> {
        let Lexer { matchers, alphabet, .. } = self.lexer;
        if matchers[id].is_literal() || matchers[id].scanner.is_some() {
            return None;
        }
        let one = self.dfa.shortest_text(ends[0], alphabet);
        let matches = |text: &str| self.dfa.walk(text, alphabet).accepts.contains(&id);
        let two = format!("{one} a {one}");
        let has_closer = one.chars().count() > 1
            && one.ends_with(|c: char| !c.is_alphanumeric())
            && !matches(&format!("{one} a"));
        (has_closer && matches(&two)).then(|| {
            format!(
                "{} runs on to the last closer: it takes all of {two:?} as one match\n\
                 help: to end at the first, make the repetition lazy, as in `.*?` for `.*`",
                self.name(id, "this")
            )
        })
    }

    fn takes_a_line_end(&self, id: MatcherId) -> Option<String> {
        let matches = |text| self.dfa.walk(text, &self.lexer.alphabet).accepts.contains(&id);
        let is_trivia = self.lexer.matchers[id].terminal.is_none();
        (self.grammar.layout.is_some() && is_trivia && matches("\n")).then(|| {
            "this `skip` pattern matches a line end, which `indent` has to see\n\
             help: skip the other whitespace only, as in `skip r\"[ \\t]+\";`"
                .to_owned()
        })
    }

    fn starts_with_whitespace(&self, id: MatcherId) -> Option<String> {
        let states = &self.dfa.states;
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
        let mut message = format!(
            "{name} can start with {first:?}, but whitespace is skipped by default\nhelp: {help}"
        );
        // Trivia comes before a contextual terminal too, so that needs some other way to start.
        let is_blank = |class: ClassId| {
            WHITESPACE.iter().any(|&c| self.lexer.alphabet.class(c) == class.index())
        };
        let matcher = &self.lexer.matchers[id];
        if !matcher.first.iter().all(is_blank)
            && let Some(contextual) = self.as_contextual(id)
        {
            message +=
                &format!("\nhelp: if it is meant for some places only, write `{contextual}`");
        }
        Some(message)
    }
}

pub fn too_large(matchers: &[Matcher], culprit: MatcherId, limit: Limit, report: &mut Report) {
    if let Some(loc) = matchers[..=culprit.index()].iter().rev().find_map(|matcher| matcher.loc) {
        report.error(loc, limit.message());
    }
}
