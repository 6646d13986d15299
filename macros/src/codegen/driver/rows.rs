//! The static table that the generated code looks its choices up in.

use std::collections::HashMap;

use crate::base::Id;
use crate::grammar::Terminals;

/// What picks a cell in a row.
#[derive(Clone, Copy)]
pub enum Key {
    Kind,
    /// It saves a look-up, where it tells the arms apart before any token is scanned.
    FirstByte,
}

pub fn numbers(kinds: &Terminals) -> Vec<usize> {
    kinds.iter().map(Id::index).collect()
}

/// Equal rows are stored once.
pub struct Rows {
    cells: Vec<u8>,
    offsets: HashMap<Vec<u8>, usize>,
    width: usize,
}

impl Rows {
    /// With fewer arms, to compare is quicker than to look up.
    pub const MIN_ARMS: usize = 4;
    /// The most arms that a cell can tell apart.
    pub const MAX_ARMS: usize = u8::MAX as usize;

    pub fn new(terminals: usize) -> Self {
        // One more column, for text that is no token.
        Self { cells: Vec::new(), offsets: HashMap::new(), width: terminals + 1 }
    }

    /// The offset of a row that holds 1 in the first set's cells, 2 in the second's, and else 0.
    pub fn offset(&mut self, key: Key, arms: &[Vec<usize>]) -> usize {
        let mut row = vec![0; if let Key::Kind = key { self.width } else { 256 }];
        for (cell, keys) in (1..=u8::MAX).zip(arms) {
            keys.iter().for_each(|&key| row[key] = cell);
        }
        *self.offsets.entry(row).or_insert_with_key(|row| {
            self.cells.extend_from_slice(row);
            self.cells.len() - row.len()
        })
    }

    /// Padded, so that the optimiser sees that no byte-sized kind can index past the end.
    pub fn bytes(mut self) -> Vec<u8> {
        self.cells.resize(self.cells.len() + 256usize.saturating_sub(self.width), 0);
        self.cells
    }
}
