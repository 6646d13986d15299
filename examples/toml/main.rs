//! Reads TOML 1.0, and reports every error: `cargo run --example toml -- [--print] FILE...`.

#[path = "../common/mod.rs"]
mod common;
#[cfg(test)]
mod conformance;
mod grammar;
mod print;
mod scalars;
mod strings;
mod tables;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    let root = grammar::read(text)
        .map_err(|first| common::all_errors(first, grammar::recover(text).errors))?;
    Ok((output == Output::Print).then(|| print::table(&root)))
}

fn main() -> std::process::ExitCode {
    common::check_files("toml", check)
}
