//! Reports every error in GraphQL documents: `cargo run --example graphql -- [--print] FILE...`.

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod strings;
mod syntax;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};
use ll1::ErrorKind;

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    let first = match grammar::parse(text) {
        Ok(document) => return Ok((output == Output::Print).then(|| format!("{document:?}"))),
        Err(first) => first,
    };
    // Recovery finds all syntax errors, but it runs no action and has no limit on nesting.
    let mut errors = grammar::recover(text).errors;
    if matches!(first.kind(), ErrorKind::Action | ErrorKind::TooDeep) {
        errors.insert(0, first);
    }
    Err(errors.iter().map(ToString::to_string).collect())
}

fn main() -> std::process::ExitCode {
    common::check_files("graphql", check)
}
