//! Writes the loops that skip a run of characters eight bytes at a time.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// With more bytes to describe a set, the tests cost more than they save.
const MAX_BYTES: usize = 8;

/// Code that moves `__at` past these ASCII bytes, and maybe all other characters too.
pub fn skip(ascii: &[u8], takes_non_ascii: bool) -> Option<TokenStream> {
    let (function, set) = if takes_non_ascii {
        (quote!(run_until), stops(ascii))
    } else {
        (quote!(run_of), Some(edges(ascii)).filter(|edges| !edges.is_empty())?)
    };
    let bytes = Literal::byte_string(&set);
    (set.len() <= MAX_BYTES).then(|| quote!(__at = __ll1::scan::#function(__input, __at, #bytes);))
}

/// The bytes at which a set of ASCII bytes begins and ends.
fn edges(bytes: &[u8]) -> Vec<u8> {
    let ranges = bytes.chunk_by(|a, b| a + 1 == *b);
    ranges
        .flat_map(|range| [range[0], range[range.len() - 1] + 1])
        .filter(|&edge| edge < 0x80)
        .collect()
}

/// Pairs of a key and a count, so that `byte ^ key < count` holds for just the other ASCII bytes.
fn stops(bytes: &[u8]) -> Vec<u8> {
    let all = !bytes.iter().fold(0u128, |set, &byte| set | 1 << byte);
    let (mut left, mut stops) = (all, Vec::new());
    while left != 0 && stops.len() <= MAX_BYTES {
        let (mut best, mut best_pair) = (0u128, [0, 0]);
        for key in 0..0x80 {
            let (mut covered, mut count) = (0, 0);
            while count < 0x80 && all >> (count ^ key) & 1 == 1 {
                covered |= left & 1 << (count ^ key);
                count += 1;
            }
            if covered.count_ones() > best.count_ones() {
                (best, best_pair) = (covered, [key, count]);
            }
        }
        left &= !best;
        stops.extend(best_pair);
    }
    stops
}
