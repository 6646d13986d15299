//! The compile errors that the README and the manual quote are real.

use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found
}

/// A page may call the source file what it likes.
fn lines(text: &str) -> Vec<&str> {
    text.lines().map(|line| line.split_once(".rs:").map_or(line, |parts| parts.1)).collect()
}

/// A parser's own errors are quoted too, but they name no Rust file and list no productions.
fn is_compile_error(block: &str) -> bool {
    (block.starts_with("error") || block.starts_with("warning"))
        && [".rs:", "(1) line ", "  help: "].iter().any(|sign| block.contains(sign))
}

#[test]
fn each_quoted_error_is_part_of_a_snapshot() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &PathBuf| fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let snapshots: Vec<_> = files(&here.join("cases"), "stderr").iter().map(read).collect();
    let mut pages = files(&here.join("../docs"), "md");
    pages.push(here.join("../README.md"));
    let mut quoted = 0;
    for path in &pages {
        let page = read(path);
        let blocks = page.split("```text\n").skip(1).filter_map(|rest| rest.split("```").next());
        for block in blocks.filter(|block| is_compile_error(block)) {
            let wanted = lines(block);
            let has_it = |all: &String| lines(all).windows(wanted.len()).any(|part| part == wanted);
            assert!(snapshots.iter().any(has_it), "no case prints this, from {path:?}:\n{block}");
            quoted += 1;
        }
    }
    assert!(quoted >= 10, "only {quoted} quoted errors were found");
}
