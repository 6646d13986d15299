//! Finds what keeps a grammar from being LL(1), each fault once.

use std::collections::{BTreeMap, HashSet};

use super::Table;
use crate::base::graph::{Components, Graph, reachable};
use crate::base::{BitSet, Id};
use crate::grammar::{Bnf, Item, NtId, Origin, Production, Role, RuleId, Sets, Terminals};

/// A production, by its place in its nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    pub owner: NtId,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    LeftRecursion,
    /// A repetition of something nullable.
    EmptyRound,
    Duplicate,
    BothEmpty,
    FirstFirst,
    FirstFollow,
}

#[derive(Clone, Debug)]
pub struct Conflict {
    pub kind: ConflictKind,
    /// The productions at fault, in order, but for FIRST/FOLLOW with the empty one last.
    ///
    /// Those of a recursion are all that lead round it. The others have one owner.
    pub choices: Vec<Choice>,
    /// The lookaheads that decide nothing. A conflict over empty matches may have none.
    pub terminals: Terminals,
}

impl Choice {
    pub fn of(self, bnf: &Bnf) -> &Production {
        &bnf.nonterminals[self.owner].productions[self.index]
    }

    pub fn all(bnf: &Bnf, owner: NtId) -> impl Iterator<Item = Self> + use<> {
        (0..bnf.nonterminals[owner].productions.len()).map(move |index| Self { owner, index })
    }
}

impl Conflict {
    pub fn owner(&self) -> NtId {
        self.choices[0].owner
    }

    pub fn rule(&self, bnf: &Bnf) -> RuleId {
        bnf.nonterminals[self.owner()].rule
    }

    /// What the user wrote for the choice. Of all that it stands for, that is what its rival lacks.
    pub fn origin(&self, bnf: &Bnf, choice: Choice) -> Origin {
        let origins = &choice.of(bnf).origins;
        let rival = self.choices.iter().take(2).find(|&&other| other != choice);
        let shared = rival.map_or(&[][..], |rival| &rival.of(bnf).origins);
        *origins.iter().find(|origin| !shared.contains(origin)).unwrap_or(&origins[0])
    }

    pub fn origins(&self, bnf: &Bnf) -> Vec<Origin> {
        self.choices.iter().map(|&choice| self.origin(bnf, choice)).collect()
    }
}

/// The conflicts by rule. Those that merely follow from a recursion are left out.
pub fn conflicts(bnf: &Bnf, sets: &Sets, table: &Table) -> Vec<Conflict> {
    let mut found = distinct(bnf, with_copies(bnf, sets, table));
    found.sort_by_key(|conflict| (conflict.choices[0].of(bnf).origins[0], conflict.kind));
    found
}

/// A rewrite or a bounded repetition may copy a choice, and its conflict with it.
pub fn distinct(bnf: &Bnf, mut conflicts: Vec<Conflict>) -> Vec<Conflict> {
    let mut seen = HashSet::new();
    conflicts.retain(|conflict| seen.insert((conflict.kind, conflict.origins(bnf))));
    conflicts
}

pub fn with_copies(bnf: &Bnf, sets: &Sets, table: &Table) -> Vec<Conflict> {
    let mut finder = Finder { bnf, sets, table, found: Vec::new() };
    let left_calls = sets.left_calls(bnf);
    let components = Components::new(&left_calls);
    let mut skipped = Vec::new();
    let mut recursive = BitSet::default();
    for members in components.cyclic(&left_calls) {
        for &member in members {
            recursive.insert(member);
        }
        skipped.extend(finder.recursion(members, &components));
    }
    if !recursive.is_empty() {
        finder.empty_rounds(&left_calls);
    }
    // What a recursion passes over is bound to be followed by its own first tokens.
    let skipped = reachable(&left_calls, skipped);
    for owner in bnf.nonterminals.ids() {
        let mut choices: Vec<_> = Choice::all(bnf, owner).collect();
        if recursive.contains(owner) {
            choices.retain(|&choice| recursive_call(bnf, sets, &components, choice).is_none());
        }
        if choices.len() > 1 {
            finder.row(choices, skipped.contains(owner));
        }
    }

    finder.found
}

/// Where the production calls its own component before it has read a token.
fn recursive_call(bnf: &Bnf, sets: &Sets, parts: &Components<NtId>, at: Choice) -> Option<usize> {
    let leads_back = |item: &Item| item.callee().is_some_and(|to| parts.together(to, at.owner));
    sets.left_corners(&at.of(bnf).items).iter().position(leads_back)
}

struct Finder<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    table: &'a Table,
    found: Vec<Conflict>,
}

impl Finder<'_> {
    /// Adds the left recursion of one component, and gives the nullable calls that it passes over.
    fn recursion(&mut self, members: &[NtId], components: &Components<NtId>) -> Vec<NtId> {
        let (mut choices, mut skipped) = (Vec::new(), Vec::new());
        for choice in members.iter().flat_map(|&member| Choice::all(self.bnf, member)) {
            if let Some(at) = recursive_call(self.bnf, self.sets, components, choice) {
                skipped.extend(choice.of(self.bnf).items[..at].iter().filter_map(|i| i.callee()));
                choices.push(choice);
            }
        }
        if members.iter().any(|&member| self.role(member) == Role::Rule) {
            let terminals = self.sets.first[members[0]].clone();
            self.found.push(Conflict { kind: ConflictKind::LeftRecursion, choices, terminals });
        }
        skipped
    }

    /// A cycle that passes through no rule is a loop that can go round on no input.
    fn empty_rounds(&mut self, left_calls: &Graph<NtId>) {
        let helpers = |callees: &Vec<NtId>| {
            callees.iter().copied().filter(|&callee| self.role(callee) != Role::Rule).collect()
        };
        let graph: Graph<NtId> = left_calls.iter().map(helpers).collect();
        let components = Components::new(&graph);
        for members in components.cyclic(&graph) {
            let is_loop = |member: &&NtId| self.role(**member) == Role::Loop;
            let owner = *members.iter().find(is_loop).unwrap_or(&members[0]);
            let choices = Choice::all(self.bnf, owner)
                .filter(|&at| recursive_call(self.bnf, self.sets, &components, at).is_some())
                .collect();
            let terminals = self.sets.follow[owner].clone();
            self.found.push(Conflict { kind: ConflictKind::EmptyRound, choices, terminals });
        }
    }

    fn row(&mut self, mut choices: Vec<Choice>, follow_is_moot: bool) {
        let (bnf, owner) = (self.bnf, choices[0].owner);
        let mut empty = choices.clone();
        empty.retain(|choice| self.sets.is_nullable(&choice.of(bnf).items));
        choices.retain(|choice| choice.of(bnf).guard.is_none());
        let (mut taken, mut shared) = (Terminals::default(), Terminals::default());
        for choice in &choices {
            let cells = &self.table.rows[owner][choice.index];
            if taken.intersects(cells) {
                shared.add_all(&taken.intersection(cells));
            }
            taken.add_all(cells);
        }
        if !shared.is_empty() {
            let copies = self.duplicates(&choices);
            choices.retain(|choice| !copies.contains(&choice.index));
            empty.retain(|choice| !copies.contains(&choice.index));
            self.clashes(&choices, &shared, follow_is_moot);
        }
        if empty.len() > 1 {
            let terminals = self.sets.follow[owner].clone();
            self.found.push(Conflict { kind: ConflictKind::BothEmpty, choices: empty, terminals });
        }
    }

    /// Adds the alternatives that are written twice, and gives the indices of the later copies.
    fn duplicates(&mut self, choices: &[Choice]) -> HashSet<usize> {
        let bnf = self.bnf;
        let mut alike: BTreeMap<Vec<(usize, &str)>, Vec<Choice>> = BTreeMap::new();
        for &choice in choices {
            // Helpers are not shared, so two that are written alike agree only in name.
            let spell = |item| match item {
                Item::Terminal(terminal, _) => Some((terminal.index(), "")),
                Item::Call(callee, _) => Some((0, &*bnf.nonterminals[callee].name)),
                _ => None,
            };
            let symbols: Vec<_> = choice.of(bnf).symbols().filter_map(spell).collect();
            let is_written =
                choice.of(bnf).origins.len() == 1
                    && self.role(choice.owner) != Role::Rest
                    && choice.of(bnf).items.iter().all(|item| {
                        item.callee().is_none_or(|callee| self.role(callee) != Role::Rest)
                    });
            if is_written && !symbols.is_empty() {
                alike.entry(symbols).or_default().push(choice);
            }
        }
        let mut copies = HashSet::new();
        for choices in alike.into_values().filter(|choices| choices.len() > 1) {
            copies.extend(choices[1..].iter().map(|copy| copy.index));
            let terminals = self.sets.select(choices[0].owner, choices[0].of(bnf));
            self.found.push(Conflict { kind: ConflictKind::Duplicate, choices, terminals });
        }
        copies
    }

    /// Adds one conflict for all the terminals on which the same productions clash.
    fn clashes(&mut self, choices: &[Choice], shared: &Terminals, follow_is_moot: bool) {
        let owner = choices[0].owner;
        // For each terminal, the productions that start with it, and one that it follows.
        let mut cells: BTreeMap<_, (Vec<Choice>, Option<Choice>)> = BTreeMap::new();
        for &choice in choices {
            let first = self.sets.first_of(&choice.of(self.bnf).items);
            for terminal in self.table.rows[owner][choice.index].intersection(shared).iter() {
                let (starters, empty) = cells.entry(terminal).or_default();
                // A soft keyword is in neither set, and clashes only where its token does.
                if first.terminals.contains(terminal) {
                    starters.push(choice);
                } else if first.is_nullable && self.sets.follow[owner].contains(terminal) {
                    empty.get_or_insert(choice);
                }
            }
        }
        let mut groups: BTreeMap<_, Terminals> = BTreeMap::new();
        for (terminal, (mut starters, empty)) in cells {
            if starters.len() > 1 {
                let key = (ConflictKind::FirstFirst, starters.clone());
                groups.entry(key).or_default().insert(terminal);
            }
            if let (Some(empty), 1.., false) = (empty, starters.len(), follow_is_moot) {
                starters.push(empty);
                groups.entry((ConflictKind::FirstFollow, starters)).or_default().insert(terminal);
            }
        }
        for ((kind, choices), terminals) in groups {
            self.found.push(Conflict { kind, choices, terminals });
        }
    }

    fn role(&self, id: NtId) -> Role {
        self.bnf.nonterminals[id].role
    }
}
