//! Compares the examples' parsers with the dedicated parser of each format, on real files.

mod c;
mod corpus;
mod graphql;
mod json;
mod lua;
mod recovery;
mod sql;
mod toml;
#[cfg(feature = "formats")]
mod tree_sitter;

use std::path::PathBuf;
use std::process::ExitCode;

use ll1_benches::contenders::Parse;
use ll1_benches::{heap, timing};

use corpus::Corpus;

const USAGE: &str = "\
Usage: formats [--rounds N] PATH...

Times the examples' parsers on each PATH, which is a file or a folder of files in one format.
With the feature `formats`, it times the dedicated parser of that format too. A file that any
parser rejects is left out. Each parser keeps its best of N rounds on a file (default 20).";

const FORMATS: &[&Format] =
    &[&json::FORMAT, &toml::FORMAT, &graphql::FORMAT, &sql::FORMAT, &lua::FORMAT, &c::FORMAT];

pub struct Format {
    extensions: &'static [&'static str],
    /// The first is that of ll1. The results of all must have the same size.
    parsers: &'static [(&'static str, Parse)],
    recovery: Option<recovery::Recovery>,
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("formats: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    heap::keep_freed_memory().map_err(|e| format!("cannot restart with heap settings: {e}"))?;
    let mut rounds = 20;
    let mut corpora = Vec::new();
    let mut args = std::env::args_os().skip(1);
    while let Some(arg) = args.next() {
        if arg == "--rounds" {
            rounds = timing::rounds(&args.next().unwrap_or_default().to_string_lossy())?;
        } else if arg == "--help" || arg == "-h" {
            println!("{USAGE}");
            return Ok(());
        } else {
            corpora.push(Corpus::read(&PathBuf::from(arg), FORMATS)?);
        }
    }
    if corpora.is_empty() {
        return Err("name some files or folders; try --help".to_owned());
    }

    println!("| Input | Parser | MB/s | Time against ll1 |\n|---|---|--:|--:|");
    for corpus in &corpora {
        print_speeds(corpus, rounds);
    }
    if corpora.iter().any(|corpus| corpus.format.recovery.is_some()) {
        println!("\n| Input | Call | `parse` | Valid text | One error |\n|---|---|--:|--:|--:|");
    }
    for corpus in &corpora {
        if let Some(recovery) = &corpus.format.recovery {
            recovery.print_row(corpus, rounds)?;
        }
    }
    Ok(())
}

fn print_speeds(corpus: &Corpus, rounds: usize) {
    let parsers = corpus.format.parsers;
    let mut seconds = vec![0.0; parsers.len()];
    for text in &corpus.texts {
        let runs: Vec<_> = parsers.iter().map(|&(_, parse)| (parse, &**text)).collect();
        for (sum, time) in seconds.iter_mut().zip(timing::best_times(&runs, rounds)) {
            *sum += time.as_secs_f64();
        }
    }
    let megabytes = corpus.texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let mut input = match corpus.texts.len() {
        1 => format!("{}, {megabytes:.1} MB", corpus.name),
        files => format!("{}, {files} files, {megabytes:.1} MB", corpus.name),
    };
    for ((name, _), own) in parsers.iter().zip(&seconds) {
        println!("| {input} | {name} | {:.1} | {:.2} |", megabytes / own, own / seconds[0]);
        input.clear();
    }
}
