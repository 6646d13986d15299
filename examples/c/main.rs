//! Reports every syntax error in preprocessed C11: `cargo run --example c -- [--print] FILE...`.

#[cfg(test)]
mod against_gcc;
#[path = "../common/mod.rs"]
mod common;
mod digraphs;
mod grammar;
mod scopes;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};
use ll1::ErrorKind;
use scopes::Scopes;

fn check(bytes: &[u8], output: Output) -> Verdict {
    // Strings and comments may hold any bytes, and what they are has no bearing on the syntax.
    let text = digraphs::respell(&String::from_utf8_lossy(bytes));
    let errors = match grammar::parse(&text, &mut Scopes::new()) {
        Ok(tree) => return Ok((output == Output::Print).then(|| tree.to_string())),
        Err(error) if error.kind() == ErrorKind::TooDeep => vec![error],
        // It runs the actions too, since the tokens depend on them.
        Err(_) => grammar::recover(&text, &mut Scopes::new()).errors,
    };
    Err(errors.iter().map(ToString::to_string).collect())
}

fn main() -> std::process::ExitCode {
    common::check_files("c", check)
}
