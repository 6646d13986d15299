//! The command line and the reading of files, which the examples that check files share.

use std::io::{Write, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

use ll1::{Error, ErrorKind};

/// What a file holds, as text to print, or else its errors. Each starts with `line:column: `.
pub type Verdict = Result<Option<String>, Vec<String>>;

/// Whether a valid file is to be printed.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    Quiet,
    Print,
}

/// Runs `name [--print] FILE...`, and fails if any file has an error or cannot be read.
pub fn check_files(name: &str, check: fn(&[u8], Output) -> Verdict) -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|argument| argument == "--print");
    let output = if flags.is_empty() { Output::Quiet } else { Output::Print };
    if paths.is_empty() || paths.iter().any(|path| path == "--help") {
        eprintln!("usage: {name} [--print] FILE...");
        return ExitCode::FAILURE;
    }
    let mut code = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        // A closed pipe, as after `| head`, is no reason to panic.
        match check_file(path, check, output) {
            Ok(None) => {}
            Ok(Some(text)) => _ = writeln!(stdout(), "{text}"),
            Err(errors) => {
                code = ExitCode::FAILURE;
                for error in errors {
                    _ = writeln!(stderr(), "{error}");
                }
            }
        }
    }
    code
}

/// Each error starts with `path:line:column: `.
pub fn check_file(path: &Path, check: fn(&[u8], Output) -> Verdict, output: Output) -> Verdict {
    std::fs::read(path)
        .map_err(|error| vec![format!("1:1: cannot read the file: {error}")])
        .and_then(|bytes| reject_wide_text(&bytes).and_then(|()| check(&bytes, output)))
        .map_err(|errors| errors.iter().map(|e| format!("{}:{e}", path.display())).collect())
}

/// Names the cause, where a lexer would only complain of every other byte.
fn reject_wide_text(bytes: &[u8]) -> Result<(), Vec<String>> {
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32",
        [1..=127, 0, 0, 0, ..] | [0, 0, 0, 1..=127, ..] => "UTF-32",
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => "UTF-16",
        [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..] => "UTF-16",
        _ => return Ok(()),
    };
    Err(vec![format!("1:1: the file is {encoding}; save it as UTF-8")])
}

/// The bytes as text, or an error at the first one that is not UTF-8.
#[allow(dead_code, reason = "Lua takes any bytes")]
pub fn utf8(bytes: &[u8]) -> Result<&str, Vec<String>> {
    str::from_utf8(bytes).map_err(|error| {
        let (before, rest) = bytes.split_at(error.valid_up_to());
        let message = format!("the byte 0x{:02X} is not UTF-8; save the file as UTF-8", rest[0]);
        vec![Places::new(&String::from_utf8_lossy(before)).error(before.len(), &message)]
    })
}

/// Joins the error of `parse` to those of `recover`, which runs no action and has no nesting limit.
#[allow(dead_code, reason = "JSON stops at the first error")]
pub fn all_errors(first: Error, mut recovered: Vec<Error>) -> Vec<String> {
    if !matches!(first.kind(), ErrorKind::Syntax | ErrorKind::Lexical) {
        recovered.insert(0, first);
    }
    recovered.iter().map(ToString::to_string).collect()
}

/// Counts lines and columns as `ll1::Error` does, for offsets that come in order.
pub struct Places<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Places<'a> {
    pub fn new(text: &'a str) -> Self {
        let offset = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        Self { text, offset, line: 1, column: 1 }
    }

    pub fn error(&mut self, offset: usize, message: &str) -> String {
        for c in self.text[self.offset..offset].chars() {
            (self.line, self.column) =
                if c == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        self.offset = offset;
        format!("{}:{}: {message}", self.line, self.column)
    }
}
