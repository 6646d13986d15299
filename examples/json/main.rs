//! Parses JSON to a borrowed value: `cargo run --example json -- [--print] FILE...`.

#[path = "../common/mod.rs"]
mod common;
mod grammar;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    let value = grammar::parse(text).map_err(|error| vec![error.render(text)])?;
    Ok((output == Output::Print).then(|| format!("{value:?}")))
}

fn main() -> std::process::ExitCode {
    common::check_files("json", check)
}
