//! The macro writes data that the runtime reads, and a crate of macros can export no constant.
//! So each side names the numbers of that data, and the names must have the same values.

use std::collections::BTreeMap;

use crate::imports::Crate;

const STEPS: &str =
    "KIND_BITS TERMINAL NONTERMINAL OPEN CLOSE REWIND FORWARD HOLD RESUME RELEASE CLOSE_WITH_CHILD";
const SHAPES: &str = "TOKEN RULE OTHER_TOKEN OTHER_RULE CHOICE FORK JUMP IF_MISSING GUARD \
    GUARD_TERMINAL PATTERN END";

/// A module of the macros, one of the runtime, and the constants that both have.
const SHARED: [(&str, &str, &str); 7] = [
    ("codegen::tables", "tables", STEPS),
    ("codegen::ast::shapes", "tree::shape", SHAPES),
    ("codegen::lexer::states", "lexer::cursor", "BLANK"),
    ("lexer::plan", "lexer::cursor", "BLANK"),
    ("codegen::lexer::states", "lexer::scan", "END_BYTE"),
    ("codegen::lexer::tables", "lexer::tables", "TRIVIA NOTHING"),
    ("lexer::dfa", "lexer::tables", "DEAD START"),
];

/// The constants and the numbered variants of a module. `IfMissing` counts as `IF_MISSING`.
fn constants<'a>(source: &'a Crate, module: &str) -> BTreeMap<String, &'a str> {
    let module: Vec<_> = module.split("::").map(str::to_owned).collect();
    let mut found = BTreeMap::new();
    for line in source.code[&module].lines() {
        let Some((head, value)) = line.split_once(" = ") else { continue };
        let name = head.rsplit("const ").next().unwrap().split(':').next().unwrap().trim();
        let value = value.trim_start_matches("Self(").trim_end_matches([';', ',', ')']);
        if name.starts_with(char::is_uppercase) {
            found.insert(plain(name), value);
        }
    }
    found
}

fn plain(name: &str) -> String {
    name.replace('_', "").to_uppercase()
}

#[test]
fn both_crates_have_the_same_numbers() {
    let macros = Crate::read("macros/src");
    let runtime = Crate::read("runtime/src");
    for (writer, reader, names) in SHARED {
        let written = constants(&macros, writer);
        let read = constants(&runtime, reader);
        for name in names.split(' ') {
            let value = written.get(&plain(name));
            assert!(value.is_some(), "{writer} has no {name}");
            assert_eq!(value, read.get(&plain(name)), "{name} in {writer} and in {reader}");
        }
    }
}
