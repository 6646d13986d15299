//! Reports every error in SQL scripts: `cargo run --example sql -- [--print] FILE...`.

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod syntax;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    let script = grammar::parse(text)
        .map_err(|first| common::all_errors(first, grammar::recover(text).errors))?;
    Ok((output == Output::Print).then(|| format!("{script:?}")))
}

fn main() -> std::process::ExitCode {
    common::check_files("sql", check)
}
