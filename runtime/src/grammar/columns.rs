//! Lays text out for a terminal.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use unicode_width::UnicodeWidthStr;

/// A set is wrapped at this width, and a wider cell does not widen its column.
const CELL_WIDTH: usize = 48;

pub(super) fn wrap(words: &[&str]) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for word in words {
        if column > 0 && column + word.width() > CELL_WIDTH {
            text.push('\n');
            column = 0;
        } else if column > 0 {
            text.push(' ');
        }
        text += word;
        column += word.width() + 1;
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
                if line.width() <= CELL_WIDTH {
                    self.widths[column] = self.widths[column].max(line.width());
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
                    column = start + cell.width();
                }
                start += width + Self::GAP;
            }
        }
        Ok(())
    }
}
