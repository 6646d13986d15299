//! Prints the CPU time that it takes to compile parsers, and its ratios to the targets.

mod cpu;
mod grammars;
mod measurements;
mod scratch;

use std::collections::HashMap;
use std::process::ExitCode;

use measurements::Measurement;
use scratch::Scratch;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A measurement, the one that it is divided by, and the most that the ratio should be.
const TARGETS: [(&str, &str, f64); 7] = [
    ("clean-ll1-json", "clean-logos-json", 0.6),
    ("rebuild-ll1-json", "rebuild-peg-json", 1.5),
    ("rebuild-ll1-lua", "rebuild-peg-json", 5.0),
    ("rules-untyped-cycle-1000", "rules-untyped-cycle-100", 15.0),
    ("rules-untyped-wide-1000", "rules-untyped-wide-100", 15.0),
    ("rules-typed-cycle-1000", "rules-typed-cycle-100", 15.0),
    ("rules-typed-chain-1000", "rules-typed-chain-100", 15.0),
];

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("build-times: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let args = std::env::args_os().skip(1);
    let parts: Vec<_> = args.map(|arg| arg.to_string_lossy().into_owned()).collect();
    let mut measurements = measurements::all();
    if parts.iter().any(|part| part == "-h" || part == "--help") {
        println!("{}", usage(&measurements));
        return Ok(());
    }
    for part in &parts {
        if !measurements.iter().any(|m| m.name.contains(part)) {
            return Err(format!("no measurement matches {part:?}; try --help").into());
        }
    }
    measurements.retain(|m| parts.is_empty() || parts.iter().any(|part| m.name.contains(part)));

    let scratch = Scratch::new()?;
    let mut seconds = HashMap::new();
    println!("| Debug build | CPU seconds |\n|---|--:|");
    for measurement in &measurements {
        let name = measurement.name.as_str();
        if let Some(file) = measurement.missing_file() {
            eprintln!("skipping {name}: {file} is missing");
            continue;
        }
        let time = measurement.take(&scratch).map_err(|e| format!("{name}: {e}"))?;
        println!("| {name} | {time:.2} |");
        seconds.insert(name, time);
    }
    print_ratios(&seconds);
    Ok(())
}

fn print_ratios(seconds: &HashMap<&str, f64>) {
    let row = |&(a, b, limit): &(&str, &str, f64)| {
        let ratio = seconds.get(a)? / seconds.get(b)?;
        let verdict = if ratio <= limit { "met" } else { "missed" };
        Some(format!("| {a} / {b} | {ratio:.2} | {limit} | {verdict} |"))
    };
    let rows: Vec<_> = TARGETS.iter().filter_map(row).collect();
    if !rows.is_empty() {
        println!("\n| Ratio | Measured | At most | Target |\n|---|--:|--:|---|");
        println!("{}", rows.join("\n"));
    }
}

fn usage(measurements: &[Measurement]) -> String {
    let names: Vec<_> = measurements.iter().map(|m| m.name.as_str()).collect();
    format!(
        "Usage: build-times [NAME]...\n\n\
         Takes the measurements whose names contain any NAME, or all of them:\n  {}",
        names.join("\n  ")
    )
}

#[test]
fn every_target_names_two_measurements() {
    let all = measurements::all();
    for name in TARGETS.iter().flat_map(|&(a, b, _)| [a, b]) {
        assert!(all.iter().any(|m| m.name == name), "{name}");
    }
}
