//! What is to be done about an error, once the machine has come up to it.

use super::edit::{Edit, ErrorSite};
use super::layout::Closer;
use crate::tables::Tables;

pub(super) struct Plan {
    pub(super) method: Method,
    pub(super) error: ErrorSite,
    /// The position in the input from which the indices count.
    pub(super) position: usize,
    /// The index of its error, unless an earlier one covers it.
    pub(super) report: Option<usize>,
}

/// A closer is what the innermost construct owes at the place.
pub(super) enum Method {
    Edit(Edit, Option<Closer>),
    Synchronise(Option<Closer>),
    Panic,
    SkipLongToken,
}

impl Plan {
    /// How many tokens are taken as they would be without it.
    pub(super) fn unaffected(&self, tables: &Tables) -> usize {
        let first = match &self.method {
            Method::Edit(edit, _) => edit.at.min(self.error.stop),
            _ => self.error.stop,
        };
        first.saturating_sub(tables.lookahead - 1)
    }

    /// Has the indices count from a later position, which is among those tokens.
    pub(super) fn move_to(&mut self, position: usize) {
        let taken = position - self.position;
        self.position = position;
        self.error.stop -= taken;
        self.error.at -= taken;
        if let Method::Edit(edit, _) = &mut self.method {
            edit.at -= taken;
        }
    }
}
