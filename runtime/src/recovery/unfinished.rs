//! Input that ends early, inside what a guard looks at.

use alloc::vec::Vec;

use super::edit::{BUDGET, ErrorSite};
use super::parser::Parser;

impl Parser<'_> {
    /// If the error is the end of input, but a guard has refused the tokens before it, takes them as
    /// if more were to come. Gives the error that is left.
    pub(super) fn take_last_tokens(&mut self, error: ErrorSite) -> ErrorSite {
        if error.stop == error.at || self.window.kind(error.at) != self.machine.tables.end() {
            return error;
        }
        let unaffected = error.stop.saturating_sub(self.machine.tables.lookahead - 1);
        self.machine.consume(&mut self.window, unaffected);
        let error = ErrorSite { stop: error.stop - unaffected, at: error.at - unaffected };
        let Some(tokens) = self.imagine_more(error.at) else { return error };
        self.take(error.at, &tokens);
        ErrorSite { stop: 0, at: 0 }
    }

    /// The last `count` tokens, and enough after them that the guards let those through.
    fn imagine_more(&mut self, count: usize) -> Option<Vec<u16>> {
        let (tables, mut simulator) = (self.machine.tables, self.machine.simulator());
        let (start, mut fork) = (simulator.fork(), simulator.fork());
        let mut tokens = self.window.kinds(0, count).to_vec();
        while tokens.len() < count + tables.lookahead - 1 {
            let mut goes_on = |&kind: &u16| {
                let longer = [&tokens[..], &[kind]].concat();
                simulator.steps < BUDGET
                    && simulator.admits(&start, &longer, longer.len(), &mut fork).is_some()
            };
            tokens.push((0..tables.end()).find(&mut goes_on).unwrap_or(tables.end()));
        }
        fork.reset(&start);
        let is_taken = (0..count).all(|index| simulator.shift(&mut fork, &tokens[index..]));
        // If a guard looks past its alternative, the tree could show nothing as missing.
        (is_taken && !simulator.shift(&mut fork, self.window.ahead(count))).then_some(tokens)
    }
}
