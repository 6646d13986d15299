//! Prints each parser's speed as a share of the hand-written parser's.

mod inputs;
mod options;

use std::process::ExitCode;

use ll1_benches::contenders::{CONTENDERS, Contender};
use ll1_benches::{heap, timing};

use inputs::Input;
use options::{Options, USAGE};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("compare: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    heap::keep_freed_memory().map_err(|e| format!("cannot restart with heap settings: {e}"))?;
    let options = Options::parse(std::env::args_os().skip(1))?;
    if options.help {
        println!("{USAGE}");
        return Ok(());
    }

    let baseline = &CONTENDERS[0];
    let mut contenders = options.parsers.select(CONTENDERS.iter().collect(), |c| c.name)?;
    contenders.retain(|contender| contender.name != baseline.name);
    contenders.insert(0, baseline);
    let inputs = options.inputs.select(inputs::load(&options)?, |input| &input.name)?;

    for input in &inputs {
        check(&contenders, input)?;
    }
    if cfg!(debug_assertions) {
        eprintln!("compare: this is a debug build; use --release for figures that mean something");
    }
    let speeds: Vec<_> =
        inputs.iter().map(|input| speeds(&contenders, input, options.rounds)).collect();
    print_table(&contenders, &inputs, &speeds);
    Ok(())
}

fn check(contenders: &[&Contender], input: &Input) -> Result<(), String> {
    let output = |contender: &Contender| {
        input.parser(contender)(&input.text)
            .ok_or_else(|| format!("{} rejects {}", contender.name, input.name))
    };
    let expected = output(contenders[0])?;
    for contender in &contenders[1..] {
        if !output(contender)?.agrees(&expected, &input.text) {
            return Err(format!("{} gives a wrong result for {}", contender.name, input.name));
        }
    }
    Ok(())
}

/// Each contender's speed in MB/s.
fn speeds(contenders: &[&Contender], input: &Input, rounds: usize) -> Vec<f64> {
    let runs: Vec<_> = contenders.iter().map(|c| (input.parser(c), &*input.text)).collect();
    let megabytes = input.text.len() as f64 / 1e6;
    let times = timing::best_times(&runs, rounds);
    times.iter().map(|time| megabytes / time.as_secs_f64()).collect()
}

fn print_table(contenders: &[&Contender], inputs: &[Input], speeds: &[Vec<f64>]) {
    let label_width = contenders.iter().map(|c| c.name.len()).max().unwrap_or(0);
    let widths: Vec<_> = inputs.iter().map(|input| input.name.chars().count().max(9)).collect();
    let row = |label: &str, cell: &dyn Fn(usize) -> String| {
        print!("| {label:label_width$} |");
        for (column, width) in widths.iter().enumerate() {
            print!(" {:>width$} |", cell(column));
        }
        println!();
    };

    row("", &|i| inputs[i].name.clone());
    row(&"-".repeat(label_width), &|i| "-".repeat(widths[i] - 1) + ":");
    row(contenders[0].name, &|i| format!("{:.0} MB/s", speeds[i][0]));
    for (n, contender) in contenders.iter().enumerate().skip(1) {
        row(contender.name, &|i| format!("{:.2}", speeds[i][n] / speeds[i][0]));
    }
}
