//! The clock.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::contenders::{Output, Parse};
use crate::heap;

/// Each parser's best time on `input`. They take turns, so a busy spell slows all of them alike.
pub fn best_times(parsers: &[Parse], input: &str, rounds: usize) -> Vec<Duration> {
    let mut best = vec![Duration::MAX; parsers.len()];
    for _ in 0..rounds {
        for (best, &parse) in best.iter_mut().zip(parsers) {
            heap::settle();
            let start = Instant::now();
            let output = on_the_clock(parse, input);
            *best = start.elapsed().min(*best);
            drop(output);
        }
    }
    best
}

/// A function of its own, so that callgrind can count just this: `--toggle-collect='*on_the_clock*'`.
#[inline(never)]
fn on_the_clock(parse: Parse, input: &str) -> Option<Output<'_>> {
    black_box(parse(black_box(input)))
}
