//! Carries out a leftmost derivation, and gives its sentence and its nodes.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::shortest::Shortest;
use crate::grammar::{AltId, Bnf, Guard, Item, NtId, TerminalId, TreeOp};
use crate::table::Choice;

/// A derivation that needs more symbols than this is too long to be of any help.
const MAX_ITEMS: usize = 20_000;

/// What to do with the leftmost nonterminal.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Take(Choice),
    /// Derive a shortest sentence from it.
    Shortest,
}

impl Step {
    /// Adds the steps that get past the items by the shortest way.
    pub fn pass(items: &[Item], steps: &mut Vec<Step>) {
        steps.extend(items.iter().filter_map(|item| item.callee()).map(|_| Step::Shortest));
    }
}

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
    pub fn new(bnf: &Bnf, shortest: &Shortest, steps: &[Step], fork: usize) -> Option<Self> {
        let Step::Take(root) = steps[0] else { return None };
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
                    (callee, steps.get(next - 1).copied().unwrap_or(Step::Shortest))
                }
                Some(Work::Free(Item::Call(callee, _))) => (callee, Step::Shortest),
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
                Step::Take(choice) => (choice, Work::Steered),
                Step::Shortest => (shortest.best[callee]?.1, Work::Free),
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
        self.taken.iter().all(|(choice, range)| {
            let ahead = &self.tokens[range.start..];
            let is_forced = |other: &Choice| {
                other.of(bnf).guard.as_ref().is_some_and(|guard| admits(bnf, guard, ahead, end))
            };
            let is_open = match Choice::all(bnf, choice.owner).find(is_forced) {
                Some(forced) => forced == *choice,
                None => choice.of(bnf).guard.is_none(),
            };
            is_open && !choice.of(bnf).yields.contains(ahead.first().copied().unwrap_or(end))
        })
    }
}

/// Whether the guard lets its production be taken before these tokens.
pub fn admits(bnf: &Bnf, guard: &Guard, ahead: &[TerminalId], end: TerminalId) -> bool {
    let mut positions = guard.positions.iter().enumerate();
    positions.all(|(i, allowed)| allowed.contains(ahead.get(i).copied().unwrap_or(end)))
        && guard.pattern.is_none_or(|pattern| derives_prefix(bnf, pattern, ahead))
}

/// Whether the tokens start with a sentence of the nonterminal. The grammar may have any conflict,
/// so this finds every end of every nonterminal at every place, until no more are new.
fn derives_prefix(bnf: &Bnf, root: NtId, tokens: &[TerminalId]) -> bool {
    let mut ends = BTreeMap::from([((root, 0), BTreeSet::new())]);
    let mut goals = vec![(root, 0)];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        // Callees were asked for after their callers, so they go first.
        for index in (0..goals.len()).rev() {
            let (id, start) = goals[index];
            for production in &bnf.nonterminals[id].productions {
                if tokens.get(start).is_some_and(|&next| production.yields.contains(next)) {
                    continue;
                }
                let mut places = BTreeSet::from([start]);
                for symbol in production.symbols() {
                    for at in std::mem::take(&mut places) {
                        match symbol {
                            Item::Terminal(t, _) if tokens.get(at) == Some(&t) => {
                                places.insert(at + 1);
                            }
                            Item::Call(callee, _) => {
                                places.extend(&*ends.entry((callee, at)).or_insert_with(|| {
                                    goals.push((callee, at));
                                    grew = true;
                                    BTreeSet::new()
                                }));
                            }
                            _ => {}
                        }
                    }
                }
                let known = ends.entry((id, start)).or_default();
                grew |= !places.is_subset(known);
                known.append(&mut places);
            }
        }
    }
    !ends[&(root, 0)].is_empty()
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
                self.open.last_mut().into_iter().for_each(|node| node.1 = Some(alt));
            }
            Item::Tree(TreeOp::Rewind) => {
                self.rewound.push(self.closed.last().map_or(at, |node| node.1.start));
            }
            Item::Tree(TreeOp::Forward) => _ = self.rewound.pop(),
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
