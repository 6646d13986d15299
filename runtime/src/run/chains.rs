//! How high operators and recursion have piled values up.

use alloc::vec::Vec;

/// The values with links in them that are not yet part of another, in the order of the input.
#[derive(Default)]
pub(super) struct Chains(Vec<Chain>);

struct Chain {
    start: usize,
    height: usize,
}

impl Chains {
    /// Makes one value of all those from `start` on, unless that would be higher than the limit.
    #[inline]
    pub(super) fn link(&mut self, start: usize, limit: usize) -> bool {
        let mut height = 1;
        while let Some(operand) = self.0.pop_if(|chain| chain.start >= start) {
            height = height.max(operand.height + 1);
        }
        if height <= limit {
            self.0.push(Chain { start, height });
        }
        height <= limit
    }
}
