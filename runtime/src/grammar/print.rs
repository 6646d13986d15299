//! Prints a grammar's productions and sets in columns.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::{Grammar, Synch, Table};
use crate::tables::{ProductionData, Recovery, Symbol, Tables};
use crate::width::text_width;

/// A set is wrapped at this width, and a wider cell does not widen its column.
const CELL_WIDTH: usize = 48;

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tables = self.tables;
        let mut productions = Columns::new(&["Production", "SELECT"]);
        for (index, alternative) in tables.alternatives.iter().enumerate() {
            let select = set_text(tables, alternative.select, None);
            productions.add_row(&[&self.production(index).to_string(), &select]);
        }
        let mut sets = Columns::new(&["Rule", "FIRST", "FOLLOW"]);
        for rule in tables.rules {
            let first = set_text(tables, rule.first, rule.is_nullable.then_some("ε"));
            sets.add_row(&[rule.name, &first, &set_text(tables, rule.follow, None)]);
        }
        let synch = match tables.recovery {
            Recovery::Repair => Synch::Hidden,
            Recovery::Panic => Synch::Shown,
        };
        write!(f, "{productions}\n\n{sets}\n\n{}", Table { tables, synch })
    }
}

/// The end of input is `$`, as in textbooks.
pub(crate) fn symbol_name(tables: &Tables, symbol: Symbol) -> &'static str {
    if symbol == Symbol::Terminal(tables.end()) { "$" } else { tables.name(symbol) }
}

/// What stands after the arrow.
pub(crate) fn production_text(tables: &Tables, production: &ProductionData) -> String {
    let mut symbols = Vec::new();
    production.push_onto(&mut symbols);
    symbols.retain(|&symbol| !tables.is_marker(symbol));
    let mut text = String::new();
    if let Some(pattern) = production.guard.and_then(|guard| guard.pattern) {
        text += tables.nonterminal(pattern).name;
        text += " ";
    }
    if let Some(guard) = production.guard.filter(|it| it.pattern.is_none() || !it.row.is_empty()) {
        text += "&(";
        for &set in [&[production.cells], guard.row].concat().iter() {
            let choices = names(tables, &|kind| tables.contains(set, kind));
            let (open, close) = if choices.len() == 1 { ("", " ") } else { ("(", ") ") };
            text += &[open, &choices.join(" | "), close].concat();
        }
        text.pop();
        text += ") ";
    }
    if symbols.is_empty() {
        return text + "ε";
    }
    while let Some(symbol) = symbols.pop() {
        text += tables.name(symbol);
        text += if symbols.is_empty() { "" } else { " " };
    }
    text
}

pub(super) fn names(tables: &Tables, is_member: &dyn Fn(u16) -> bool) -> Vec<&'static str> {
    let mut names = Vec::new();
    for kind in 0..tables.bad() {
        if is_member(kind) {
            names.push(symbol_name(tables, Symbol::Terminal(kind)));
        }
    }
    names
}

fn set_text(tables: &Tables, set: u32, last: Option<&'static str>) -> String {
    let mut words = names(tables, &|kind| tables.contains(set, kind));
    words.extend(last);
    wrap(&words)
}

pub(super) fn wrap(words: &[&str]) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for word in words {
        if column > 0 && column + text_width(word) > CELL_WIDTH {
            text.push('\n');
            column = 0;
        } else if column > 0 {
            text.push(' ');
        }
        text += word;
        column += text_width(word) + 1;
    }
    text
}

/// Text in aligned columns, under a row of headings.
pub(crate) struct Columns {
    widths: Vec<usize>,
    /// Line by line.
    cells: Vec<String>,
}

impl Columns {
    const GAP: usize = 2;

    pub(crate) fn new(headings: &[&str]) -> Self {
        let mut columns = Self { widths: alloc::vec![0; headings.len()], cells: Vec::new() };
        columns.add_row(headings);
        columns
    }

    /// A cell may have several lines.
    pub(crate) fn add_row(&mut self, cells: &[&str]) {
        let start = self.cells.len();
        for (column, cell) in cells.iter().enumerate() {
            for (index, line) in cell.split('\n').enumerate() {
                let row = start + index * cells.len();
                self.cells.resize(self.cells.len().max(row + cells.len()), String::new());
                self.cells[row + column] += line;
                if text_width(line) <= CELL_WIDTH {
                    self.widths[column] = self.widths[column].max(text_width(line));
                }
            }
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.widths.iter().map(|width| width + Self::GAP).sum()
    }
}

impl Display for Columns {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, line) in self.cells.chunks(self.widths.len()).enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            let (mut column, mut start) = (0, 0);
            for (cell, width) in line.iter().zip(&self.widths) {
                if !cell.is_empty() {
                    if column > 0 && column + Self::GAP > start {
                        f.write_str("\n")?;
                        column = 0;
                    }
                    write!(f, "{}{cell}", " ".repeat(start - column))?;
                    column = start + text_width(cell);
                }
                start += width + Self::GAP;
            }
        }
        Ok(())
    }
}
