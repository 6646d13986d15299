//! Cuts one word at names and at punctuation.
//!
//! Beside the rules `T` and `E'`, the word `+idTE'` has the pieces `+`, `id`, `T` and `E'`.

use std::ops::Range;

use super::names::Names;
use crate::syntax::text::chars::{is_letter, is_suffix, plain_primes};

/// These stay whole. `**` and `++` do not: in unspaced exercises they are two symbols.
const OPERATORS: [&str; 15] =
    ["...", "::=", ":=", "<=", ">=", "==", "!=", "<>", "&&", "||", "->", "=>", "<-", "::", ".."];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    /// A run of letters and digits, which may be one terminal or several.
    Letters,
    Mark,
}

#[derive(Clone, Debug)]
pub struct Piece<'a> {
    pub class: Class,
    pub text: &'a str,
    /// Within the word.
    pub range: Range<usize>,
}

pub struct Split<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// Another reading that is as good.
    pub rival: Option<Vec<Piece<'a>>>,
}

/// A piece, and the unit that comes after it.
type Cut = (Class, usize);

/// The best ways to read a word from some unit on.
#[derive(Clone, Default)]
struct Choice {
    /// How many units are then part of no name.
    left_over: usize,
    cuts: Vec<Cut>,
}

/// Finds the reading in which names cover the most.
pub fn split<'a>(word: &'a str, names: &Names) -> Split<'a> {
    let units = units(word);
    let mut plain = String::new();
    let mut starts = Vec::new();
    for unit in &units {
        starts.push(plain.len());
        plain += &plain_primes(&word[unit.clone()]);
    }
    starts.push(plain.len());

    let mut choices = vec![Choice::default(); units.len() + 1];
    for at in (0..units.len()).rev() {
        let rest = &plain[starts[at]..];
        let class = if rest.starts_with(is_letter) { Class::Letters } else { Class::Mark };
        let mut options: Vec<_> = names
            .prefixes(rest)
            .filter(|name| is_seam(&plain, starts[at]) && is_seam(&plain, starts[at] + name.len()))
            .filter_map(|name| starts.binary_search(&(starts[at] + name.len())).ok())
            .map(|end| (choices[end].left_over, (Class::Name, end)))
            .collect();
        options.push((choices[at + 1].left_over + 1, (class, at + 1)));
        let left_over = options.iter().map(|option| option.0).min().unwrap_or(0);
        options.retain(|option| option.0 == left_over);
        let cuts = options.into_iter().map(|option| option.1).collect();
        choices[at] = Choice { left_over, cuts };
    }

    let follow = |pick: fn(&[Cut]) -> Cut| {
        let mut pieces = Vec::new();
        let mut at = 0;
        while at < units.len() {
            let (class, end) = pick(&choices[at].cuts);
            push(&mut pieces, word, class, units[at].start..units[end - 1].end);
            at = end;
        }
        pieces
    };
    let pieces = follow(|cuts| cuts[0]);
    let other = follow(|cuts| cuts[cuts.len() - 1]);
    let is_same = pieces.iter().map(|p| &p.range).eq(other.iter().map(|p| &p.range));
    let rival = (!is_same).then_some(other);
    Split { pieces, rival }
}

fn push<'a>(pieces: &mut Vec<Piece<'a>>, word: &'a str, class: Class, mut range: Range<usize>) {
    if let Some(run) = pieces.pop_if(|last| last.class == class && class == Class::Letters) {
        range.start = run.range.start;
    }
    let text = &word[range.clone()];
    pieces.push(Piece { class, text, range });
}

/// The parts that are never cut: a letter with its primes and subscripts, an operator, a mark.
pub fn units(word: &str) -> Vec<Range<usize>> {
    let mut units = Vec::new();
    let mut rest = word;
    while let Some(c) = rest.chars().next() {
        let start = word.len() - rest.len();
        let after = &rest[c.len_utf8()..];
        rest = if is_letter(c) {
            after.trim_start_matches(is_suffix)
        } else {
            let operator = OPERATORS.iter().find_map(|op| rest.strip_prefix(op));
            operator.unwrap_or(after)
        };
        units.push(start..word.len() - rest.len());
    }
    units
}

/// A name cannot start or end inside a lower-case word, as `f` in `if`, or at an underscore.
fn is_seam(text: &str, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let is_inside_word = before.ends_with(char::is_lowercase)
        && !before.ends_with(is_suffix)
        && after.starts_with(char::is_lowercase);
    let is_at_underscore = before.ends_with(is_letter) && after.starts_with('_');
    !is_inside_word && !is_at_underscore
}

/// `Stop` beside a rule `S`.
pub fn is_capitalised(pieces: &[Piece]) -> bool {
    matches!(pieces, [name, rest] if name.class == Class::Name
        && rest.class == Class::Letters
        && rest.text.chars().count() > 2
        && rest.text.chars().all(char::is_lowercase))
}

/// `EOF` beside a rule `E`: a name touches a capital that has no rule.
pub fn cuts_capitals(pieces: &[Piece]) -> bool {
    pieces.windows(2).any(|pair| {
        pair[0].class != pair[1].class
            && pair[0].text.ends_with(char::is_uppercase)
            && pair[1].text.starts_with(char::is_uppercase)
    })
}
