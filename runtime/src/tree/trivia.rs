//! Finds the piece of trivia at an offset.
//!
//! Trivia is not stored, so a gap between tokens is lexed again from its start. To do that for each
//! comment of a long run would take quadratic time, so some pieces of the longest gaps are indexed.

use alloc::vec::Vec;
use core::ops::Range;

use super::Tree;
use super::element::Element;
use crate::lexer::Lexer;

/// Shorter gaps are not worth the time that it takes to index them.
const LONG_GAP: usize = 4096;
/// In a long gap, the index has the piece that holds each multiple of this.
const STRIDE: usize = 128;
/// So many elements are searched for long gaps at a time.
const CHUNK: usize = 128;

impl Tree<'_> {
    /// Passes over a chunk whose text is short, so a text with no long gap pays next to nothing.
    pub(super) fn with_trivia_index(mut self) -> Self {
        let mut lexer = Lexer::new(self.grammar.lexer(), self.input);
        let mut pieces = Vec::new();
        let mut add_pieces = |mut gap: Range<usize>| {
            while !gap.is_empty() {
                let end = lexer.trivia_end(gap.clone());
                if end / STRIDE != gap.start / STRIDE {
                    pieces.push(gap.start as u32..end as u32);
                }
                gap.start = end;
            }
        };
        let mut from = 0;
        for chunk in self.elements.chunks(CHUNK) {
            let last = &chunk[chunk.len() - 1];
            if (from..last.start as usize).len() >= LONG_GAP {
                for element in chunk {
                    let gap = from..self.input.len().min(element.start as usize);
                    if gap.len() >= LONG_GAP {
                        add_pieces(gap);
                    }
                    from = own_end(element);
                }
            }
            from = own_end(last);
        }
        if (from..self.input.len()).len() >= LONG_GAP {
            add_pieces(from..self.input.len());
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
        let start = self.elements[..begun].last().map_or(0, own_end);
        let end = self.elements.get(begun).map_or(self.input.len(), |next| next.start as usize);
        start..end
    }
}

/// Whatever is no token lies at the start or the end of one, and has no text of its own.
fn own_end(element: &Element) -> usize {
    (if element.tag.is_token() { element.end } else { element.start }) as usize
}
