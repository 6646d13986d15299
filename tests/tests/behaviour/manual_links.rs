//! The manual's links lead somewhere, and its examples are all run.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn pages() -> Vec<PathBuf> {
    let files = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> = files.filter(|path| path.extension().unwrap() == "md").collect();
    pages.push(root().join("README.md"));
    pages
}

/// The page without its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

#[test]
fn each_link_has_its_file_and_heading() {
    let mut links = 0;
    for page in pages() {
        let without_code: String = prose(&page).split('`').step_by(2).collect();
        for rest in without_code.split("](").skip(1) {
            let target = rest.split(')').next().unwrap();
            if target.contains("://") {
                continue;
            }
            let (file, wanted) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(path.exists(), "{page:?} links to {target}");
            if !wanted.is_empty() {
                let text = prose(&path);
                let is_it = |line: &str| line.starts_with('#') && anchor(line) == wanted;
                assert!(text.lines().any(is_it), "{page:?} links to {target}");
            }
            links += 1;
        }
    }
    assert!(links > 50, "only {links} links were found");
}

#[test]
fn each_page_with_rust_is_a_doctest() {
    let doctests = include_str!("../../src/docs.rs");
    for page in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        let has_rust = fs::read_to_string(&page).unwrap().contains("```rust");
        assert!(!has_rust || doctests.contains(&format!("/{name}\"")), "{name} is not tested");
    }
}
