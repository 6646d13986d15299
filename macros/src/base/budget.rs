//! A limit on work.

/// The steps that may still be taken. A limit on time would make one build differ from the next.
pub struct Budget(pub usize);

impl Budget {
    /// Fails, and leaves nothing, if there are not enough.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }
}
