//! The clock.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::contenders::{Output, Parse};
use crate::heap;

/// The argument of `--rounds`.
pub fn rounds(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(rounds @ 1..) => Ok(rounds),
        _ => Err(format!("--rounds needs a whole number above 0, not {text:?}")),
    }
}

/// The best time of each parser on its input. They take turns, so a busy spell slows all alike.
pub fn best_times(runs: &[(Parse, &str)], rounds: usize) -> Vec<Duration> {
    let mut best = vec![Duration::MAX; runs.len()];
    for _ in 0..rounds {
        for (best, &(parse, input)) in best.iter_mut().zip(runs) {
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
