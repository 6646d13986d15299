//! Reports every error in Lua 5.4 files: `cargo run --example lua -- [--print] FILE...`.

#[cfg(test)]
mod against_luac;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod scopes;
#[cfg(test)]
mod tests;

use common::{Output, Places, Verdict};

fn check(bytes: &[u8], output: Output) -> Verdict {
    // Strings and comments may hold any bytes, and what they are has no bearing on the syntax.
    let text = String::from_utf8_lossy(bytes);
    let text = without_shebang(&text);
    let tree = grammar::parse(text)
        .map_err(|first| common::all_errors(first, grammar::recover(text).errors))?;
    let faults = scopes::check(&tree);
    if faults.is_empty() {
        return Ok((output == Output::Print).then(|| tree.to_string()));
    }
    let mut places = Places::new(text);
    Err(faults.iter().map(|(offset, message)| places.error(*offset, message)).collect())
}

/// Keeps the end of the first line, so that lines keep their numbers.
fn without_shebang(text: &str) -> &str {
    match text.strip_prefix('\u{feff}').unwrap_or(text).strip_prefix('#') {
        Some(rest) => rest.trim_start_matches(|c| c != '\n'),
        None => text,
    }
}

fn main() -> std::process::ExitCode {
    common::check_files("lua", check)
}
