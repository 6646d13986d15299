//! The rules of docs/architecture.md on what may import what.

use std::path::{Path, PathBuf};

const STAGES: [&str; 10] = [
    "base",
    "syntax",
    "grammar",
    "rewrite",
    "table",
    "lexer",
    "theory",
    "conflicts",
    "diagnostics",
    "codegen",
];

/// The files of a stage, without their tests, which may use the whole pipeline.
fn sources(stage: &str) -> Vec<(PathBuf, String)> {
    let mut open = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../macros/src").join(stage)];
    let mut files = Vec::new();
    while let Some(path) = open.pop() {
        if path.file_stem().unwrap() == "tests" {
            continue;
        } else if path.is_dir() {
            open.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            files.push((path, text.split("mod tests {").next().unwrap().to_owned()));
        }
    }
    files
}

#[test]
fn a_stage_imports_only_earlier_ones() {
    for (index, stage) in STAGES.iter().enumerate() {
        for (path, text) in sources(stage) {
            for later in &STAGES[index + 1..] {
                assert!(!text.contains(&format!("crate::{later}")), "{path:?} imports {later}");
            }
        }
    }
}

#[test]
fn the_middle_stages_know_no_rust_tokens() {
    for (path, text) in ["grammar", "rewrite", "table", "lexer", "theory", "conflicts"]
        .into_iter()
        .flat_map(sources)
    {
        assert!(
            !["syn::", "quote::", "proc_macro"].iter().any(|name| text.contains(name)),
            "{path:?}"
        );
    }
}

#[test]
fn one_file_imports_the_unmaintained_crate() {
    let files = STAGES.into_iter().flat_map(sources);
    assert_eq!(files.filter(|(_, text)| text.contains("proc_macro_error2")).count(), 1);
}
