//! The terminals that can stand at each of the next few places of the input.
//!
//! The places are worked out apart from one another, so the sets admit more than the grammar does.

use crate::base::graph::{Graph, postorder, propagate};
use crate::base::{Budget, Id, IdVec, id};
use crate::grammar::{Bnf, Item, NtId, TerminalId, Terminals};

pub const DEPTH: usize = 4;

id! {
    /// One place within or after a nonterminal.
    Place
}

/// Bit `n` is set if a match can be `n` tokens long. Those past `DEPTH` are left out.
type Lengths = u8;

pub struct Lookahead {
    lengths: IdVec<NtId, Lengths>,
    sets: IdVec<Place, Terminals>,
}

enum Source {
    Terminal(TerminalId),
    Place(Place),
}

impl Lookahead {
    pub fn new(bnf: &Bnf, end: TerminalId, budget: &mut Budget) -> Option<Self> {
        let places = 2 * DEPTH * bnf.nonterminals.len();
        let mut this = Self { lengths: lengths(bnf, budget)?, sets: IdVec::default() };
        let mut sets = IdVec::filled(Terminals::default(), places);
        let mut graph = Graph::filled(Vec::new(), places);
        for &entry in &bnf.entries {
            for depth in 0..DEPTH {
                sets[after(entry, depth)].insert(end);
            }
        }
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for production in &nonterminal.productions {
                let symbols: Vec<_> = production.symbols().collect();
                let mut links = 0;
                let mut link = |place: Place, source| {
                    links += 1;
                    match source {
                        Source::Terminal(terminal) => {
                            sets[place].insert(terminal);
                        }
                        Source::Place(other) => graph[place].push(other),
                    }
                };
                this.sources(&symbols, None, &mut |depth, source| link(within(id, depth), source));
                for (at, item) in symbols.iter().enumerate() {
                    let Some(callee) = item.callee() else { continue };
                    let rest = &symbols[at + 1..];
                    this.sources(rest, Some(id), &mut |depth, from| {
                        link(after(callee, depth), from)
                    });
                }
                budget.spend(links)?;
            }
        }
        propagate(&graph, &mut sets);
        this.sets = sets;
        Some(this)
    }

    /// What can come at each place when the parser takes these items for the nonterminal.
    pub fn of(&self, owner: NtId, items: &[Item]) -> [Terminals; DEPTH] {
        let mut found: [Terminals; DEPTH] = Default::default();
        self.sources(items, Some(owner), &mut |depth, source| match source {
            Source::Terminal(terminal) => {
                found[depth].insert(terminal);
            }
            Source::Place(place) => {
                found[depth].add_all(&self.sets[place]);
            }
        });
        found
    }

    /// Where each place of the items gets its terminals from, going on past the end of `owner`.
    fn sources(&self, items: &[Item], owner: Option<NtId>, add: &mut dyn FnMut(usize, Source)) {
        let mut starts = 1;
        for &item in items {
            for start in each(starts) {
                match item {
                    Item::Terminal(terminal, _) => add(start, Source::Terminal(terminal)),
                    Item::Call(callee, _) => {
                        for depth in start..DEPTH {
                            add(depth, Source::Place(within(callee, depth - start)));
                        }
                    }
                    _ => {}
                }
            }
            starts = extended(starts, item, &self.lengths);
            if starts == 0 {
                return;
            }
        }
        let Some(owner) = owner else { return };
        for start in each(starts) {
            for depth in start..DEPTH {
                add(depth, Source::Place(after(owner, depth - start)));
            }
        }
    }
}

fn lengths(bnf: &Bnf, budget: &mut Budget) -> Option<IdVec<NtId, Lengths>> {
    let mut lengths = IdVec::filled(0, bnf.nonterminals.len());
    let order = postorder(&bnf.calls(), bnf.nonterminals.ids());
    loop {
        let before = lengths.clone();
        for &id in &order {
            for production in &bnf.nonterminals[id].productions {
                budget.spend(1 + production.items.len() / 4)?;
                lengths[id] |=
                    production.symbols().fold(1, |all, item| extended(all, item, &lengths));
            }
        }
        if lengths == before {
            return Some(lengths);
        }
    }
}

fn extended(before: Lengths, item: Item, lengths: &IdVec<NtId, Lengths>) -> Lengths {
    let longer = match item {
        Item::Terminal(..) => before << 1,
        Item::Call(callee, _) => each(lengths[callee]).fold(0, |all, own| all | before << own),
        _ => before,
    };
    longer & ((1 << DEPTH) - 1)
}

fn each(lengths: Lengths) -> impl Iterator<Item = usize> {
    (0..DEPTH).filter(move |length| lengths >> length & 1 == 1)
}

fn within(id: NtId, depth: usize) -> Place {
    Place::new(2 * DEPTH * id.index() + depth)
}

fn after(id: NtId, depth: usize) -> Place {
    within(id, DEPTH + depth)
}
