//! Checks templates, and renders them: `cargo run --example template -- [--print] FILE...`.

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod render;
mod syntax;
#[cfg(test)]
mod tests;

use common::{Output, Places, Verdict};

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    // To a start rule that skips nothing, a byte-order mark would be text.
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let block = grammar::parse(text)
        .map_err(|first| common::all_errors(first, grammar::recover(text).errors))?;
    if output == Output::Quiet {
        return Ok(None);
    }
    let rendered = render::render(&block, &mut Vec::new())
        .map_err(|(offset, message)| vec![Places::new(text).error(offset, message)])?;
    // Printing adds a line end.
    Ok(Some(rendered.strip_suffix('\n').unwrap_or(&rendered).to_owned()))
}

fn main() -> std::process::ExitCode {
    common::check_files("template", check)
}
