//! Seeded random numbers, the same on every platform.

/// SplitMix64.
pub(super) struct Random(pub(super) u64);

impl Random {
    /// A number from 0 up to, but not including, `limit`.
    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % limit as u64) as usize
    }

    /// An index below `len`, with a chance in proportion to its weight. `None` if all weigh nothing.
    pub(super) fn weighted(
        &mut self,
        len: usize,
        weight: &dyn Fn(usize) -> usize,
    ) -> Option<usize> {
        let (mut chosen, mut total) = (None, 0);
        for index in 0..len {
            let weight = weight(index);
            total += weight;
            if weight > 0 && self.below(total) < weight {
                chosen = Some(index);
            }
        }
        chosen
    }
}
