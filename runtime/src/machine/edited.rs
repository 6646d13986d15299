//! The tokens around an edit, as guards see them.

use alloc::vec::Vec;
use core::ops::Range;

use super::choice::Ahead;
use super::window::Window;
use crate::guards::Outcome;
use crate::lexer::{Bookmark, Rank, Rewindable};
use crate::tables::Tables;

/// Some tokens of the input, then those that are made up, then enough for any fixed row.
pub(crate) struct Edited {
    kinds: Vec<u16>,
    made_up: Range<usize>,
    /// The [position](Window::position) of the first token.
    start: usize,
    /// That of the token after the edit.
    resume: usize,
}

impl Edited {
    /// Starts at the window's token `from`.
    pub(crate) fn new(
        window: &mut Window,
        from: usize,
        deleted: Range<usize>,
        inserted: impl Iterator<Item = u16>,
    ) -> Self {
        let mut kinds = window.kinds(from, deleted.start).to_vec();
        kinds.extend(inserted);
        let made_up = deleted.start - from..kinds.len();
        kinds.extend_from_slice(window.ahead(deleted.end).kinds());
        let position = window.position();
        Self { kinds, made_up, start: position + from, resume: position + deleted.end }
    }

    /// How many tokens there are up to the end of the edit.
    pub(crate) fn count(&self) -> usize {
        self.made_up.end
    }

    pub(crate) fn ahead<'a, 'w>(
        &'a self,
        index: usize,
        window: &'a mut Window<'w>,
    ) -> EditedAhead<'a, 'w> {
        EditedAhead { edited: self, index, window }
    }

    fn made_up_bookmark(&self, index: usize) -> Bookmark {
        Bookmark::without_text(self.kinds[index], Rank::made_up(index))
    }
}

pub(crate) struct EditedAhead<'a, 'w> {
    edited: &'a Edited,
    index: usize,
    window: &'a mut Window<'w>,
}

impl Ahead for EditedAhead<'_, '_> {
    fn kinds(&self) -> &[u16] {
        &self.edited.kinds[self.index..]
    }

    fn test(&mut self, tables: &'static Tables, pattern: u32) -> Outcome {
        let Self { edited, index, ref mut window } = *self;
        let position = window.position();
        if index < edited.made_up.start {
            return window.ahead(edited.start + index - position).test(tables, pattern);
        }
        let resume = window.bookmark(edited.resume - position);
        window.look_ahead(|verdicts, input| {
            let mut tokens = EditedTokens { edited, resume, input };
            verdicts.test(tables, &mut tokens, pattern, edited.made_up_bookmark(index)).outcome
        })
    }
}

struct EditedTokens<'a> {
    edited: &'a Edited,
    resume: Bookmark,
    input: &'a mut dyn Rewindable,
}

impl Rewindable for EditedTokens<'_> {
    fn after(&mut self, mark: Bookmark, mode: u16) -> Bookmark {
        if !mark.rank.is_made_up() {
            return self.input.after(mark, mode);
        }
        let next = mark.rank.index() + 1;
        if next < self.edited.made_up.end {
            self.edited.made_up_bookmark(next)
        } else {
            self.resume
        }
    }
}
