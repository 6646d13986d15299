//! What the tokens of a grammar with `from` have counted as.

use alloc::vec::Vec;

/// An error is worked out by reading the input again, when the context has moved on. So the
/// verdicts are kept.
#[derive(Default)]
pub struct Derived {
    /// The start and kind of each token that counted as another, in order.
    changed: Vec<(usize, u16)>,
    /// The start of the last token that was classified.
    last: Option<usize>,
    /// Its kind, unless an action has seen the context since.
    current: Option<usize>,
    has_changed: bool,
}

impl Derived {
    /// The kind of the token with this start, if the verdict still stands.
    #[inline]
    pub fn known(&self, start: usize) -> Option<usize> {
        self.current.filter(|_| self.last == Some(start))
    }

    /// Notes that a token which was lexed as `base` counts as `kind`, and gives that.
    #[inline]
    pub fn note(&mut self, start: usize, base: usize, kind: usize) -> usize {
        self.changed.pop_if(|earlier| earlier.0 == start);
        if kind != base {
            self.changed.push((start, kind as u16));
        }
        self.last = Some(start);
        self.current = Some(kind);
        kind
    }

    /// Notes that the context may have changed.
    #[inline]
    pub fn forget(&mut self) {
        self.current = None;
        self.has_changed = true;
    }

    /// Whether the context may have changed since the last call.
    #[inline]
    pub fn take_change(&mut self) -> bool {
        core::mem::take(&mut self.has_changed)
    }

    /// What a token counted as, if the parser got as far.
    pub(crate) fn verdict(&self, start: usize, base: u16) -> Option<u16> {
        self.last.filter(|&last| start <= last)?;
        let found = self.changed.binary_search_by_key(&start, |token| token.0);
        Some(found.map_or(base, |index| self.changed[index].1))
    }
}
