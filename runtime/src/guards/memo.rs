//! What the matcher remembers.

use alloc::collections::BTreeMap;

use super::verdict::Outcome;
use crate::lexer::{Bookmark, Rank};

/// Something to do at a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Task {
    /// Match all of a nonterminal.
    Whole(u32),
    /// Match a nonterminal until it could end. It is the last that its pattern needs.
    Last(u32),
    /// Read the next token in this mode.
    Read(u16),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub(super) start: Rank,
    /// Another mode may read another token at the same place.
    kind: u16,
    task: Task,
}

impl Key {
    pub(super) fn new(mark: &Bookmark, task: Task) -> Self {
        Self { start: mark.rank, kind: mark.token.kind, task }
    }
}

/// How a task has ended.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// The pattern goes on with this token.
    Before(Bookmark),
    /// The pattern that it was part of has ended too.
    With(Outcome),
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) ending: Ending,
    pub(super) reach: Rank,
}

#[derive(Default)]
pub(super) struct Memo {
    entries: BTreeMap<Key, Entry>,
    /// No entry starts later, so tokens that are read for the first time need no search.
    last_start: Rank,
}

impl Memo {
    #[inline]
    pub(super) fn get(&self, key: Key) -> Option<&Entry> {
        if key.start > self.last_start { None } else { self.entries.get(&key) }
    }

    /// Each repair makes up other tokens, so nothing is kept for those.
    pub(super) fn insert(&mut self, key: Key, entry: Entry) {
        if !key.start.is_made_up() {
            self.last_start = self.last_start.max(key.start);
            self.entries.insert(key, entry);
        }
    }

    /// Frees the entries, if all start before this token.
    pub(super) fn forget_before(&mut self, rank: Rank) {
        if self.last_start < rank && !self.entries.is_empty() {
            self.entries.clear();
        }
    }
}
