//! Damages valid documents, and looks at what `recover` makes of them.
//!
//! Usage: `recovery [--damage | --mistakes | --growth] [FILE]...`. An option picks one table. With no
//! files it makes seeded documents.

mod c;
mod damage;
mod growth;
mod languages;
#[path = "../../../../examples/lua/grammar.rs"]
#[allow(dead_code)]
mod lua;
mod mistakes;
mod small;
mod sql;
mod template;

use std::hint::black_box;
use std::time::{Duration, Instant};

use damage::Document;
use languages::Recover;
use ll1_benches::seeded::Random;

const COPIES: usize = 10_000;
const MIN_TOKENS: usize = 20;

fn main() -> std::io::Result<()> {
    ll1_benches::heap::keep_freed_memory()?;
    let (options, paths): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with("--"));
    let is_known = |option: &&String| ["--damage", "--mistakes", "--growth"].contains(&&option[..]);
    if let Some(unknown) = options.iter().find(|option| !is_known(option)) {
        return Err(std::io::Error::other(format!("unknown option {unknown}")));
    }
    let prints = |table: &str| options.is_empty() || options.iter().any(|option| option == table);
    let random = &mut Random::new(1);
    let mut corpus = Vec::new();
    for language in languages::all() {
        let texts = language.texts(&paths, random)?;
        corpus.push((language, texts));
    }
    if prints("--damage") {
        println!(
            "| Language | Recovery | Invalid copies | Exactly one error | Errors | Time for an error | Two faults, two errors |"
        );
        println!("|---|---|--:|--:|--:|--:|--:|");
        for (language, texts) in &corpus {
            measure(&format!("{} | repair", language.name), language.recover, texts);
            if let Some(recover) = language.panic {
                measure(&format!("{} | panic", language.name), recover, texts);
            }
        }
        println!();
    }
    if prints("--mistakes") {
        println!(
            "| Language | Mistake | Invalid copies | Exactly one error | Put back as written |"
        );
        println!("|---|---|--:|--:|--:|");
        for (language, texts) in &corpus {
            mistakes::print_rows(language, texts);
        }
        println!();
    }
    if prints("--growth") && paths.is_empty() {
        growth::print_table();
    }
    Ok(())
}

/// Prints a row of the table. Texts that are invalid or tiny are left out.
fn measure(heading: &str, recover: Recover, texts: &[String]) {
    let valid = texts.iter().map(|text| recover(text)).filter(|parsed| parsed.errors.is_empty());
    let documents = valid.map(|parsed| Document::new(&parsed.tree));
    let documents: Vec<_> = documents.filter(|d| d.tokens.len() >= MIN_TOKENS).collect();
    if documents.is_empty() {
        return;
    }
    let random = &mut Random::new(2);
    let count_errors = |text: &str| recover(text).errors.len();
    let (mut singles, mut pairs, mut extra_seconds) = (Vec::new(), Vec::new(), 0.0);
    for document in &documents {
        let tokens = document.tokens.len();
        let clean = best_time(recover, document.text);
        for _ in 0..COPIES.div_ceil(documents.len()) {
            let text = document.with(&[&document.damage(0..tokens, random)]);
            if let errors @ 1.. = count_errors(&text) {
                singles.push(errors);
                extra_seconds += best_time(recover, &text).as_secs_f64() - clean.as_secs_f64();
            }
            // One error for one fault is easy if the rest is ignored, so count a second fault too.
            let first = document.damage(0..tokens / 3, random);
            let second = document.damage(tokens * 2 / 3..tokens, random);
            if [&first, &second].iter().all(|damage| count_errors(&document.with(&[damage])) > 0) {
                pairs.push(count_errors(&document.with(&[&first, &second])));
            }
        }
    }
    let errors: usize = singles.iter().sum();
    println!(
        "| {heading} | {} | {:.2}% | {errors} | {:.0} µs | {:.1}% |",
        singles.len(),
        percentage(&singles, 1),
        extra_seconds * 1e6 / errors as f64,
        percentage(&pairs, 2),
    );
}

fn percentage(counts: &[usize], wanted: usize) -> f64 {
    100.0 * counts.iter().filter(|&&count| count == wanted).count() as f64 / counts.len() as f64
}

fn best_time(recover: Recover, text: &str) -> Duration {
    let time = |_| {
        let start = Instant::now();
        let _recovered = black_box(recover(black_box(text)));
        start.elapsed()
    };
    (0..3).map(time).min().unwrap_or_default()
}
