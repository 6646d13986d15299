//! Lines and columns.

use core::fmt::{self, Display, Formatter};

pub(super) const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Place {
    pub(super) offset: usize,
    pub(super) line: usize,
    pub(super) column: usize,
}

impl Place {
    pub(super) const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// It reads only the text in between, and the start of an earlier line that it goes back to.
    pub(super) fn moved_to(self, input: &str, offset: usize) -> Self {
        let first = if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let text = |from: usize, to: usize| input.get(from.max(first)..to).unwrap_or("");
        let Self { mut line, mut column, .. } = self;
        if offset < self.offset {
            let between = text(offset, self.offset);
            if between.contains('\n') {
                line = line.saturating_sub(between.matches('\n').count());
                column = 1 + text(0, offset).rsplit('\n').next().unwrap_or("").chars().count();
            } else {
                column = column.saturating_sub(between.chars().count());
            }
        } else {
            let mut between = text(self.offset, offset);
            if let Some(last) = between.rfind('\n') {
                line += between.matches('\n').count();
                (column, between) = (1, &between[last + 1..]);
            }
            column += between.chars().count();
        }
        Self { offset, line, column }
    }
}

/// Where an input ends. `miette` draws nothing there, so a label goes on the last character.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "miette"), expect(dead_code))]
pub(super) struct InputEnd {
    pub(super) length: usize,
    /// The offset of the last character that is no white space, if there is one.
    pub(super) last_character: usize,
}

impl InputEnd {
    pub(super) fn of(input: &str) -> Self {
        let last = input.trim_end().char_indices().next_back();
        Self { length: input.len(), last_character: last.map_or(0, |(offset, _)| offset) }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
