//! A naive lexer: it tries every pattern at every place, with no automaton.

use std::collections::BTreeSet;
use std::ops::Range;

use regex_syntax::hir::{Class, Hir, HirKind};

/// A name and a span. Trivia has the name [`Munch::TRIVIA`].
pub type Piece = (&'static str, Range<usize>);

/// Patterns in the order that breaks ties.
#[derive(Default)]
pub struct Munch(Vec<(&'static str, Hir)>);

impl Munch {
    /// The name of what is skipped.
    pub const TRIVIA: &str = "trivia";

    /// Adds a pattern.
    pub fn pattern(&mut self, name: &'static str, pattern: &str) {
        self.0.push((name, regex_syntax::parse(pattern).expect("a valid pattern")));
    }

    /// Adds a literal, given as it is written in a grammar. One that ignores case must be ASCII.
    pub fn literal(&mut self, written: &'static str) {
        let (flags, quoted) =
            written.strip_suffix('i').map_or(("", written), |rest| ("(?i-u)", rest));
        let text = regex_syntax::escape(&quoted[1..quoted.len() - 1]);
        self.pattern(written, &format!("{flags}{text}"));
    }

    /// The longest match at an offset, of the patterns that take part.
    pub fn longest(
        &self,
        input: &str,
        at: usize,
        takes_part: &dyn Fn(&str) -> bool,
    ) -> Option<Piece> {
        let patterns = self.0.iter().rev().filter(|pattern| takes_part(pattern.0));
        let matches = patterns.filter_map(|(name, hir)| {
            Some((*name, at..ends(hir, input, BTreeSet::from([at])).pop_last()?))
        });
        matches.max_by_key(|piece| piece.1.end)
    }

    /// The pieces up to the first place where nothing matches, and that place.
    pub fn pieces(&self, input: &str) -> (Vec<Piece>, Option<usize>) {
        let (mut pieces, mut at) = (Vec::new(), 0);
        while at < input.len() {
            let Some(longest) = self.longest(input, at, &|_| true) else {
                return (pieces, Some(at));
            };
            at = longest.1.end;
            pieces.push(longest);
        }
        (pieces, None)
    }
}

/// Where a match from any of these offsets can end.
fn ends(hir: &Hir, input: &str, starts: BTreeSet<usize>) -> BTreeSet<usize> {
    if starts.is_empty() {
        return starts;
    }
    match hir.kind() {
        HirKind::Empty => starts,
        HirKind::Literal(literal) => {
            let starts =
                starts.into_iter().filter(|&at| input.as_bytes()[at..].starts_with(&literal.0));
            starts.map(|at| at + literal.0.len()).collect()
        }
        HirKind::Class(class) => {
            let next = starts.into_iter().filter_map(|at| Some((at, input[at..].chars().next()?)));
            next.filter(|&(_, c)| contains(class, c)).map(|(at, c)| at + c.len_utf8()).collect()
        }
        HirKind::Capture(capture) => ends(&capture.sub, input, starts),
        HirKind::Concat(parts) => parts.iter().fold(starts, |at, part| ends(part, input, at)),
        HirKind::Alternation(parts) => {
            parts.iter().flat_map(|part| ends(part, input, starts.clone())).collect()
        }
        HirKind::Repetition(repetition) => {
            let once = |at| ends(&repetition.sub, input, at);
            let mut newest = (0..repetition.min).fold(starts, |at, _| once(at));
            let mut all = newest.clone();
            for _ in repetition.min..repetition.max.unwrap_or(u32::MAX) {
                newest = once(newest);
                newest.retain(|&at| all.insert(at));
                if newest.is_empty() {
                    break;
                }
            }
            all
        }
        HirKind::Look(_) => panic!("tokens have no anchors"),
    }
}

fn contains(class: &Class, c: char) -> bool {
    match class {
        Class::Unicode(class) => {
            let ranges = class.ranges();
            ranges
                .get(ranges.partition_point(|range| range.end() < c))
                .is_some_and(|range| range.start() <= c)
        }
        Class::Bytes(class) => {
            class.iter().any(|range| (range.start() as char..=range.end() as char).contains(&c))
        }
    }
}
