//! Prints example inputs, and the two readings of an ambiguous one.

use std::cmp::Reverse;
use std::ops::Range;

use super::statement::Listing;
use super::written::{Written, shortened};
use crate::base::Id;
use crate::conflicts::explain::{Derivation, Example};
use crate::grammar::{Role, TerminalId, TerminalKind};
use crate::table::{Conflict, ConflictKind};

/// The most tokens shown in one stretch of an input.
const MAX_TOKENS: usize = 16;

/// A label for some tokens.
type Bracket = (Range<usize>, String);

impl Written<'_> {
    pub(super) fn example(&self, example: &Example, listing: &Listing) -> Vec<String> {
        let input = |derivation: &Derivation| {
            let (tokens, Range { start, end }) = (&derivation.tokens, derivation.forked());
            let [before, inside, after] = [&tokens[..start], &tokens[start..end], &tokens[end..]]
                .map(|part| self.words(part));
            format!("{before} • ⟨{inside}⟩ {after}").trim().to_owned()
        };
        let mut rows: Vec<(String, String)> = Vec::new();
        for branch in &example.branches {
            let label = listing.label(branch.choice).unwrap_or_default();
            let input = input(&branch.derivation);
            match rows.iter_mut().find(|row| row.1 == input) {
                Some(row) if row.0 == label => {}
                Some(row) => row.0 += &format!(" or {label}"),
                None => rows.push((label, input)),
            }
        }
        let is_start = self.bnf.entries.first() == Some(&example.root);
        let of = if is_start { String::new() } else { format!(" of {}", self.name(example.root)) };
        let next = self.terminal(example.lookahead);
        let heading = format!(
            "example{of}: at the •, the parser sees only {next}, and must choose what to match in ⟨ ⟩"
        );
        let rows = rows.into_iter().map(|(label, input)| format!("  {label} {input}"));
        [heading].into_iter().chain(rows).collect()
    }

    pub(super) fn readings(
        &self,
        conflict: &Conflict,
        pair: &[Derivation; 2],
        listing: &Listing,
    ) -> Vec<String> {
        let tokens = &pair[0].tokens;
        let sentence = match &tokens[..] {
            [] => "the empty input".to_owned(),
            _ => format!("`{}`", self.words(tokens)),
        };
        let root = pair[0].taken[0].0.owner;
        let what = if self.bnf.entries.contains(&root) {
            "the grammar".to_owned()
        } else {
            self.name(root)
        };
        let [first, second] =
            self.differences(pair).map(|brackets| self.bracketed(tokens, brackets));
        let [a, b] = pair.each_ref().map(|d| listing.label(d.taken[d.fork].0).unwrap_or_default());
        let heading = format!("note: {what} is ambiguous, since {sentence} has two readings");
        match conflict.kind {
            _ if first == second => {
                vec![format!("{heading}: one takes {a} where the other takes {b}")]
            }
            // Both readings go round the recursion, so neither belongs to one production.
            ConflictKind::LeftRecursion => {
                vec![heading, format!("  {first}"), format!("  {second}")]
            }
            _ => vec![heading, format!("  {a} {first}"), format!("  {b} {second}")],
        }
    }

    /// The plainest brackets that tell two derivations apart, each list with inner ones first.
    fn differences(&self, pair: &[Derivation; 2]) -> [Vec<Bracket>; 2] {
        let rules: Vec<_> = self.grammar.alternatives().map(|(_, rule, _)| rule).collect();
        let nodes = pair.each_ref().map(|derivation| {
            let name = |alt: usize| self.grammar.rules[rules[alt]].name.text.clone();
            derivation.nodes.iter().map(|(alt, range)| (range.clone(), name(alt.index()))).collect()
        });
        let mut by_extent = only_in_each(&nodes, |a, b| a.0 == b.0 || a.0.is_empty());
        for list in by_extent.iter_mut() {
            list.dedup_by_key(|node| node.0.clone());
        }
        let parts = pair.each_ref().map(|derivation| {
            let parts = derivation.taken.iter().rev().filter(|(choice, range)| {
                !matches!(self.role(choice.owner), Role::Rule | Role::Rest) && !range.is_empty()
            });
            let name = |id| shortened(self.bnf.nonterminals[id].name.clone());
            parts.map(|(choice, range)| (range.clone(), name(choice.owner))).collect()
        });
        let [by_name, by_part] = [&nodes, &parts].map(|all| only_in_each(all, |a, b| a == b));
        let mut candidates = [by_extent, by_name, by_part].into_iter();
        let fork = || pair.each_ref().map(|derivation| vec![(derivation.forked(), String::new())]);
        candidates.find(|[a, b]| !a.is_empty() && !b.is_empty()).unwrap_or_else(fork)
    }

    fn bracketed(&self, tokens: &[TerminalId], mut brackets: Vec<Bracket>) -> String {
        brackets.reverse();
        brackets.truncate(MAX_TOKENS / 2);
        // An empty bracket stands before those that start at its place.
        brackets.sort_by_key(|(range, _)| (range.start, !range.is_empty(), Reverse(range.end)));
        let mut text = String::new();
        let mut at = 0;
        let mut ends = Vec::new();
        let mut brackets = brackets.into_iter().peekable();
        loop {
            let closing = ends.last().copied();
            let opening =
                brackets.next_if(|(range, _)| closing.is_none_or(|end| range.start < end));
            let stop =
                opening.as_ref().map(|b| b.0.start).or(closing).unwrap_or(tokens.len()).max(at);
            let label = opening.as_ref().map(|bracket| format!("{}⟨", bracket.1));
            for piece in [self.words(&tokens[at..stop]), label.unwrap_or_default()] {
                let is_apart = !piece.is_empty() && !text.is_empty() && !text.ends_with('⟨');
                text += if is_apart { " " } else { "" };
                text += &piece;
            }
            at = stop;
            match opening {
                Some((range, _)) => ends.push(range.end),
                None if ends.pop().is_some() => text.push('⟩'),
                None => return text,
            }
        }
    }

    /// Literals as they are typed, and tokens by name.
    fn words(&self, tokens: &[TerminalId]) -> String {
        if tokens.len() > MAX_TOKENS {
            let head = &tokens[..MAX_TOKENS / 4];
            let tail = &tokens[tokens.len() - MAX_TOKENS / 2..];
            return format!("{} … {}", self.words(head), self.words(tail));
        }
        let is_unclear = |c: char| c.is_whitespace() || c.is_control() || "•⟨⟩…".contains(c);
        let word = |&token: &TerminalId| match &self.grammar.terminals[token].kind {
            TerminalKind::Literal(literal) if !literal.text.contains(is_unclear) => {
                literal.text.clone()
            }
            _ => self.terminal(token),
        };
        tokens.iter().map(word).collect::<Vec<_>>().join(" ")
    }
}

fn only_in_each(
    lists: &[Vec<Bracket>; 2],
    same: fn(&Bracket, &Bracket) -> bool,
) -> [Vec<Bracket>; 2] {
    [0, 1].map(|side| {
        let is_own = |own: &&Bracket| !lists[1 - side].iter().any(|other| same(own, other));
        lists[side].iter().filter(is_own).cloned().collect()
    })
}
