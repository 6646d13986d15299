//! Tells tight gaps, which allow no trivia, from loose ones.
//!
//! A gap belongs to the smallest rule that holds both its neighbours. So the gap before a symbol
//! that follows another in its production is that of the rule in which it was written:
//!
//! ```text
//! #[skip(none)] Int -> "-"? NUM;        the gap before NUM is tight after "-"
//! Pair -> KEY "=" Int;                  and loose after "="
//! ```
//!
//! Factoring may write `Int` out in `Pair`, as `KEY "=" ("-" NUM | NUM)`. There the symbol's own rule
//! is no guide, but the terminal before it is: we look up what the gap between the two was as written.

use std::collections::HashMap;

use crate::base::IdVec;
use crate::base::graph::{Graph, propagate};
use crate::grammar::{Bnf, Grammar, Item, Nonterminal, NtId, Role, Sets, Terminals};
use crate::syntax::Loc;
use crate::table::Site;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Tight,
    Loose,
}

/// Some terminals, by the gap between them and a given place.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Neighbours {
    pub tight: Terminals,
    pub loose: Terminals,
}

impl Neighbours {
    pub fn across(gap: Gap, terminals: Terminals) -> Self {
        match gap {
            Gap::Tight => Self { tight: terminals, loose: Terminals::default() },
            Gap::Loose => Self { tight: Terminals::default(), loose: terminals },
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        self.tight.add_all(&other.tight);
        self.loose.add_all(&other.loose);
    }

    pub fn all(&self) -> Terminals {
        let mut all = self.loose.clone();
        all.add_all(&self.tight);
        all
    }
}

/// The gaps inside the rule that the nonterminal is a part of.
pub fn gap_inside(grammar: &Grammar, nonterminal: &Nonterminal) -> Gap {
    match grammar.rules[nonterminal.rule].attributes.skip_none {
        Some(_) => Gap::Tight,
        None => Gap::Loose,
    }
}

/// For each item of each production, the terminals that it can start with, by the gap between them
/// and the token before.
pub type Starts = IdVec<NtId, Vec<Vec<Neighbours>>>;

/// The starts of a grammar whose gaps are all loose.
pub fn loose_starts(bnf: &Bnf, sets: &Sets) -> Starts {
    let mut starts = Starts::default();
    for nonterminal in bnf.nonterminals.iter() {
        let start = |&item: &Item| Neighbours::across(Gap::Loose, sets.first_of(&[item]).terminals);
        let productions = nonterminal.productions.iter();
        starts.push(productions.map(|it| it.items.iter().map(start).collect()).collect());
    }
    starts
}

/// A symbol gets the gap that it had, as written, after the terminals that now stand before it. If
/// those do not tell, it gets the gap of the rule in which it was written.
pub fn starts(grammar: &Grammar, written: &Bnf, bnf: &Bnf, sets: &Sets) -> Starts {
    let mut as_written: HashMap<Loc, (Gap, Neighbours)> = HashMap::new();
    let written_sets = Sets::new(written, grammar.end());
    for_each_symbol(grammar, written, &written_sets, &|_| true, &mut |(id, _, _), loc, before| {
        let own_gap = gap_inside(grammar, &written.nonterminals[id]);
        as_written.entry(loc).or_insert((own_gap, Neighbours::default())).1.add_all(before);
    });

    let mut starts = loose_starts(bnf, sets);
    let is_rest = |id: NtId| bnf.nonterminals[id].role == Role::Rest;
    for_each_symbol(grammar, bnf, sets, &is_rest, &mut |(id, p, i), loc, before| {
        let gap = match as_written.get(&loc) {
            None => gap_inside(grammar, &bnf.nonterminals[id]),
            Some((own_gap, written)) => {
                let before = before.all();
                match (before.intersects(&written.tight), before.intersects(&written.loose)) {
                    (true, false) => Gap::Tight,
                    (false, true) => Gap::Loose,
                    _ => *own_gap,
                }
            }
        };
        starts[id][p][i] = Neighbours::across(gap, starts[id][p][i].all());
    });
    look_into_rests(bnf, sets, &mut starts);
    starts
}

/// A helper that a rewrite has made may go on with several rules, so it has no one gap before it.
fn look_into_rests(bnf: &Bnf, sets: &Sets, starts: &mut Starts) {
    let rest = |item: &Item| item.callee().filter(|&id| bnf.nonterminals[id].role == Role::Rest);
    let mut first = PerNonterminal::new(bnf);
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for (production, starts) in nonterminal.productions.iter().zip(&starts[id]) {
            for (item, start) in sets.left_corners(&production.items).iter().zip(starts) {
                match rest(item) {
                    Some(callee) => first.includes[id].push(callee),
                    None => first.sets[id].add_all(start),
                }
            }
        }
    }
    let first = first.solve();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for (production, starts) in nonterminal.productions.iter().zip(&mut starts[id]) {
            for (item, start) in production.items.iter().zip(starts) {
                if let Some(callee) = rest(item) {
                    start.clone_from(&first[callee]);
                }
            }
        }
    }
}

/// Visits each symbol with the terminals that can stand just before it. Those before the call of
/// its nonterminal count only if that `inherits`.
fn for_each_symbol(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    inherits: &dyn Fn(NtId) -> bool,
    visit: &mut dyn FnMut(Site, Loc, &Neighbours),
) {
    let last = last_terminals(bnf, sets);
    let mut before_call = PerNonterminal::new(bnf);
    let mut symbols = Vec::new();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        let gap = gap_inside(grammar, nonterminal);
        for (p, production) in nonterminal.productions.iter().enumerate() {
            let mut before = Terminals::default();
            let mut may_be_first = inherits(id);
            for (i, &item) in production.items.iter().enumerate() {
                let (Item::Terminal(_, loc) | Item::Call(_, loc)) = item else { continue };
                let own = Neighbours::across(gap, before.clone());
                if let Some(callee) = item.callee() {
                    before_call.sets[callee].add_all(&own);
                    before_call.includes[callee].extend(may_be_first.then_some(id));
                }
                symbols.push(((id, p, i), loc, own, may_be_first));
                if !sets.is_nullable(&[item]) {
                    before = Terminals::default();
                    may_be_first = false;
                }
                if let Item::Terminal(terminal, _) = item {
                    before.insert(terminal);
                } else if let Some(callee) = item.callee() {
                    before.add_all(&last[callee]);
                }
            }
        }
    }
    let before_call = before_call.solve();
    for (site, loc, mut before, may_be_first) in symbols {
        if may_be_first {
            before.add_all(&before_call[site.0]);
        }
        visit(site, loc, &before);
    }
}

/// The terminals that each nonterminal can end with.
fn last_terminals(bnf: &Bnf, sets: &Sets) -> IdVec<NtId, Terminals> {
    let mut last = IdVec::filled(Terminals::default(), bnf.nonterminals.len());
    let mut last_calls = Graph::filled(Vec::new(), bnf.nonterminals.len());
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for production in &nonterminal.productions {
            for item in production.symbols().rev() {
                last_calls[id].extend(item.callee());
                if let Item::Terminal(terminal, _) = item {
                    last[id].insert(terminal);
                }
                if !sets.is_nullable(&[item]) {
                    break;
                }
            }
        }
    }
    propagate(&last_calls, &mut last);
    last
}

/// A set for each nonterminal, which includes those of some others.
struct PerNonterminal {
    sets: IdVec<NtId, Neighbours>,
    includes: Graph<NtId>,
}

impl PerNonterminal {
    fn new(bnf: &Bnf) -> Self {
        let count = bnf.nonterminals.len();
        Self {
            sets: IdVec::filled(Neighbours::default(), count),
            includes: Graph::filled(Vec::new(), count),
        }
    }

    fn solve(self) -> IdVec<NtId, Neighbours> {
        let mut tight = self.sets.iter().map(|set| set.tight.clone()).collect();
        let mut loose = self.sets.iter().map(|set| set.loose.clone()).collect();
        propagate(&self.includes, &mut tight);
        propagate(&self.includes, &mut loose);
        let both = |id| Neighbours { tight: tight[id].clone(), loose: loose[id].clone() };
        self.sets.ids().map(both).collect()
    }
}
