//! The clock.

use std::fs::File;
use std::hint::black_box;
use std::os::unix::fs::FileExt;
use std::time::{Duration, Instant};

use crate::contenders::{Output, Parse};
use crate::heap;

thread_local!(static SCHEDULE: Option<File> = File::open("/proc/thread-self/schedstat").ok());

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
            let (output, time) = timed(parse, input);
            *best = time.min(*best);
            drop(output);
        }
    }
    best
}

/// Leaves out the time in which other programs had the core. Each reading takes about a microsecond.
fn timed(parse: Parse, input: &str) -> (Option<Output<'_>>, Duration) {
    // The clock is read outside, so that no wait is taken off which it has not seen.
    let start = Instant::now();
    let before = time_waited();
    let output = on_the_clock(parse, input);
    let waited = time_waited() - before;
    (output, start.elapsed().saturating_sub(waited))
}

/// How long this thread has waited for a core. Zero if the system does not say.
fn time_waited() -> Duration {
    let mut buffer = [0; 64];
    let length = SCHEDULE.with(|file| file.as_ref()?.read_at(&mut buffer, 0).ok());
    let fields = str::from_utf8(&buffer[..length.unwrap_or(0)]).unwrap_or("");
    Duration::from_nanos(fields.split(' ').nth(1).and_then(|field| field.parse().ok()).unwrap_or(0))
}

/// A function of its own, so that callgrind can count just this: `--toggle-collect='*on_the_clock*'`.
#[inline(never)]
fn on_the_clock(parse: Parse, input: &str) -> Option<Output<'_>> {
    black_box(parse(black_box(input)))
}
