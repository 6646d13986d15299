//! The LR(0) automaton, with the paths along which lookaheads flow.

use super::{Budget, STATE_LIMIT, StateId};
use crate::base::graph::Graph;
use crate::base::{Id, IdVec, Interner, id};
use crate::grammar::{Bnf, First, Item, NtId, Sets, TerminalId, Terminals};

id! {
    /// A production with a dot in it. Moving the dot on gives the next id.
    DottedId
}
id! {
    /// Items of a state that share their lookaheads: one of its kernel, or all that the closure
    /// adds for one nonterminal. The kernel comes first.
    Slot
}

/// A symbol, whatever its place in the source.
#[derive(Clone, Copy)]
pub enum Plain {
    Terminal(TerminalId),
    Nonterminal(NtId),
}

pub struct Dotted {
    /// `None` for the production that is added above an entry.
    pub owner: Option<NtId>,
    /// The number of the owner's production, or of the entry.
    pub production: usize,
    pub dot: usize,
    pub next: Option<Plain>,
    after_next: First,
}

#[derive(Default)]
pub struct Core {
    pub items: Vec<(DottedId, Slot)>,
    pub moves: Vec<Move>,
    /// The lookaheads that each slot has, whatever those of the kernel are.
    pub(super) own: IdVec<Slot, Terminals>,
    /// For each slot, those whose lookaheads it has too.
    pub(super) inherits: Graph<Slot>,
}

pub struct Move {
    pub symbol: Plain,
    pub(super) target: usize,
    /// Where each item of the target's kernel comes from.
    pub(super) sources: Vec<Slot>,
}

pub struct Cores {
    pub dotted: IdVec<DottedId, Dotted>,
    /// The first ones are the start states of the entries.
    pub cores: Vec<Core>,
    pub(super) entries: usize,
    pub(super) end: TerminalId,
}

impl Cores {
    pub fn new(bnf: &Bnf, sets: &Sets, end: TerminalId, budget: &mut Budget) -> Option<Self> {
        let mut this =
            Self { dotted: IdVec::default(), cores: Vec::new(), entries: bnf.entries.len(), end };
        let mut kernels: Interner<StateId, Vec<DottedId>> = Interner::default();
        for (number, &entry) in bnf.entries.iter().enumerate() {
            let call = Item::Call(entry, bnf.nonterminals[entry].loc);
            kernels.intern(vec![this.add_production(None, number, &[call], sets)]);
        }
        let mut starts = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for (number, production) in nonterminal.productions.iter().enumerate() {
                let symbols: Vec<_> = production.symbols().collect();
                starts[id].push(this.add_production(Some(id), number, &symbols, sets));
            }
        }
        let mut seen = vec![None; end.index() + starts.len()];
        while let Some(kernel) = kernels.get(this.cores.len()) {
            let (mut core, advanced) = this.close(kernel, &starts, &mut seen);
            budget.spend(core.items.len() + 2 * advanced.len())?;
            for (symbol, mut items) in advanced {
                items.sort_unstable();
                let target = kernels.intern(items.iter().map(|item| item.0).collect()).index();
                let sources = items.iter().map(|item| item.1).collect();
                core.moves.push(Move { symbol, target, sources });
            }
            if kernels.len() > STATE_LIMIT {
                return None;
            }
            this.cores.push(core);
        }
        Some(this)
    }

    fn add_production(
        &mut self,
        owner: Option<NtId>,
        production: usize,
        symbols: &[Item],
        sets: &Sets,
    ) -> DottedId {
        let start = self.dotted.next_id();
        for dot in 0..=symbols.len() {
            let next = match symbols.get(dot) {
                Some(&Item::Terminal(terminal, _)) => Some(Plain::Terminal(terminal)),
                Some(&Item::Call(callee, _)) => Some(Plain::Nonterminal(callee)),
                _ => None,
            };
            let after_next = sets.first_of(symbols.get(dot + 1..).unwrap_or(&[]));
            self.dotted.push(Dotted { owner, production, dot, next, after_next });
        }
        start
    }

    /// The closure of a kernel, and for each symbol the items with the dot moved over it.
    fn close(
        &self,
        kernel: &[DottedId],
        starts: &IdVec<NtId, Vec<DottedId>>,
        seen: &mut [Option<LastSeen>],
    ) -> (Core, Vec<Advanced>) {
        let mut core = Core::default();
        let mut advanced: Vec<Advanced> = Vec::new();
        for &item in kernel {
            core.add_slot(&[item]);
        }
        let mut at = 0;
        while let Some(&(item, slot)) = core.items.get(at) {
            at += 1;
            let Dotted { next: Some(symbol), after_next, .. } = &self.dotted[item] else {
                continue;
            };
            let (index, callee) = match *symbol {
                Plain::Terminal(terminal) => (terminal.index(), None),
                Plain::Nonterminal(callee) => (self.end.index() + callee.index(), Some(callee)),
            };
            let state = self.cores.len();
            seen[index].take_if(|last| last.state != state);
            let LastSeen { added, group, .. } = *seen[index].get_or_insert_with(|| {
                let added = callee.map_or(slot, |callee| core.add_slot(&starts[callee]));
                advanced.push((*symbol, Vec::new()));
                LastSeen { state, added, group: advanced.len() - 1 }
            });
            advanced[group].1.push((DottedId::new(item.index() + 1), slot));
            if callee.is_some() {
                core.own[added].add_all(&after_next.terminals);
                if after_next.is_nullable {
                    core.inherits[added].push(slot);
                }
            }
        }
        (core, advanced)
    }
}

/// Where a symbol stood after a dot most recently. One list of these serves all the states.
#[derive(Clone, Copy)]
struct LastSeen {
    state: usize,
    /// The slot of the items that the closure added for it.
    added: Slot,
    /// Its index among the state's moves.
    group: usize,
}

type Advanced = (Plain, Vec<(DottedId, Slot)>);

impl Core {
    fn add_slot(&mut self, items: &[DottedId]) -> Slot {
        self.inherits.push(Vec::new());
        let slot = self.own.push(Terminals::default());
        for &item in items {
            self.items.push((item, slot));
        }
        slot
    }
}
