//! Finds keywords among the matches of a pattern, so that the generated code has no states for them.

use super::scan::{Match, word};

/// The bit in which the two cases of an ASCII letter differ, for eight letters.
const CASE: u64 = u64::MAX / 255 * 0x20;

/// A literal that a pattern matches too.
pub struct Keyword {
    text: &'static str,
    kind: u16,
    /// The first eight bytes, with those of `fold` set.
    head: u64,
    /// The bits of `head` that may differ in the input.
    fold: u64,
    ignores_case: bool,
}

impl Keyword {
    /// One that ignores case is ASCII.
    pub const fn new(text: &'static str, kind: u16, ignores_case: bool) -> Self {
        let (bytes, mut fold, mut i) = (text.as_bytes(), 0, 0);
        while ignores_case && i < bytes.len() && i < 8 {
            fold |= (bytes[i].is_ascii_alphabetic() as u64 * 0x20) << (8 * i);
            i += 1;
        }
        Self { text, kind, head: head(bytes) | fold, fold, ignores_case }
    }

    fn is(&self, text: &[u8]) -> bool {
        let own = self.text.as_bytes();
        if self.ignores_case { own.eq_ignore_ascii_case(text) } else { own == text }
    }
}

const fn head(text: &[u8]) -> u64 {
    let (mut head, mut i) = (0, 0);
    while i < text.len() && i < 8 {
        head |= (text[i] as u64) << (8 * i);
        i += 1;
    }
    head
}

/// A hash table with open addressing. `SLOTS` is a power of two, and more than the keywords.
pub struct Keywords<const SLOTS: usize> {
    keywords: &'static [Keyword],
    /// An index into `keywords`, or past their end.
    slots: [u16; SLOTS],
}

impl<const SLOTS: usize> Keywords<SLOTS> {
    /// Builds the table, at compile time.
    pub const fn new(keywords: &'static [Keyword]) -> Self {
        let (mut slots, mut i) = ([u16::MAX; SLOTS], 0);
        while i < keywords.len() {
            let text = keywords[i].text.as_bytes();
            let mut slot = hash(keywords[i].head, text[text.len() - 1]) % SLOTS;
            while slots[slot] != u16::MAX {
                slot = (slot + 1) % SLOTS;
            }
            slots[slot] = i as u16;
            i += 1;
        }
        Self { keywords, slots }
    }

    /// The pattern's match from `start`, with the kind of a keyword if it is one.
    #[inline]
    pub fn refine(&self, input: &str, start: usize, Match { kind, end }: Match) -> Match {
        let text = &input.as_bytes()[start..end];
        let head = match word(input, start) {
            Some(word) => word & u64::MAX >> (64 - 8 * text.len().min(8)),
            None => head(text),
        };
        let mut slot = hash(head, text[text.len() - 1]);
        while let Some(keyword) = self.keywords.get(self.slots[slot % SLOTS] as usize) {
            if head | keyword.fold == keyword.head
                && text.len() == keyword.text.len()
                && (text.len() <= 8 || keyword.is(text))
            {
                return Match { kind: keyword.kind as usize, end };
            }
            slot += 1;
        }
        Match { kind, end }
    }
}

/// It is the same for both cases.
#[inline]
const fn hash(head: u64, last: u8) -> usize {
    let key = (head | CASE).wrapping_add(last as u64 | 0x20);
    ((key ^ key >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize
}
