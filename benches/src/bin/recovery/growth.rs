//! How the time of `recover` grows with the input.

use std::hint::black_box;
use std::time::Instant;

use ll1_benches::seeded::Random;

use crate::small::json;

const SMALL: usize = 100_000;
const ROUNDS: usize = 15;

/// Makes about so many bytes.
type Text = fn(usize) -> String;

const INPUTS: [(&str, Text); 5] = [
    ("valid", |bytes| format!("[{}0]", r#"{"a": [1, true]}, "#.repeat(bytes / 18))),
    ("a fault in each item", |bytes| format!("[{}0]", r#"{"a": [1 true]}, "#.repeat(bytes / 17))),
    ("garbage", garbage),
    ("unclosed brackets", |bytes| "[".repeat(bytes)),
    ("unclosed brackets, then garbage", |bytes| "[".repeat(bytes / 2) + &garbage(bytes / 2)),
];

fn garbage(bytes: usize) -> String {
    let random = &mut Random::new(3);
    let words = ["[ ", "] ", "{ ", "} ", ", ", ": ", "1 ", "\"\"", "@ "];
    (0..bytes / 2).map(|_| random.pick(&words)).collect()
}

/// Ten small runs take turns with one large one, so that a busy spell slows both alike.
pub fn print_table() {
    println!("| JSON | 0.1 MB | 1 MB | Ratio |");
    println!("|---|--:|--:|--:|");
    for (name, text) in INPUTS {
        let texts = [text(SMALL), text(10 * SMALL)];
        let (mut small, mut large) = (f64::MAX, f64::MAX);
        for _ in 0..ROUNDS {
            small = small.min(mean_millis(&texts[0], 10));
            large = large.min(mean_millis(&texts[1], 1));
        }
        println!("| {name} | {small:.1} ms | {large:.0} ms | {:.1} |", large / small);
    }
}

fn mean_millis(text: &str, runs: u32) -> f64 {
    let start = Instant::now();
    (0..runs).for_each(|_| drop(black_box(json::recover(black_box(text)))));
    start.elapsed().as_secs_f64() * 1e3 / f64::from(runs)
}
