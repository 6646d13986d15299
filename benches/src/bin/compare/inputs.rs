//! The texts to parse.

use std::fs;
use std::path::Path;

use ll1_benches::contenders::{Contender, Parse};
use ll1_benches::parsers::hand_written;
use ll1_benches::seeded;

use crate::options::Options;

const SEEDED_BYTES: usize = 2_000_000;
/// Most contenders recurse with no limit, and a deeper file could overflow the stack.
const MAX_DEPTH: usize = 200;

pub struct Input {
    pub name: String,
    pub text: String,
    task: Task,
}

enum Task {
    Json,
    Arithmetic,
}

impl Input {
    fn new(name: &str, task: Task, text: String) -> Self {
        Self { name: name.to_owned(), text, task }
    }

    pub fn parser(&self, contender: &Contender) -> Parse {
        match self.task {
            Task::Json => contender.json,
            Task::Arithmetic => contender.arithmetic,
        }
    }
}

pub fn load(options: &Options) -> Result<Vec<Input>, String> {
    let mut inputs = Vec::new();
    for path in &options.files {
        inputs.push(read(path).map_err(|e| format!("{}: {e}", path.display()))?);
    }
    if options.seeded || inputs.is_empty() {
        inputs.extend([
            Input::new("numbers", Task::Json, seeded::numbers(SEEDED_BYTES)),
            Input::new("indented", Task::Json, seeded::indented(SEEDED_BYTES)),
            Input::new("strings", Task::Json, seeded::strings(SEEDED_BYTES)),
        ]);
    }
    let arithmetic = seeded::arithmetic(SEEDED_BYTES);
    inputs.push(Input::new("arithmetic", Task::Arithmetic, arithmetic));
    Ok(inputs)
}

fn read(path: &Path) -> Result<Input, String> {
    let text = fs::read_to_string(path).map_err(|e| e.to_string())?;
    if depth(&text) > MAX_DEPTH {
        return Err(format!("nested more than {MAX_DEPTH} levels deep"));
    }
    hand_written::try_json(&text).map_err(|e| format!("not JSON: {e}"))?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    Ok(Input::new(&name, Task::Json, text))
}

fn depth(json: &str) -> usize {
    let (mut depth, mut deepest, mut in_string) = (0usize, 0, false);
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' => _ = bytes.next(),
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
