//! The interpreter's verdicts on patterns. Each is a fact about a token of the input, whatever a
//! repair changes after that token.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::guards::{Matcher, Outcome, Verdict};
use crate::lexer::{Bookmark, Rank, Rewindable};
use crate::tables::Tables;

/// The opposite of a pattern's true verdict, which an error in its reach has put in doubt.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Assumption {
    pub(super) start: Rank,
    pub(super) pattern: u32,
    pub(super) outcome: Outcome,
}

#[derive(Default)]
pub(super) struct Verdicts {
    matcher: Matcher,
    assumed: BTreeMap<(Rank, u32), Outcome>,
    /// Those of the assumptions that may still be taken back.
    tentative: Vec<Assumption>,
}

impl Verdicts {
    pub(super) fn test(
        &mut self,
        tables: &'static Tables,
        tokens: &mut dyn Rewindable,
        pattern: u32,
        first: Bookmark,
    ) -> Verdict {
        match self.assumed.get(&(first.rank, pattern)) {
            Some(&outcome) => Verdict { outcome, reach: first.rank },
            None => self.matcher.test(tables, tokens, pattern, first),
        }
    }

    /// Puts these in place of the tentative assumptions. Returns whether they are other ones.
    pub(super) fn assume(&mut self, assumptions: &[Assumption]) -> bool {
        if self.tentative == assumptions {
            return false;
        }
        for old in core::mem::replace(&mut self.tentative, assumptions.to_vec()) {
            self.assumed.remove(&(old.start, old.pattern));
        }
        for new in assumptions {
            self.assumed.insert((new.start, new.pattern), new.outcome);
        }
        true
    }

    /// Drops the verdicts, but not the assumptions.
    pub(super) fn forget(&mut self) {
        self.matcher.forget();
    }

    /// Makes the assumptions so far final.
    pub(super) fn commit(&mut self) {
        self.tentative.clear();
    }
}
