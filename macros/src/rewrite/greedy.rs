//! Gives each FIRST/FOLLOW conflict that a `#[greedy]` covers to the choice that consumes.
//!
//! It covers the choices written inside it, and those with which a marked call or rule ends, as far
//! as the terminal follows from there alone.
//!
//! The empty production *yields* the terminal: it loses that cell of the table.
//!
//! ```text
//! S    -> "if" S Else | "go"
//! #[greedy]
//! Else -> "else" S | ε          ε yields "else", and is left with the end of input
//! ```

use crate::base::graph::{Graph, propagate};
use crate::base::{BitSet, IdVec};
use crate::grammar::*;
use crate::syntax::{Lint, Loc, Report};

pub struct Greedy {
    attributes: Vec<Loc>,
    used: BitSet<Loc>,
    /// Attributes that count as one, because they are in one cycle of left recursion.
    teams: Vec<BitSet<Loc>>,
}

/// The attribute on this call of a rule.
pub fn mark(bnf: &Bnf, item: Item) -> Option<Loc> {
    let Item::Call(callee, loc) = item else { return None };
    let found = bnf.greedy_calls.iter().find(|&&(call, _)| call == loc);
    found.filter(|_| bnf.nonterminals[callee].role == Role::Rule).map(|&(_, attribute)| attribute)
}

impl Greedy {
    /// Also marks the calls in a marked group of one alternative, which has no helper to mark.
    pub fn new(grammar: &Grammar, bnf: &mut Bnf) -> Self {
        let mut attributes = Vec::new();
        let mut visit = |element: &Element| {
            let Some(attribute) = element.greedy else { return };
            attributes.push(attribute);
            if let ElementKind::Group(alternatives) = &element.kind
                && let [only] = &alternatives[..]
            {
                bnf.greedy_calls.extend(only.elements.last().map(|last| (last.loc, attribute)));
            }
        };
        for (_, _, alternative) in grammar.alternatives() {
            alternative.walk_with_guards(&mut visit);
        }
        attributes.extend(grammar.rules.iter().filter_map(|rule| rule.attributes.greedy));
        Self { attributes, used: BitSet::default(), teams: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.attributes.is_empty()
    }

    /// Gives the attribute that stands for them all.
    pub fn team(&mut self, attributes: BitSet<Loc>) -> Option<Loc> {
        let first = attributes.iter().next()?;
        self.teams.push(attributes);
        Some(first)
    }

    /// Fills in what nullable productions yield.
    pub fn settle(&mut self, bnf: &mut Bnf, sets: &Sets) {
        if self.is_empty() {
            return;
        }
        let marks = Marks::new(bnf, sets);
        for id in sets.nullable.iter() {
            let Nonterminal { greedy, productions, .. } = &mut bnf.nonterminals[id];
            let mut covered = sets.follow[id].clone();
            if greedy.is_none() {
                covered = covered.without(&marks.unmarked_follow[id]);
            }
            let mut starters = Terminals::default();
            for production in productions.iter().filter(|p| p.guard.is_none()) {
                let first = sets.first_of(&production.items).terminals;
                starters.add_all(&first.intersection(&covered).without(&production.yields));
            }
            for production in productions.iter_mut().filter(|p| p.guard.is_none()) {
                let first = sets.first_of(&production.items);
                let clashes = starters.without(&first.terminals);
                if first.is_nullable && production.yields.add_all(&clashes) {
                    if let Some(attribute) = *greedy {
                        self.used.insert(attribute);
                    }
                    for (attribute, follow) in &marks.follows {
                        if marks.above[id].contains(*attribute) && follow.intersects(&clashes) {
                            self.used.insert(*attribute);
                        }
                    }
                }
            }
        }
    }

    pub fn warn_of_unused(mut self, report: &mut Report) {
        for team in &self.teams {
            if self.used.intersects(team) {
                self.used.add_all(team);
            }
        }
        for attribute in self.attributes {
            if self.used.insert(attribute) {
                let message = "this `#[greedy]` settles nothing: there is no FIRST/FOLLOW conflict \
                               in what it marks\nhelp: remove it";
                report.lint(Lint::UnusedGreedy, attribute, message);
            }
        }
    }
}

/// Warns of a greedy repetition that takes every token with which its alternative could go on.
pub fn warn_of_dead_ends(bnf: &Bnf, sets: &Sets, report: &mut Report) {
    let refused = |mut id: NtId| {
        if let (Role::Round, [round]) =
            (bnf.nonterminals[id].role, &bnf.nonterminals[id].productions[..])
        {
            id = round.symbols().next_back()?.callee()?;
        }
        let Nonterminal { role, productions, .. } = &bnf.nonterminals[id];
        productions.last().filter(|_| *role == Role::Loop).map(|exit| &exit.yields)
    };
    for Production { items, .. } in bnf.nonterminals.iter().flat_map(|nt| &nt.productions) {
        for (at, &item) in items.iter().enumerate() {
            let Item::Call(callee, loc) = item else { continue };
            let Some(refused) = refused(callee).filter(|set| !set.is_empty()) else { continue };
            let rest = sets.first_of(&items[at + 1..]);
            if !rest.is_nullable && rest.terminals.is_subset(refused) {
                let message = "this alternative can never match: the greedy repetition takes all that \
                               could come after it\nhelp: use `#[rewrite]` in place of `#[greedy]`";
                report.lint(Lint::UnreachableAlternative, loc, message);
            }
        }
    }
}

/// What the marked calls and rules have to do with each nonterminal.
struct Marks {
    /// The attributes of those that can end with it.
    above: IdVec<NtId, BitSet<Loc>>,
    /// What follows it other than at the end of one of them, but for the end of input.
    unmarked_follow: IdVec<NtId, Terminals>,
    /// What follows each of them.
    follows: Vec<(Loc, Terminals)>,
}

impl Marks {
    fn new(bnf: &Bnf, sets: &Sets) -> Self {
        let len = bnf.nonterminals.len();
        let mut marks = Self {
            above: IdVec::filled(BitSet::default(), len),
            unmarked_follow: IdVec::filled(Terminals::default(), len),
            follows: Vec::new(),
        };
        let mut ends = Graph::filled(Vec::new(), len);
        let mut unmarked_ends = ends.clone();
        for (id, Nonterminal { greedy, productions, .. }) in bnf.nonterminals.entries() {
            if let Some(attribute) = *greedy {
                marks.above[id].insert(attribute);
                marks.follows.push((attribute, sets.follow[id].clone()));
            }
            for Production { items, .. } in productions {
                for (at, &item) in items.iter().enumerate() {
                    let Some(callee) = item.callee() else { continue };
                    let First { mut terminals, is_nullable } = sets.first_of(&items[at + 1..]);
                    let owner = is_nullable.then_some(id);
                    ends[callee].extend(owner);
                    if let Some(attribute) = mark(bnf, item) {
                        if is_nullable {
                            terminals.add_all(&sets.follow[id]);
                        }
                        marks.above[callee].insert(attribute);
                        marks.follows.push((attribute, terminals));
                    } else {
                        marks.unmarked_follow[callee].add_all(&terminals);
                        unmarked_ends[callee].extend(owner.filter(|_| greedy.is_none()));
                    }
                }
            }
        }
        propagate(&ends, &mut marks.above);
        propagate(&unmarked_ends, &mut marks.unmarked_follow);
        marks
    }
}
