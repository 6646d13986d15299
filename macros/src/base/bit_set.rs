//! A set of ids, one bit each.

use std::marker::PhantomData;

use super::Id;

/// The last word is never zero, so that equal sets compare and hash equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BitSet<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self { words: Vec::new(), id: PhantomData }
    }
}

// Plain `while` loops: iterator adapters are ten times slower in an unoptimised macro.
impl<I: Id> BitSet<I> {
    pub fn single(id: I) -> Self {
        let mut set = Self::default();
        set.insert(id);
        set
    }

    /// Returns whether the id is new.
    pub fn insert(&mut self, id: I) -> bool {
        let (word, bit) = (id.index() / 64, 1 << (id.index() % 64));
        if self.words.len() <= word {
            self.words.resize(word + 1, 0);
        }
        let word = &mut self.words[word];
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    pub fn contains(&self, id: I) -> bool {
        let words = self.words.as_slice();
        id.index() / 64 < words.len() && words[id.index() / 64] >> (id.index() % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Returns whether the set grew.
    pub fn add_all(&mut self, other: &Self) -> bool {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let (mut i, mut added) = (0, 0);
        while i < theirs.len() {
            added |= theirs[i] & !ours[i];
            ours[i] |= theirs[i];
            i += 1;
        }
        added != 0
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.words.as_slice(), other.words.as_slice());
        let mut i = 0;
        while i < ours.len() && i < theirs.len() {
            if ours[i] & theirs[i] != 0 {
                return true;
            }
            i += 1;
        }
        false
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.masked(other, 0)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.masked(other, u64::MAX)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.without(other).is_empty()
    }

    fn masked(&self, other: &Self, flip: u64) -> Self {
        let mut words = self.words.clone();
        let (ours, theirs) = (words.as_mut_slice(), other.words.as_slice());
        let (mut i, mut len) = (0, 0);
        while i < ours.len() {
            ours[i] &= flip ^ if i < theirs.len() { theirs[i] } else { 0 };
            i += 1;
            if ours[i - 1] != 0 {
                len = i;
            }
        }
        words.truncate(len);
        Self { words, id: PhantomData }
    }

    pub fn iter(&self) -> impl Iterator<Item = I> {
        let words = self.words.as_slice();
        let (mut next, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                if next == words.len() {
                    return None;
                }
                bits = words[next];
                next += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((next - 1) * 64 + bit))
        })
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }
}

impl<I: Id> FromIterator<I> for BitSet<I> {
    fn from_iter<S: IntoIterator<Item = I>>(ids: S) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}
