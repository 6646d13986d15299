//! The reader runs in one direction: a module imports only those that are declared before it.

use std::fs;
use std::path::Path;

/// `root` is the path by which the files in `folder` name it from further down.
fn check(folder: &Path, root: &str) {
    let declarations = fs::read_to_string(folder.join("mod.rs")).unwrap();
    let declared =
        declarations.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    let modules: Vec<_> = declared.filter(|name| *name != "tests").collect();
    assert!(modules.len() > 1, "{folder:?}");
    for (index, module) in modules.iter().enumerate() {
        let inner = folder.join(module);
        let mut files = vec![(inner.with_extension("rs"), "super")];
        if inner.is_dir() {
            check(&inner, &format!("{root}::{module}"));
            files = vec![(inner.join("mod.rs"), "super")];
            files.extend(inner.read_dir().unwrap().map(|entry| (entry.unwrap().path(), root)));
        }
        for (file, prefix) in files {
            let code = fs::read_to_string(&file).unwrap();
            for later in &modules[index + 1..] {
                assert!(!code.contains(&format!("{prefix}::{later}")), "{file:?} imports {later}");
            }
        }
    }
}

#[test]
fn a_module_imports_only_earlier_ones() {
    check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/syntax/text"), "crate::syntax::text");
}
