//! Thompson's construction, from the end of each pattern backwards.

use std::collections::HashMap;
use std::ops::Range;

use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::alphabet::{Alphabet, CharSet, ClassId, Classes, SetId};
use super::limit::Limit;
use super::matcher::{Matcher, MatcherId, Text};
use super::regex;
use crate::base::{BitSet, Id, IdVec, Interner, id};
use crate::syntax::Report;

id!(NodeId);

/// For one pattern, with its repetitions written out.
const MAX_PARTS: usize = 100_000;

pub enum Node {
    Step(SetId, NodeId),
    Fork(Vec<NodeId>),
    Accept,
}

/// The nodes of a matcher come before those of the next.
#[derive(Default)]
pub struct Nfa {
    pub nodes: IdVec<NodeId, (Node, MatcherId)>,
    pub starts: IdVec<MatcherId, NodeId>,
    pub sets: Interner<SetId, CharSet>,
    /// The nodes of each branch with a lazy repetition. It ends once it has reached the first of them.
    pub lazy: Vec<Range<usize>>,
    /// How many characters the literals have.
    pub literal_steps: usize,
}

impl Nfa {
    pub fn new(matchers: &IdVec<MatcherId, Matcher>, report: &mut Report) -> Option<Self> {
        let (mut nfa, mut is_whole) = (Self::default(), true);
        for matcher in matchers.iter() {
            let start = nfa.matcher(&matcher.text).unwrap_or_else(|message| {
                is_whole = false;
                if let Some(loc) = matcher.loc {
                    report.error(loc, &message);
                }
                NodeId::new(0)
            });
            nfa.starts.push(start);
        }
        is_whole.then_some(nfa)
    }

    /// The characters that a match can start with.
    pub fn first_classes(&self, matcher: MatcherId, alphabet: &Alphabet) -> Classes {
        let mut classes = Classes::default();
        let mut seen = BitSet::default();
        let mut pending = vec![self.starts[matcher]];
        while let Some(node) = pending.pop() {
            match &self.nodes[node].0 {
                Node::Step(set, _) => {
                    for &class in &alphabet.members[*set] {
                        classes.insert(ClassId::new(class));
                    }
                }
                Node::Fork(next) if seen.insert(node) => pending.extend(next),
                Node::Fork(_) | Node::Accept => {}
            }
        }
        classes
    }

    fn matcher(&mut self, text: &Text) -> Result<NodeId, String> {
        let mut next = self.add(Node::Accept);
        match text {
            Text::Literal(literal) => {
                for c in literal.text.chars().rev() {
                    next = self.step(regex::spellings(c, literal), next);
                    self.literal_steps += 1;
                }
                Ok(next)
            }
            Text::Regex(pattern) => {
                let hir = regex::parse(pattern)?;
                Builder { nfa: self, parts: 0, classes: HashMap::new() }.branches(&hir, next)
            }
        }
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push((node, self.starts.next_id()))
    }

    fn step(&mut self, set: CharSet, next: NodeId) -> NodeId {
        let set = self.sets.intern(set);
        self.add(Node::Step(set, next))
    }
}

fn is_lazy(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min) => true,
        kind => kind.subs().iter().any(is_lazy),
    }
}

/// Whether these are a fixed text, and then branches.
fn ends_with_lazy_choice(parts: &[Hir]) -> bool {
    let Some((last, before)) = parts.split_last() else { return false };
    let is_fixed = |part: &Hir| part.properties().minimum_len() == part.properties().maximum_len();
    let mut last = last;
    while let HirKind::Capture(capture) = last.kind() {
        last = &capture.sub;
    }
    matches!(last.kind(), HirKind::Alternation(_)) && before.iter().all(is_fixed)
}

struct Builder<'a> {
    nfa: &'a mut Nfa,
    parts: usize,
    /// By address, so that the hundreds of ranges in `\w{64}` are read once.
    classes: HashMap<*const Hir, SetId>,
}

impl Builder<'_> {
    /// Adds the end of a pattern. In `//.*|/\*.*?\*/`, only the second branch ends at its first match.
    fn branches(&mut self, hir: &Hir, accept: NodeId) -> Result<NodeId, String> {
        match hir.kind() {
            _ if !is_lazy(hir) => self.part(hir, accept),
            HirKind::Capture(capture) => self.branches(&capture.sub, accept),
            HirKind::Alternation(parts) => {
                let mut starts = Vec::new();
                for part in parts {
                    starts.push(self.branches(part, accept)?);
                }
                Ok(self.nfa.add(Node::Fork(starts)))
            }
            // The parser of patterns takes a common prefix out of the branches.
            HirKind::Concat(parts) if ends_with_lazy_choice(parts) => {
                let mut next = self.branches(&parts[parts.len() - 1], accept)?;
                for part in parts.iter().rev().skip(1) {
                    next = self.part(part, next)?;
                }
                Ok(next)
            }
            _ => {
                let end = self.nfa.add(Node::Fork(vec![accept]));
                let start = self.part(hir, end)?;
                self.nfa.lazy.push(end.index()..self.nfa.nodes.len());
                Ok(start)
            }
        }
    }

    /// The parser of patterns limits their nesting, and so this recursion.
    fn part(&mut self, hir: &Hir, mut next: NodeId) -> Result<NodeId, String> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return Err(Limit::Parts(MAX_PARTS).message());
        }
        match hir.kind() {
            HirKind::Empty => {}
            HirKind::Literal(literal) => {
                for c in String::from_utf8_lossy(&literal.0).chars().rev() {
                    next = self.nfa.step(vec![(c as u32, c as u32)], next);
                    self.parts += 1;
                }
            }
            HirKind::Class(class) => {
                let intern = || self.nfa.sets.intern(regex::class_set(class));
                let set = *self.classes.entry(hir).or_insert_with(intern);
                next = self.nfa.add(Node::Step(set, next));
            }
            HirKind::Look(_) => return Err(regex::ANCHOR.into()),
            HirKind::Repetition(repetition) => next = self.repetition(repetition, next)?,
            HirKind::Capture(capture) => next = self.part(&capture.sub, next)?,
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.part(part, next)?;
                }
            }
            HirKind::Alternation(parts) => {
                let mut starts = Vec::new();
                for part in parts {
                    starts.push(self.part(part, next)?);
                }
                next = self.nfa.add(Node::Fork(starts));
            }
        }
        Ok(next)
    }

    fn repetition(&mut self, repetition: &Repetition, exit: NodeId) -> Result<NodeId, String> {
        let Repetition { mut min, max, ref sub, .. } = *repetition;
        let mut next = exit;
        if let Some(max) = max {
            for _ in min..max {
                let body = self.part(sub, next)?;
                next = self.nfa.add(Node::Fork(vec![body, exit]));
            }
        } else {
            let fork = self.nfa.add(Node::Fork(Vec::new()));
            let body = self.part(sub, fork)?;
            self.nfa.nodes[fork].0 = Node::Fork(vec![body, exit]);
            next = if min == 0 { fork } else { body };
            min = min.saturating_sub(1);
        }
        for _ in 0..min {
            next = self.part(sub, next)?;
        }
        Ok(next)
    }
}
