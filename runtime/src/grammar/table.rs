//! Prints the LL(1) table: as a grid if that fits a terminal, or else row by row.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::columns::{Columns, wrap};
use super::names::{names, production_text};
use crate::tables::{Nonterminal, Tables};

pub(crate) const MAX_GRID_WIDTH: usize = 120;

pub(super) struct Table {
    pub(super) tables: &'static Tables,
    pub(super) synch: Synch,
}

pub(super) enum Synch {
    Hidden,
    Shown,
}

impl Table {
    fn is_synch(&self, row: &Nonterminal, kind: u16) -> bool {
        matches!(self.synch, Synch::Shown)
            && self.tables.synchronises(row, kind)
            && !row.productions.iter().any(|p| self.tables.contains(p.cells, kind))
    }

    /// Productions that share a cell stand one above the other.
    fn grid(&self) -> Option<Columns> {
        let tables = self.tables;
        let mut grid = Columns::new(&[&["Table"], &*names(tables, &|_| true)].concat());
        for row in tables.rows() {
            let mut cells = Vec::from([String::from(row.name)]);
            for kind in 0..tables.bad() {
                let mut cell = String::from(if self.is_synch(row, kind) { "synch" } else { "" });
                for production in row.productions {
                    if tables.contains(production.cells, kind) {
                        cell += if cell.is_empty() { "" } else { "\n" };
                        cell += &production_text(tables, production);
                    }
                }
                cells.push(cell);
            }
            grid.add_row(&cells.iter().map(String::as_str).collect::<Vec<_>>());
            if grid.width() > MAX_GRID_WIDTH {
                return None;
            }
        }
        Some(grid)
    }

    fn list(&self) -> Columns {
        let tables = self.tables;
        let mut list = Columns::new(&["Table", "Lookahead", "Production"]);
        for row in tables.rows() {
            let mut name = row.name;
            let mut add = |is_cell: &dyn Fn(u16) -> bool, text: &str| {
                let cells = names(tables, is_cell);
                if !cells.is_empty() {
                    list.add_row(&[core::mem::take(&mut name), &wrap(&cells), text]);
                }
            };
            for production in row.productions {
                let text = production_text(tables, production);
                add(&|kind| tables.contains(production.cells, kind), &text);
            }
            add(&|kind| self.is_synch(row, kind), "synch");
        }
        list
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.grid().unwrap_or_else(|| self.list()).fmt(f)
    }
}
