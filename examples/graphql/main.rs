//! Reports every error in GraphQL documents: `cargo run --example graphql -- [--print] FILE...`.

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod strings;
mod syntax;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    match grammar::parse(text) {
        Ok(document) => Ok((output == Output::Print).then(|| format!("{document:?}"))),
        Err(first) => Err(common::all_errors(first, grammar::recover(text).errors)),
    }
}

fn main() -> std::process::ExitCode {
    common::check_files("graphql", check)
}
