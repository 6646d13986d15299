//! What a guard makes of some tokens.

use crate::lexer::{Bookmark, Rank, Rewindable};
use crate::tables::Tables;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    Holds,
    Fails,
    /// It has come to a token that is [unknown](Bookmark::UNKNOWN).
    Undecided,
}

#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub(crate) outcome: Outcome,
    /// The furthest token that it has looked at.
    pub(crate) reach: Rank,
}

impl Outcome {
    pub(crate) fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

/// Tests all of a production's guard but its pattern: its first token, and any fixed row after that.
pub(crate) fn test_row(
    tables: &Tables,
    tokens: &mut dyn Rewindable,
    nonterminal: u32,
    index: usize,
    first: Bookmark,
) -> Verdict {
    let production = &tables.nonterminal(nonterminal).productions[index];
    let fits = tables.contains(production.cells, first.token.kind);
    let Some(guard) = production.guard.filter(|_| fits) else {
        return Verdict { outcome: Outcome::Fails, reach: first.rank };
    };
    let modes = tables.lexer.modes.map_or(&[][..], |modes| modes.of_guard(nonterminal, index));
    let mut mark = first;
    for (position, &set) in guard.row.iter().enumerate() {
        mark = tokens.after(mark, modes.get(position).copied().unwrap_or(0));
        if mark.token.kind == Bookmark::UNKNOWN {
            return Verdict { outcome: Outcome::Undecided, reach: mark.rank };
        }
        if !tables.contains(set, mark.token.kind) {
            return Verdict { outcome: Outcome::Fails, reach: mark.rank };
        }
    }
    Verdict { outcome: Outcome::Holds, reach: mark.rank }
}
