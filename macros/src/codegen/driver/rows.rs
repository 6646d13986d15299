//! The static table that the generated code looks its choices up in.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::base::Id;
use crate::codegen::number;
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
#[derive(Clone)]
pub struct Rows {
    cells: Vec<u8>,
    /// By the width of a row, and its keys with their cells.
    offsets: HashMap<(usize, Vec<(usize, u8)>), usize>,
    width: usize,
}

impl Rows {
    pub fn new(terminals: usize) -> Self {
        // One more column, for text that is no token.
        Self { cells: Vec::new(), offsets: HashMap::new(), width: terminals + 1 }
    }

    /// The offset of a row that holds 1 in the first arm's cells, 2 in the second's, and else 0.
    /// Of larger numbers it holds the low byte.
    pub fn offset(&mut self, key: Key, arms: &[Vec<usize>]) -> usize {
        self.row(key, arms, 0)
    }

    /// An expression for the number of the arm that holds the value of `lookahead`, or else 0.
    pub fn look_up(
        &mut self,
        key: Key,
        arms: &[Vec<usize>],
        table: &Ident,
        lookahead: &TokenStream,
    ) -> TokenStream {
        let method = match key {
            Key::Kind => quote!(by_kind),
            Key::FirstByte => quote!(by_byte),
        };
        let low = number(self.offset(key, arms));
        let low = quote!(#table.#method(#low, #lookahead));
        if arms.len() <= u8::MAX.into() {
            return low;
        }
        let high = number(self.row(key, arms, u8::BITS));
        quote!(#low + 256 * #table.#method(#high, #lookahead))
    }

    fn row(&mut self, key: Key, arms: &[Vec<usize>], shift: u32) -> usize {
        let width = match key {
            Key::Kind => self.width,
            Key::FirstByte => 256,
        };
        let mut filled = Vec::new();
        for (index, keys) in arms.iter().enumerate() {
            for &key in keys {
                filled.push((key, ((index + 1) >> shift) as u8));
            }
        }
        *self.offsets.entry((width, filled)).or_insert_with_key(|(_, filled)| {
            let offset = self.cells.len();
            self.cells.resize(offset + width, 0);
            for &(key, cell) in filled {
                self.cells[offset + key] = cell;
            }
            offset
        })
    }

    /// The static item. It is padded, so that the optimiser sees that no kind leads past its end.
    pub fn item(mut self, table: &Ident) -> TokenStream {
        let padded_width = self.width.next_power_of_two();
        self.cells.resize(self.cells.len() + padded_width - self.width, 0);
        let length = number(self.cells.len());
        let mask = number(padded_width - 1);
        let cells = Literal::byte_string(&self.cells);
        quote!(static #table: __ll1::Rows<#length, #mask> = __ll1::Rows(*#cells);)
    }
}
