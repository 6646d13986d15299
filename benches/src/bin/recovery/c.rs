//! The grammar of `examples/c`, and seeded programs in several styles of layout.

#[path = "../../../../examples/c/grammar.rs"]
#[allow(dead_code)]
mod grammar;
#[path = "../../../../examples/c/scopes.rs"]
mod scopes;

use ll1::Recovered;
use ll1_benches::seeded::Random;

use crate::template::{Template, expand};

const TEMPLATES: &[Template] = &[
    ("unit", &["<types>\n\n<item>\n\n<item>\n", "<types>\n\n<item>\n\n<item>\n\n<item>\n"]),
    ("types", &["typedef unsigned long Size;\n\ntypedef struct {\n    Size <name>;\n} Node;"]),
    (
        "item",
        &[
            "<type> <name>(<type> <name>) {\n    <body>\n}",
            "static <type> <name>(<type> <name>,\n        <type> <name>)\n{\n    <body>\n}",
            "<type> <name>() {\n    <body>\ndone:\n    <simple>\n    return <expr>;\n}",
            "struct <name> {\n    <type> <name>;\n    <type> <name>, <name>;\n};",
            "static <type> <name> = {\n    {<expr>, <expr>},\n    {<expr>, <expr>}\n};",
        ],
    ),
    ("body", &["<simple>", "<statement>\n<statement>", "<statement>\n\n<statement>\n<statement>"]),
    (
        "statement",
        &[
            "<simple>",
            "<simple> // <name>",
            "<type> <name> = <expr>;",
            "if (<expr>)\n    <simple>",
            "if (<expr>) {\n    <body>\n}",
            "if (<expr> &&\n        <expr>) {\n    <body>\n} else {\n    <body>\n}",
            "while (<expr>)\n{\n    <body>\n}",
            "do {\n    <body>\n} while (<expr>);",
            "for (i = 0; i < <expr>; i++) {\n    <body>\n}",
            "switch (<expr>) {\ncase 1:\n    <body>\n    break;\ndefault:\n    <simple>\n}",
        ],
    ),
    (
        "simple",
        &[
            "<name>(<expr>, <expr>);",
            "<name> = <expr>;",
            "<name>[<expr>] += <expr>;",
            "return <expr>;",
            "continue;",
            "goto done;",
        ],
    ),
    (
        "expr",
        &[
            "<name>",
            "1",
            "<name>.<name>",
            "<name>(<expr>)",
            "<name> + <expr>",
            "!(<expr>)",
            "(<type>)<name>",
        ],
    ),
    ("type", &["int", "void *", "const char *", "double", "Size", "Node *"]),
    ("name", &["size", "i", "count", "next", "buffer", "in", "result", "n"]),
];

pub fn program(random: &mut Random) -> String {
    expand(TEMPLATES, random)
}

pub fn recover(text: &str) -> Recovered<'_> {
    grammar::recover(text, &mut scopes::Scopes::new())
}
