//! The LL(1) table.

use crate::base::IdVec;
use crate::grammar::{Bnf, Grammar, NtId, Production, Sets, Terminals};

#[derive(Clone, Debug)]
pub struct Table {
    /// For each production of each nonterminal, the cells that it stands in.
    ///
    /// Guarded productions are tried first, in order, and may share cells with any other. Unless the
    /// grammar has conflicts, the rest share none.
    pub rows: IdVec<NtId, Vec<Terminals>>,
}

impl Table {
    pub fn new(grammar: &Grammar, bnf: &Bnf, sets: &Sets) -> Self {
        let soft: Vec<_> =
            grammar.terminals.entries().filter_map(|(id, t)| Some((id, t.soft_as?))).collect();
        let row = |id: NtId, productions: &[Production]| {
            let mut row: Vec<_> =
                productions.iter().map(|p| sets.select(id, p).without(&p.yields)).collect();
            for &(keyword, token) in &soft {
                let is_taken = row
                    .iter()
                    .zip(productions)
                    .any(|(cells, p)| p.guard.is_none() && cells.contains(keyword));
                for (cells, production) in row.iter_mut().zip(productions) {
                    if cells.contains(token) && (!is_taken || production.guard.is_some()) {
                        cells.insert(keyword);
                    }
                }
            }
            for (cells, production) in row.iter_mut().zip(productions) {
                if let Some(guard) = &production.guard {
                    *cells = cells.intersection(&guard.positions[0]);
                }
            }
            row
        };
        Self { rows: bnf.nonterminals.entries().map(|(id, nt)| row(id, &nt.productions)).collect() }
    }
}
