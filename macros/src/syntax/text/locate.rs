//! Finds an included file where the compiler does not say which source holds the macro.
//!
//! That is so under some versions of rust-analyzer. The path is relative to that source, so the
//! sources of the package are searched for the `include` itself.

use std::fs;
use std::path::{Path, PathBuf};

/// An editor expands a macro after every key, so a huge tree is not searched to its end.
const MAX_ENTRIES: usize = 20_000;

/// The file that `include "path"` means in the package at `root`, or `None` if there is none.
pub fn locate(path: &str, root: &Path) -> Result<Option<PathBuf>, String> {
    let mut possible = Vec::new();
    let mut named = Vec::new();
    for source in sources(root) {
        let Some(file) = source.parent().map(|folder| folder.join(path)) else { continue };
        let Some(file) = file.canonicalize().ok().filter(|file| file.is_file()) else { continue };
        if fs::read_to_string(&source).is_ok_and(|code| has_include(&code, path)) {
            named.push(file.clone());
        }
        possible.push(file);
    }
    // The `include` may be in a buffer that is not saved yet, or its path in another macro.
    let mut files = if named.is_empty() { possible } else { named };
    files.sort();
    files.dedup();
    let contents = files.first().and_then(|first| fs::read(first).ok());
    let Some(other) = files.iter().find(|file| fs::read(file).ok() != contents) else {
        return Ok(files.into_iter().next());
    };
    let root = root.canonicalize().unwrap_or_default();
    let [one, other] =
        [&files[0], other].map(|file| file.strip_prefix(&root).unwrap_or(file).display());
    Err(format!(
        "it is ambiguous, since this editor does not say which source file holds the macro: it \
         may be `{one}` or `{other}`\n\
         help: cargo finds the right one; for the editor too, give the files different names"
    ))
}

fn has_include(code: &str, path: &str) -> bool {
    code.split("include").skip(1).any(|after| {
        let literal = after.trim_start().trim_start_matches(['r', '#']);
        let rest = literal.strip_prefix('"').and_then(|literal| literal.strip_prefix(path));
        rest.is_some_and(|rest| rest.starts_with('"'))
    })
}

/// The Rust files under `root`, less those of other packages and what cargo has built.
fn sources(root: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut folders = vec![root.to_owned()];
    let mut budget = MAX_ENTRIES;
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(budget) {
            budget -= 1;
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_foreign = entry.file_name().to_string_lossy().starts_with('.')
                    || entry.file_name() == "node_modules"
                    || path == root.join("target")
                    || ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| path.join(mark).exists());
                if !is_foreign {
                    folders.push(path);
                }
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                found.push(path);
            }
        }
    }
    found
}
