//! The rules of docs/architecture.md on what may import what, and on what the two crates share.

mod constants;
mod imports;

use std::collections::BTreeMap;

use imports::{Crate, between_siblings, circles};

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

const RUNTIME_LAYERS: [&str; 14] = [
    "lexer",
    "tables",
    "grammar",
    "analysis",
    "guards",
    "error",
    "tree",
    "machine",
    "sentences",
    "recovery",
    "run",
    "replay",
    "trace",
    "__private",
];

/// `layers` has each top-level module of the crate.
fn check_order(folder: &str, layers: &[&str]) {
    let rank = |module: &[String]| {
        let rank = layers.iter().position(|layer| *layer == module[0]);
        rank.unwrap_or_else(|| panic!("{module:?} is in no layer"))
    };
    let mut upwards = Vec::new();
    for (file, imports) in Crate::read(folder).graph() {
        for import in imports.iter().filter(|import| !file.is_empty() && !import.is_empty()) {
            if rank(import) > rank(&file) {
                upwards.push(format!("{} imports {}", file.join("::"), import.join("::")));
            }
        }
    }
    assert!(upwards.is_empty(), "{upwards:#?}");
}

fn circles_in(source: &Crate) -> Vec<String> {
    let spell = |module: &Vec<String>| module.join("::");
    let found = circles(&between_siblings(&source.graph()));
    found.iter().map(|circle| circle.iter().map(spell).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn a_stage_imports_only_earlier_ones() {
    check_order("macros/src", &[&STAGES[..], &["pipeline", "manual"]].concat());
}

#[test]
fn a_layer_of_the_runtime_imports_only_lower_ones() {
    check_order("runtime/src", &RUNTIME_LAYERS);
}

#[test]
fn no_siblings_import_each_other() {
    for folder in ["macros/src", "runtime/src"] {
        let found = circles_in(&Crate::read(folder));
        assert!(found.is_empty(), "{folder}: {found:?}");
    }
}

#[test]
fn a_circle_is_seen_through_re_exports_and_globs() {
    let files = [
        ("", "pub use a::*;\npub use b::{inner::{B}};"),
        ("a", "use crate::B;\npub struct A(B);"),
        ("b", ""),
        ("b/inner", "use crate::*;\npub struct B(Box<A>);"),
        ("c", "// crate::a::A\npub fn c(_: super::B) {}"),
    ];
    let mut code = BTreeMap::new();
    for (path, text) in files {
        code.insert(path.split_terminator('/').map(str::to_owned).collect(), text.to_owned());
    }
    assert_eq!(circles_in(&Crate::new(code)), ["a b"]);
}

#[test]
fn the_middle_stages_know_no_rust_tokens() {
    let middle = ["grammar", "rewrite", "table", "lexer", "theory", "conflicts"];
    for (module, code) in Crate::read("macros/src").code {
        let is_middle = module.first().is_some_and(|stage| middle.contains(&stage.as_str()));
        let knows_tokens = ["syn::", "quote::", "proc_macro"].iter().any(|it| code.contains(it));
        assert!(!(is_middle && knows_tokens), "{module:?}");
    }
}

#[test]
fn one_file_imports_the_unmaintained_crate() {
    let code = Crate::read("macros/src").code;
    assert_eq!(code.values().filter(|text| text.contains("proc_macro_error2")).count(), 1);
}
