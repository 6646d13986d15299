//! Prints the CPU time and the memory that it takes to compile parsers.

mod cpu;
mod grammars;
mod measurements;
mod memory;
mod scratch;

use std::process::ExitCode;

use measurements::Measurement;
use scratch::Scratch;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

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
    println!("| Build | CPU seconds | Peak MB |\n|---|--:|--:|");
    for measurement in &measurements {
        let name = &measurement.name;
        let cost = measurement.take(&scratch).map_err(|e| format!("{name}: {e}"))?;
        println!("| {name} | {:.2} | {} |", cost.cpu_seconds, cost.peak_bytes / 1_000_000);
    }
    Ok(())
}

fn usage(measurements: &[Measurement]) -> String {
    let names: Vec<_> = measurements.iter().map(|m| m.name.as_str()).collect();
    format!(
        "Usage: build-times [NAME]...\n\n\
         Takes the measurements whose names contain any NAME, or all of them:\n  {}",
        names.join("\n  ")
    )
}
