//! Prints the speed of the Lua example on real files: a check that nothing is tuned to JSON.
//!
//! Usage: `lua FILE.lua...`

#[path = "../../../examples/lua/grammar.rs"]
#[allow(dead_code)]
mod lua;

use std::process::ExitCode;

use ll1_benches::contenders::{Output, Parse};
use ll1_benches::parsers::ll1::text_len;
use ll1_benches::{heap, timing};

const ROUNDS: usize = 15;

const PARSERS: [(&str, Parse); 2] = [
    ("parse", |s| Output::tree(lua::parse(s).ok()?, text_len)),
    ("recover", |s| Output::tree(lua::recover(s).tree, text_len)),
];

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("lua: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    heap::keep_freed_memory().map_err(|e| format!("cannot restart with heap settings: {e}"))?;
    let (mut texts, mut tokens) = (Vec::new(), 0);
    for path in std::env::args_os().skip(1) {
        let bytes = std::fs::read(&path).map_err(|e| format!("{}: {e}", path.display()))?;
        let text = String::from_utf8_lossy(&bytes).into_owned();
        match lua::parse(&text).map(|tree| tree.tokens().filter(|t| !t.is_trivia()).count()) {
            Ok(count) => {
                tokens += count;
                texts.push(text);
            }
            Err(error) => eprintln!("skipping {}:{error}", path.display()),
        }
    }
    if texts.is_empty() {
        return Err("name some Lua files".to_owned());
    }
    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    println!("{} files, {megabytes:.1} MB, {tokens} tokens\n", texts.len());
    println!("| Lua to a tree | MB/s | Million tokens a second |\n|---|--:|--:|");
    for (name, parse) in PARSERS {
        let runs: Vec<_> = texts.iter().map(|text| (parse, &**text)).collect();
        let seconds: f64 = timing::best_times(&runs, ROUNDS).iter().map(|t| t.as_secs_f64()).sum();
        println!(
            "| `{name}` | {:.0} | {:.1} |",
            megabytes / seconds,
            tokens as f64 / 1e6 / seconds
        );
    }
    Ok(())
}
