//! Reads past the lookahead for a guard, on a copy of the cursor.

use super::{Cursor, Memory, Scan};
use crate::lexer::{Bookmark, Lexeme, LookAhead, Rewindable};

impl<'input, S: Scan> Cursor<'input, S> {
    /// The kind of the `n`th token after the lookahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self, n: usize) -> usize {
        let (kind, memory) = Self { memory: self.memory.take(), layout: None, ..*self }.nth(n);
        self.memory = memory;
        kind
    }

    #[inline(never)]
    fn nth(mut self, mut n: usize) -> (usize, Memory<'input>) {
        while n > 0 && self.kind() < S::tables().end as usize {
            if !self.shift_any() {
                return (S::tables().bad() as usize, self.memory);
            }
            n -= 1;
        }
        (self.kind(), self.memory)
    }

    /// The kind of the token that comes `modes.len()` after the lookahead, given the mode of each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_in(&mut self, modes: &[u16]) -> usize {
        let mut ahead = Self { memory: self.memory.take(), layout: self.layout.take(), ..*self };
        let kind = ahead.nth_in(modes);
        self.memory = ahead.memory;
        self.layout = ahead.layout;
        kind
    }

    /// Leaves the layout as it found it.
    #[inline(never)]
    fn nth_in(&mut self, modes: &[u16]) -> usize {
        let indentation = self.layout.as_ref().map(|layout| layout.state);
        for &mode in modes {
            if self.kind >= S::tables().end as usize {
                break;
            }
            if !self.shift_any() {
                self.kind = S::tables().bad() as usize;
            } else if S::HAS_MODES {
                S::look_in_mode(self, mode);
            }
        }
        if let (Some(layout), Some(state)) = (&mut self.layout, indentation) {
            layout.state = state;
        }
        self.kind
    }

    /// The lookahead, scanned to its end.
    fn bookmark(&self) -> Bookmark {
        let mut token = Lexeme { kind: self.kind() as u16, start: self.start, end: self.start };
        if token.kind < S::tables().end {
            token.end = S::finish(self.input, self.start, self.lookahead()).end;
            if token.end == 0 {
                token.kind = S::tables().bad();
            }
        }
        Bookmark::in_text(token, self.layout.as_deref().map(|layout| (layout, layout.state)))
    }

    fn restore_indentation(&mut self, mark: Bookmark) {
        if let (Some(layout), Some(state)) = (&mut self.layout, mark.indentation) {
            layout.state = state;
        }
    }
}

impl<S: Scan> Rewindable for Cursor<'_, S> {
    fn after(&mut self, mark: Bookmark, mode: u16) -> Bookmark {
        self.restore_indentation(mark);
        self.shift_to(mark.token.end);
        if S::HAS_MODES {
            S::look_in_mode(self, mode);
        }
        self.bookmark()
    }
}

impl<S: Scan> LookAhead for Cursor<'_, S> {
    fn look_ahead(&mut self, test: &mut dyn FnMut(&mut dyn Rewindable, Bookmark) -> bool) -> bool {
        let first = self.bookmark();
        let mut ahead = Self { memory: self.memory.take(), layout: self.layout.take(), ..*self };
        let holds = test(&mut ahead, first);
        ahead.restore_indentation(first);
        self.memory = ahead.memory;
        self.layout = ahead.layout;
        holds
    }
}
