//! Makes the tokens of `indent` from line ends and indentation, as Python does.
//!
//! ```text
//! if a:          "if" NAME ":" NEWLINE
//!     f(b,       INDENT NAME "(" NAME ","
//!       c)       NAME ")" NEWLINE
//!
//! d              DEDENT NAME NEWLINE
//! ```
//!
//! It stands between the parser and the lexer, whether that is generated code or the tables.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::modes::{EntryData, LayoutData};
use super::{Lexeme, LexerTables};

const MAX_ORDERED_WIDTH: usize = 1 << 21;

/// What comes just before the text that is to be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum After {
    Token,
    Trivia,
}

/// Why a line's indentation is bad.
#[derive(Clone, Copy)]
pub(crate) enum BadIndentation {
    NoSuchLevel,
    MixedTabs,
}

/// Some indentation. Two can be compared if their order is the same however wide a tab is.
#[derive(Clone, Copy, Default, PartialEq)]
struct Width {
    /// With a tab stop at every eighth column.
    columns: usize,
    characters: usize,
}

/// A block, open or closed.
#[derive(Clone, Copy, Default)]
struct Block {
    width: Width,
    /// A wrong indentation that has been reported, so that more lines like it pass.
    tolerated: Width,
    /// The index of the block around it.
    outer: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Line ends are passed over, and the next token's indentation counts.
    BetweenLines,
    /// A line with this indentation starts here, and blocks may have to close first.
    Closing(Width),
    /// The line's indentation has been dealt with.
    BeforeFirstToken,
    InLine,
}

/// Where the layout stands. A copy is all that it takes to go back there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Indentation {
    /// The index of the innermost open block.
    block: usize,
    open_brackets: usize,
    phase: Phase,
}

pub(crate) struct Layout {
    tables: &'static LexerTables,
    kinds: &'static LayoutData,
    /// All so far, so that no [`Indentation`] goes stale. The first is the whole input.
    blocks: Vec<Block>,
    pub(crate) state: Indentation,
}

impl Layout {
    /// `None` if the grammar has no `indent`.
    pub(crate) fn new(tables: &'static LexerTables, entry: &EntryData) -> Option<Self> {
        let kinds = tables.modes?.layout.as_ref()?;
        let mut state = Indentation { block: 0, open_brackets: 0, phase: Phase::BetweenLines };
        if !entry.has_lines {
            state.open_brackets = 1;
            state.phase = Phase::InLine;
        }
        Some(Self { tables, kinds, blocks: Vec::from([Block::default()]), state })
    }

    /// The token after the offset `at`. `lex` gives the next token or line end from an offset.
    #[inline]
    pub(crate) fn next(
        &mut self,
        input: &str,
        mut at: usize,
        mut lex: impl FnMut(usize, After) -> Lexeme,
    ) -> Result<Lexeme, (Lexeme, BadIndentation)> {
        if let Phase::Closing(width) = self.state.phase
            && let Some(dedent) = self.close_block(width, at)?
        {
            return Ok(dedent);
        }
        let mut after = After::Token;
        loop {
            let mut width = Width::default();
            if self.state.phase == Phase::BetweenLines {
                at += width.read(&input.as_bytes()[at..]);
            }
            let token = lex(at, after);
            if token.kind == self.kinds.newline {
                if self.state.open_brackets > 0 {
                    after = After::Trivia;
                } else if self.state.phase == Phase::InLine {
                    self.state.phase = Phase::BetweenLines;
                    return Ok(token);
                }
                at = token.end;
                continue;
            }
            let is_end = token.kind == self.tables.end;
            if self.state.phase == Phase::BetweenLines {
                let width = if is_end { Width::default() } else { width };
                if let Some(first) = self.start_line(width, token.start)? {
                    return Ok(first);
                }
            }
            if !is_end {
                self.state.phase = Phase::InLine;
                self.count_bracket(token.kind);
            } else if self.state.phase == Phase::InLine && self.state.open_brackets == 0 {
                self.state.phase = Phase::BetweenLines;
                return Ok(empty(self.kinds.newline, token.start));
            }
            return Ok(token);
        }
    }

    #[inline]
    fn count_bracket(&mut self, kind: u16) {
        for &[open, close] in self.kinds.brackets {
            if kind == open {
                return self.state.open_brackets += 1;
            } else if kind == close {
                return self.state.open_brackets = self.state.open_brackets.saturating_sub(1);
            }
        }
    }

    /// Orders the tokens that start at one offset, given the state just after one.
    pub(super) fn order(&self, kind: u16, after: Indentation) -> usize {
        if kind == self.kinds.newline {
            0
        } else if kind == self.kinds.indent || kind == self.kinds.dedent {
            // Each DEDENT leaves a narrower block open.
            MAX_ORDERED_WIDTH.saturating_sub(self.blocks[after.block].width.characters) + 1
        } else {
            usize::MAX
        }
    }

    /// Takes note of a token that recovery has made up.
    pub(crate) fn insert(&mut self, kind: u16) {
        let block = self.blocks[self.state.block];
        if kind == self.kinds.indent {
            // The block ends with this line.
            let Width { columns, characters } = block.width;
            self.open_block(Width { columns: columns + 1, characters: characters + 1 });
            self.state.phase = Phase::BeforeFirstToken;
        } else if kind == self.kinds.dedent {
            self.dissolve_block();
        } else if self.state.phase == Phase::InLine {
            self.count_bracket(kind);
        }
    }

    /// Takes note that recovery passes over a token which has been read, in the state `before`.
    pub(crate) fn delete(&mut self, kind: u16, before: Indentation) {
        if kind == self.kinds.indent {
            self.dissolve_block();
        } else if self.kinds.brackets.as_flattened().contains(&kind) {
            self.state.open_brackets = before.open_brackets;
        } else if kind == self.kinds.dedent
            && let Phase::Closing(width) = self.state.phase
        {
            self.state.block = before.block;
            self.tolerate(width);
        }
    }

    fn open_block(&mut self, width: Width) {
        self.blocks.push(Block { width, tolerated: width, outer: self.state.block });
        self.state.block = self.blocks.len() - 1;
    }

    /// Makes the lines of the innermost block count as those of the block around it.
    fn dissolve_block(&mut self) {
        let Block { width, outer, .. } = self.blocks[self.state.block];
        self.state.block = outer;
        self.tolerate(width);
    }

    fn tolerate(&mut self, width: Width) {
        self.blocks.push(Block { tolerated: width, ..self.blocks[self.state.block] });
        self.state.block = self.blocks.len() - 1;
    }

    /// The INDENT or first DEDENT of a line whose first token is at `at`.
    fn start_line(
        &mut self,
        width: Width,
        at: usize,
    ) -> Result<Option<Lexeme>, (Lexeme, BadIndentation)> {
        let block = self.blocks[self.state.block];
        if block.holds(width) || width.compare(block.width) != Some(Ordering::Greater) {
            return self.close_block(width, at);
        }
        self.open_block(width);
        self.state.phase = Phase::BeforeFirstToken;
        Ok(Some(empty(self.kinds.indent, at)))
    }

    /// A DEDENT, if the innermost block is deeper than the line.
    fn close_block(
        &mut self,
        width: Width,
        at: usize,
    ) -> Result<Option<Lexeme>, (Lexeme, BadIndentation)> {
        let block = self.blocks[self.state.block];
        let outer = self.blocks[block.outer];
        self.state.phase = Phase::BeforeFirstToken;
        if block.holds(width) {
            return Ok(None);
        }
        let flaw = match (width.compare(block.width), width.compare(outer.width)) {
            (Some(Ordering::Less), Some(order))
                if order == Ordering::Less || outer.holds(width) =>
            {
                self.state.block = block.outer;
                self.state.phase = Phase::Closing(width);
                return Ok(Some(empty(self.kinds.dedent, at)));
            }
            (Some(Ordering::Less), Some(_)) => BadIndentation::NoSuchLevel,
            _ => BadIndentation::MixedTabs,
        };
        self.tolerate(width);
        Err((empty(self.tables.bad(), at), flaw))
    }
}

impl Block {
    fn holds(&self, line: Width) -> bool {
        line == self.width || line == self.tolerated
    }
}

fn empty(kind: u16, at: usize) -> Lexeme {
    Lexeme { kind, start: at, end: at }
}

impl Width {
    /// Adds the indentation at the start of a line, and gives its length.
    fn read(&mut self, line: &[u8]) -> usize {
        for (length, byte) in line.iter().enumerate() {
            match byte {
                b' ' => self.columns += 1,
                b'\t' => self.columns += 8 - self.columns % 8,
                // A form feed starts a new page.
                b'\x0c' => {
                    *self = Self::default();
                    continue;
                }
                _ => return length,
            }
            self.characters += 1;
        }
        line.len()
    }

    fn compare(self, other: Self) -> Option<Ordering> {
        let order = self.columns.cmp(&other.columns);
        (order == self.characters.cmp(&other.characters)).then_some(order)
    }
}
