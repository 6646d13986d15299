//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use ll1_benches::timing;

pub const USAGE: &str = "\
Usage: compare [OPTIONS] [FILE.json]...

Times every parser on the files, or else on seeded JSON, and on seeded arithmetic.

  --seeded         use the seeded JSON as well as the files
  --rounds N       take the best of N rounds (default 30)
  --parser NAME    only parsers whose name contains NAME, and the hand-written one
  --input NAME     only inputs whose name contains NAME
  -h, --help       print this

--parser and --input may be repeated. The program restarts itself to turn off glibc's heap
trimming, so valgrind needs --trace-children=yes.";

pub struct Options {
    pub files: Vec<PathBuf>,
    pub seeded: bool,
    pub rounds: usize,
    pub parsers: Filter,
    pub inputs: Filter,
    pub help: bool,
}

impl Options {
    pub fn parse(mut args: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let mut options = Self {
            files: Vec::new(),
            seeded: false,
            rounds: 30,
            parsers: Filter::new("parser"),
            inputs: Filter::new("input"),
            help: false,
        };
        while let Some(arg) = args.next() {
            let flag = arg.to_string_lossy();
            let mut value = || match args.next() {
                Some(value) => Ok(value.to_string_lossy().into_owned()),
                None => Err(format!("{flag} needs a value")),
            };
            match &*flag {
                "--seeded" => options.seeded = true,
                "--rounds" => options.rounds = timing::rounds(&value()?)?,
                "--parser" => options.parsers.parts.push(value()?),
                "--input" => options.inputs.parts.push(value()?),
                "-h" | "--help" => options.help = true,
                _ if flag.starts_with('-') => {
                    return Err(format!("unknown option {flag}; try --help"));
                }
                _ => options.files.push(arg.into()),
            }
        }
        Ok(options)
    }
}

/// Parts of names to keep. With none, it keeps everything.
pub struct Filter {
    kind: &'static str,
    parts: Vec<String>,
}

impl Filter {
    fn new(kind: &'static str) -> Self {
        Self { kind, parts: Vec::new() }
    }

    pub fn select<T>(&self, mut items: Vec<T>, name: fn(&T) -> &str) -> Result<Vec<T>, String> {
        let names: Vec<_> = items.iter().map(name).collect();
        for part in &self.parts {
            if !names.iter().any(|name| name.contains(part)) {
                let (kind, names) = (self.kind, names.join(", "));
                return Err(format!("no {kind} matches {part:?}; there are: {names}"));
            }
        }
        if !self.parts.is_empty() {
            items.retain(|item| self.parts.iter().any(|part| name(item).contains(part)));
        }
        Ok(items)
    }
}
