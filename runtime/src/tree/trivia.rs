//! Finds the piece of trivia at an offset.
//!
//! Trivia is not stored, so a gap between tokens is lexed again from its start. To do that for each
//! comment of a long run would take quadratic time, so some pieces of the longest gaps are indexed.

use alloc::vec::Vec;
use core::ops::Range;

use super::Tree;
use crate::lexer::Lexer;

/// Shorter gaps are not worth the time that it takes to index them.
const LONG_GAP: usize = 4096;
/// In a long gap, the index has the piece that holds each multiple of this.
const STRIDE: usize = 128;

impl Tree<'_> {
    /// Looks only at one offset in every `LONG_GAP`, so a text with no long gap pays next to nothing.
    pub(super) fn with_trivia_index(mut self) -> Self {
        let mut lexer = Lexer::new(self.grammar.lexer(), self.input);
        let mut pieces = Vec::new();
        let mut offset = LONG_GAP - 1;
        while offset < self.input.len() {
            let mut gap = self.gap_around(offset);
            offset = (offset + LONG_GAP).max(gap.end);
            if gap.len() < LONG_GAP {
                continue;
            }
            while !gap.is_empty() {
                let end = lexer.trivia_end(gap.clone());
                if end / STRIDE != gap.start / STRIDE {
                    pieces.push(gap.start as u32..end as u32);
                }
                gap.start = end;
            }
        }
        self.indexed_trivia = pieces;
        self
    }

    /// The bytes of the piece at an offset that no token holds.
    pub(super) fn trivia_around(&self, offset: usize) -> Range<usize> {
        let gap = self.gap_around(offset);
        let begun = self.indexed_trivia.partition_point(|piece| piece.start as usize <= offset);
        let mut piece = match self.indexed_trivia[..begun].last() {
            Some(piece) if piece.start as usize >= gap.start => {
                piece.start as usize..piece.end as usize
            }
            _ => gap.start..gap.start,
        };
        let mut lexer = Lexer::new(self.grammar.lexer(), self.input);
        while piece.end <= offset {
            piece = piece.end..lexer.trivia_end(piece.end..gap.end);
        }
        piece
    }

    /// From the end of the last token that starts at or before the offset, to the start of the next.
    fn gap_around(&self, offset: usize) -> Range<usize> {
        let begun = self.elements_up_to(offset);
        // Whatever else starts between two tokens is empty, and lies at one of them.
        let start = self.elements[..begun]
            .last()
            .map_or(0, |last| if last.tag.is_token() { last.end } else { last.start });
        let end = self.elements.get(begun).map_or(self.input.len(), |next| next.start as usize);
        start as usize..end
    }
}
