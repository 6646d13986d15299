//! How the time of `recover` grows with the input.

use ll1_benches::seeded::Random;

use crate::best_time;
use crate::languages::json;

const SMALL: usize = 200_000;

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

pub fn print_table() {
    println!("| JSON | 0.2 MB | 2 MB | Ratio |");
    println!("|---|--:|--:|--:|");
    for (name, text) in INPUTS {
        let millis = |bytes| best_time(json::recover, &text(bytes)).as_secs_f64() * 1e3;
        let [small, large] = [SMALL, 10 * SMALL].map(millis);
        println!("| {name} | {small:.1} ms | {large:.0} ms | {:.1} |", large / small);
    }
}
