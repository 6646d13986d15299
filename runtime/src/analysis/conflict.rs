//! Conflicts, and the cells of the table that they show in.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use super::ConflictKind;
use super::data::AnalysisData;
use crate::{Rule, Terminal};

/// One reason why a grammar is not LL(1). It displays as the message that `grammar!` would give.
#[derive(Clone, Copy)]
pub struct Conflict {
    pub(super) data: &'static AnalysisData,
    pub(super) index: usize,
}

/// A cell of the LL(1) table.
#[derive(Clone, Debug)]
pub struct Cell {
    pub(super) row: usize,
    pub(super) name: &'static str,
    pub(super) terminal: Terminal,
    pub(super) productions: Vec<String>,
    pub(super) unguarded: usize,
}

impl Conflict {
    /// What is wrong.
    pub fn kind(&self) -> ConflictKind {
        self.data.conflicts[self.index].0
    }

    /// The rule that it is in, or the first one of a cycle.
    pub fn rule(&self) -> Rule {
        self.data.grammar.written_rule(self.data.conflicts[self.index].1)
    }

    /// The lookaheads that decide nothing.
    pub fn terminals(&self) -> Vec<Terminal> {
        super::terminals(&self.data.grammar, self.data.conflicts[self.index].2)
    }
}

impl Cell {
    /// The number of its row, from 0.
    pub fn row(&self) -> usize {
        self.row
    }

    /// The name of its row: a rule, or a part of one such as `("," Item)*`.
    pub fn row_name(&self) -> &'static str {
        self.name
    }

    /// Its column.
    pub fn terminal(&self) -> Terminal {
        self.terminal
    }

    /// What stands after the arrow in each of its productions.
    pub fn productions(&self) -> &[String] {
        &self.productions
    }

    /// Whether it holds several productions, with no guard to choose between them.
    pub fn is_clash(&self) -> bool {
        self.unguarded > 1
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.data.conflicts[self.index].3.trim_end())
    }
}

impl Debug for Conflict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
