//! Carries out a leftmost derivation, and gives its sentence and its nodes.

use std::ops::Range;

use super::recogniser::Recogniser;
use super::shortest::{Expansion, Shortest};
use crate::grammar::{AltId, Bnf, Item, TerminalId, TreeOp};
use crate::table::Choice;

/// A derivation that needs more symbols than this is too long to be of any help.
const MAX_ITEMS: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub tokens: Vec<TerminalId>,
    /// Each production taken, in leftmost order, with the tokens that it matches.
    pub taken: Vec<(Choice, Range<usize>)>,
    /// The nodes of the grammar as it was written, children first.
    pub nodes: Vec<(AltId, Range<usize>)>,
    /// The index in `taken` of the choice that is in doubt.
    pub fork: usize,
}

enum Work {
    /// An item of a production that a step took.
    Steered(Item),
    /// An item within a shortest sentence.
    Free(Item),
    EndOf(usize),
}

impl Derivation {
    /// The first step takes a production of the root. After the last, all is shortest.
    pub fn new(bnf: &Bnf, shortest: &Shortest, steps: &[Expansion], fork: usize) -> Option<Self> {
        let Expansion::Take(root) = steps[0] else { return None };
        let mut result = Self::default();
        let mut nodes = Nodes::default();
        let mut next = 0;
        let mut stack = vec![Work::Steered(Item::Call(root.owner, root.of(bnf).origins[0].loc))];
        for _ in 0..MAX_ITEMS {
            let here = result.tokens.len();
            let (callee, step) = match stack.pop() {
                None => return Some(Self { nodes: nodes.closed, ..result }),
                Some(Work::Steered(Item::Call(callee, _))) => {
                    if next == fork {
                        result.fork = result.taken.len();
                    }
                    next += 1;
                    (callee, steps.get(next - 1).copied().unwrap_or(Expansion::Shortest))
                }
                Some(Work::Free(Item::Call(callee, _))) => (callee, Expansion::Shortest),
                Some(Work::Steered(item) | Work::Free(item)) => {
                    match item {
                        Item::Terminal(terminal, _) => result.tokens.push(terminal),
                        _ => nodes.step(item, here),
                    }
                    continue;
                }
                Some(Work::EndOf(index)) => {
                    result.taken[index].1.end = here;
                    continue;
                }
            };
            let (choice, work): (_, fn(Item) -> Work) = match step {
                Expansion::Take(choice) => (choice, Work::Steered),
                Expansion::Shortest => (shortest.best[callee]?.1, Work::Free),
            };
            stack.push(Work::EndOf(result.taken.len()));
            result.taken.push((choice, here..here));
            stack.extend(choice.of(bnf).items.iter().rev().map(|&item| work(item)));
        }
        None
    }

    /// The tokens that the choice in doubt matches.
    pub fn forked(&self) -> Range<usize> {
        self.taken[self.fork].1.clone()
    }

    /// Whether no guard, `#[greedy]` or precedence rules out one of its choices.
    pub fn is_allowed(&self, bnf: &Bnf, end: TerminalId) -> bool {
        let mut recogniser = Recogniser::new(bnf, &self.tokens, end);
        self.taken.iter().all(|(choice, range)| {
            recogniser.open_choices(choice.owner, range.start).contains(choice)
        })
    }
}

/// Follows the steps that build the tree, for the places of its nodes alone.
#[derive(Default)]
struct Nodes {
    /// Each with its alternative, if it closes with its child.
    open: Vec<(usize, Option<AltId>)>,
    closed: Vec<(AltId, Range<usize>)>,
    checkpoints: Vec<usize>,
    resumed: Option<usize>,
    rewound: Vec<usize>,
}

impl Nodes {
    fn step(&mut self, item: Item, here: usize) {
        let at = self.rewound.last().copied().or(self.resumed).unwrap_or(here);
        match item {
            Item::Tree(TreeOp::Open) => self.open.push((at, None)),
            Item::Tree(TreeOp::Close(alt)) => {
                self.closed.push((alt, self.open.pop().map_or(0, |node| node.0).min(at)..at));
                while let Some((start, Some(alt))) = self.open.pop_if(|node| node.1.is_some()) {
                    self.closed.push((alt, start.min(at)..at));
                }
            }
            Item::Tree(TreeOp::CloseWithChild(alt)) => {
                if let Some(node) = self.open.last_mut() {
                    node.1 = Some(alt);
                }
            }
            Item::Tree(TreeOp::Rewind) => {
                self.rewound.push(self.closed.last().map_or(at, |node| node.1.start));
            }
            Item::Tree(TreeOp::Forward) => {
                self.rewound.pop();
            }
            Item::Hold(_) => self.checkpoints.push(here),
            Item::Resume(age) => self.resumed = self.checkpoints.iter().rev().nth(age).copied(),
            Item::Release(count) => {
                self.resumed = None;
                self.checkpoints.truncate(self.checkpoints.len().saturating_sub(count));
            }
            _ => {}
        }
    }
}
