//! Says what clashes: the headline of a conflict, its numbered productions, and its underlines.

use super::written::{Quote, Written};
use crate::base::graph::{Graph, shortest_cycle};
use crate::base::join_words;
use crate::conflicts::explain::Explanation;
use crate::grammar::{NtId, Role, Terminals};
use crate::syntax::{Loc, Problem};
use crate::table::{Choice, Conflict, ConflictKind};

/// The most productions, terminals or rules of a cycle that a message lists.
const MAX_LISTED: usize = 5;

/// The productions that a message lists, and afterwards calls by their numbers.
#[derive(Default)]
pub struct Listing {
    rows: Vec<Quote>,
    numbers: Vec<(Choice, usize)>,
}

impl Listing {
    fn add(&mut self, choice: Choice, quote: Quote) {
        let known = self.rows.iter().position(|row| *row == quote);
        self.numbers.push((choice, known.unwrap_or(self.rows.len()) + 1));
        self.rows.extend(known.is_none().then_some(quote));
    }

    pub fn label(&self, choice: Choice) -> Option<String> {
        self.numbers.iter().find(|entry| entry.0 == choice).map(|entry| format!("({})", entry.1))
    }

    pub fn label_at(&self, loc: Loc) -> Option<String> {
        self.rows.iter().position(|row| row.loc == loc).map(|at| format!("({})", at + 1))
    }
}

impl Written<'_> {
    /// The headline, the numbered productions, and the underlines.
    pub(super) fn statement(
        &self,
        conflict: &Conflict,
        explanation: &Explanation,
        left_calls: &Graph<NtId>,
    ) -> (Problem, Listing) {
        let mut listing = Listing::default();
        let (mut problem, mut unlisted) = match conflict.kind {
            ConflictKind::LeftRecursion => self.recursion(conflict, left_calls, &mut listing),
            _ => self.clash(conflict, &mut listing),
        };
        let branches = explanation.example.iter().flat_map(|example| &example.branches);
        let readings = explanation.readings.iter().flatten();
        for choice in branches.map(|b| b.choice).chain(readings.map(|r| r.taken[r.fork].0)) {
            if listing.label(choice).is_none() {
                let rows = listing.rows.len();
                let mut row = self.row(choice, conflict);
                if conflict.kind == ConflictKind::LeftRecursion
                    && !conflict.choices.contains(&choice)
                {
                    row.text += ", which ends the recursion";
                }
                listing.add(choice, row);
                if conflict.choices.contains(&choice) {
                    unlisted = unlisted.saturating_sub(listing.rows.len() - rows);
                }
            }
        }
        for (i, row) in listing.rows.iter().enumerate() {
            let line = self.line(row.loc).map_or(String::new(), |line| format!("{line}: "));
            problem.message += &format!("\n  ({}) {line}{}", i + 1, row.text);
        }
        if unlisted > 0 {
            problem.message += &format!("\n  and {unlisted} more");
        }
        (problem, listing)
    }

    /// Any conflict but a left recursion. Also gives the number of productions left unlisted.
    fn clash(&self, conflict: &Conflict, listing: &mut Listing) -> (Problem, usize) {
        let choices = &conflict.choices;
        let rows: Vec<_> = choices.iter().map(|&choice| self.row(choice, conflict)).collect();
        let unlisted = choices.len().saturating_sub(MAX_LISTED);
        for (i, (&choice, row)) in choices.iter().zip(&rows).enumerate() {
            if i + 1 < MAX_LISTED || i + 1 == choices.len() {
                listing.add(choice, row.clone());
            }
        }
        let title = self.title(conflict);
        let message = format!("{title}: {}", self.summary(conflict));
        let owner = &self.bnf.nonterminals[conflict.owner()];
        if conflict.kind == ConflictKind::EmptyRound || choices.iter().any(|&c| self.is_exit(c)) {
            return (Problem::error(owner.loc, message), unlisted);
        }
        let first = &rows[0].text;
        let line = self.line_in_brackets(rows[0].loc);
        let verb =
            if conflict.kind == ConflictKind::Duplicate { "repeats" } else { "clashes with" };
        let related = |row: &Quote| -> (Loc, String) {
            (row.loc, format!("{title}: `{}` {verb} `{first}`{line}", row.text))
        };
        let others =
            rows.iter().filter(|row| row.loc != rows[0].loc && !self.is_rule_name(row.loc));
        let related = others.map(related).collect();
        (Problem { related, ..Problem::error(rows[0].loc, message) }, unlisted)
    }

    fn title(&self, conflict: &Conflict) -> String {
        let rule = self.rule_name(conflict.owner());
        let on = self.terminals(&conflict.terminals);
        match conflict.kind {
            ConflictKind::LeftRecursion => format!("left recursion in `{rule}`"),
            ConflictKind::EmptyRound => format!("repetition of something nullable in `{rule}`"),
            ConflictKind::Duplicate => format!("duplicate alternatives in `{rule}`{on}"),
            ConflictKind::BothEmpty if conflict.choices.len() == 2 => {
                format!("two empty alternatives in `{rule}`{on}")
            }
            ConflictKind::BothEmpty => format!("several empty alternatives in `{rule}`{on}"),
            ConflictKind::FirstFirst => format!("FIRST/FIRST conflict in `{rule}`{on}"),
            ConflictKind::FirstFollow => format!("FIRST/FOLLOW conflict in `{rule}`{on}"),
        }
    }

    /// ` on "a" and "b"`.
    pub(super) fn terminals(&self, terminals: &Terminals) -> String {
        let count = terminals.len();
        let shown = if count > MAX_LISTED { MAX_LISTED - 2 } else { count };
        let mut names: Vec<_> = terminals.iter().take(shown).map(|t| self.terminal(t)).collect();
        names.extend((count > shown).then(|| format!("{} more", count - shown)));
        if count == 0 { String::new() } else { format!(" on {}", join_words(&names, "and")) }
    }

    fn summary(&self, conflict: &Conflict) -> String {
        let owner = conflict.owner();
        let count = conflict.choices.len();
        let part = self.name(owner);
        let it = if conflict.terminals.len() == 1 { "it" } else { "each" };
        let number = if count == 2 { "two".to_owned() } else { count.to_string() };
        let has_exit = conflict.choices.iter().any(|&choice| self.is_exit(choice));
        match (conflict.kind, self.role(owner)) {
            (ConflictKind::EmptyRound | ConflictKind::LeftRecursion, _) => {
                format!("{part} could go round for ever on no input")
            }
            (ConflictKind::Duplicate, _) => format!("{number} of them have the same symbols"),
            (ConflictKind::BothEmpty, _) if has_exit => {
                format!("what {part} makes optional can be empty itself")
            }
            (ConflictKind::BothEmpty, Role::Rest) => "they can match the same input".to_owned(),
            (ConflictKind::BothEmpty, _) => "each can match nothing".to_owned(),
            (ConflictKind::FirstFirst, Role::Rule) => {
                format!("{it} can start {number} alternatives")
            }
            (ConflictKind::FirstFirst, Role::Rest) => {
                format!("{it} can come next in {number} alternatives")
            }
            (ConflictKind::FirstFirst, _) => {
                format!("{it} can start {number} alternatives of {part}")
            }
            (ConflictKind::FirstFollow, Role::Rest) => {
                format!("{it} can continue the rule, and can also come after it")
            }
            (ConflictKind::FirstFollow, Role::Loop) if has_exit => {
                format!("{it} can start a round of {part}, and can also come after the last")
            }
            (ConflictKind::FirstFollow, _) if !has_exit => {
                format!("{it} can start {part}, and can also come next when that is empty")
            }
            (ConflictKind::FirstFollow, _) => {
                format!("{it} can start {part}, and can also come next when that is skipped")
            }
        }
    }

    /// Whether a rewrite has put a whole rule in place of an alternative.
    fn is_rule_name(&self, loc: Loc) -> bool {
        self.grammar.rules.iter().any(|rule| rule.name.loc == loc)
    }

    /// Whether it is the production that skips an option or leaves a loop.
    fn is_exit(&self, choice: Choice) -> bool {
        let owner = &self.bnf.nonterminals[choice.owner];
        matches!(owner.role, Role::Option | Role::Loop)
            && choice.index + 1 == owner.productions.len()
            && self.origin(choice).loc == owner.loc
    }

    /// What the user wrote for the choice, that tells it from its rivals.
    fn row(&self, choice: Choice, conflict: &Conflict) -> Quote {
        let Quote { loc, text } = self.quote(conflict.origin(self.bnf, choice));
        let text = match (self.role(choice.owner), self.is_exit(choice)) {
            (Role::Option, true) => format!("nothing, to skip {text}"),
            (Role::Loop, true) => format!("nothing, to leave {text}"),
            _ if self.is_rule_name(loc) => format!("nothing more, to end {text}"),
            _ => text,
        };
        Quote { loc, text }
    }

    /// Lists a shortest cycle, and underlines every production that leads round any.
    fn recursion(
        &self,
        conflict: &Conflict,
        left_calls: &Graph<NtId>,
        listing: &mut Listing,
    ) -> (Problem, usize) {
        let start = conflict.owner();
        let cycle = shortest_cycle(left_calls, start).unwrap_or_else(|| vec![start]);
        let mut names: Vec<_> = cycle.iter().map(|&member| self.rule_name(member)).collect();
        names.dedup();
        if names.len() > 2 * MAX_LISTED {
            names.splice(MAX_LISTED..names.len() - 2, ["…"]);
        }
        let mut skipped = None;
        for (i, &member) in cycle.iter().enumerate().take(4 * MAX_LISTED) {
            let next = cycle[(i + 1) % cycle.len()];
            for choice in Choice::all(self.bnf, member) {
                let corners = self.sets.left_corners(&choice.of(self.bnf).items);
                let callees = || corners.iter().filter_map(|item| item.callee());
                if listing.rows.len() + 1 < MAX_LISTED && callees().any(|callee| callee == next) {
                    listing.add(choice, self.production(self.origin(choice)));
                    skipped = skipped.or(callees().next().filter(|&callee| callee != next));
                }
            }
        }
        let title = self.title(conflict);
        let rule = names[0];
        let mut message =
            format!("{title}: it can start with itself ({} → {rule})", names.join(" → "));
        message.extend(skipped.map(|empty| format!(", since {} can be empty", self.name(empty))));

        let main = listing.rows[0].clone();
        let mut problem = Problem::error(main.loc, message);
        let line = self.line_in_brackets(main.loc);
        let mut all: Vec<_> =
            conflict.choices.iter().map(|&c| self.production(self.origin(c))).collect();
        all.sort_by_key(|quote| quote.loc);
        all.dedup();
        for Quote { loc, text } in all.iter().filter(|quote| quote.loc != main.loc) {
            let note = format!("{title}: `{text}` takes part in it, as does `{}`{line}", main.text);
            problem.related.push((*loc, note));
        }
        (problem, all.len().saturating_sub(listing.rows.len()))
    }
}
