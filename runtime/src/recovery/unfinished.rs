//! Input that ends early, inside what a guard looks at.

use alloc::vec::Vec;

use super::repair::BUDGET;
use super::{Failure, Parser};

impl Parser<'_> {
    /// If the error is the end of input, but a guard has refused the tokens before it, takes them as
    /// if more were to come. Gives the failure that is left.
    pub(super) fn take_last_tokens(&mut self, failure: Failure) -> Failure {
        if failure.stop == failure.at || self.window.kind(failure.at) != self.machine.tables.end() {
            return failure;
        }
        let Some(tokens) = self.imagine_more(failure.at) else { return failure };
        self.take(failure.at, &tokens);
        Failure { stop: 0, at: 0 }
    }

    /// The last `count` tokens, and enough after them that the guards let those through.
    fn imagine_more(&mut self, count: usize) -> Option<Vec<u16>> {
        let (tables, mut scout) = (self.machine.tables, self.machine.scout());
        let (start, mut fork) = (scout.fork(), scout.fork());
        let mut tokens = self.window.kinds(0, count).to_vec();
        while tokens.len() < count + tables.lookahead - 1 {
            let mut goes_on = |&kind: &u16| {
                let longer = [&tokens[..], &[kind]].concat();
                scout.steps < BUDGET
                    && scout.admits(&start, &longer, longer.len(), &mut fork).is_some()
            };
            tokens.push((0..tables.end()).find(&mut goes_on).unwrap_or(tables.end()));
        }
        fork.reset(&start);
        let is_taken = (0..count).all(|index| scout.shift(&mut fork, &tokens[index..]));
        // If a guard looks past its alternative, the tree could show nothing as missing.
        (is_taken && !scout.shift(&mut fork, self.window.ahead(count))).then_some(tokens)
    }
}
