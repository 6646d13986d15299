//! A parse that goes on from an edit, in a grammar with modes. What the tokens after the edit are
//! depends on the edit, so it reads the text itself and leaves the window's tokens alone.

use super::fork::{Fork, Simulator};
use super::guided::GuidedLexer;
use crate::lexer::modes::ModeData;
use crate::lexer::{Lexeme, Position};

/// A long token counts as a step for so many of its bytes.
const BYTES_PER_STEP: usize = 16;
/// One token must not use up the budget of a whole search.
const MAX_STEPS_PER_TOKEN: usize = 1000;

#[derive(Clone)]
pub(crate) struct Rereading {
    pub(crate) fork: Fork,
    pub(crate) position: Position,
    pub(crate) mode: ModeData,
}

impl Rereading {
    /// Gives the next token, as an error if the fork refuses it.
    pub(super) fn step(
        &mut self,
        simulator: &mut Simulator,
        lexer: &mut GuidedLexer,
    ) -> Result<Lexeme, Lexeme> {
        let resume = lexer.reader.position();
        lexer.reader.seek(self.position);
        let read = lexer.read(self.mode);
        let is_taken = lexer.take(simulator, &mut self.fork, read);
        simulator.steps +=
            ((read.token.end - self.position.offset) / BYTES_PER_STEP).min(MAX_STEPS_PER_TOKEN);
        self.position = lexer.reader.position();
        self.mode = simulator.mode(&self.fork);
        lexer.reader.seek(resume);
        if is_taken { Ok(read.token) } else { Err(read.token) }
    }
}
