//! Prints how the time grows when the input is ten times as long.

#[path = "../../../examples/lua/grammar.rs"]
#[allow(dead_code)]
mod lua;

use ll1_benches::contenders::{Output, Parse};
use ll1_benches::parsers::ll1::{self, descent, text_len, tree};
use ll1_benches::parsers::ll1_json;
use ll1_benches::{heap, seeded, timing};

const SMALL: usize = 1_000_000;
const ROUNDS: usize = 15;

/// Makes about so many bytes.
type Text = fn(usize) -> String;

const CASES: [(&str, Text, Parse); 9] = [
    ("JSON values", seeded::indented, |s| ll1_json::parse(s).ok().map(Output::Json)),
    ("JSON values, descent", seeded::indented, |s| descent::json::parse(s).ok().map(Output::Json)),
    ("JSON tree", seeded::indented, |s| Output::tree(tree::json::parse(s).ok()?, text_len)),
    ("JSON recovery, no colons", without_colons, |s| {
        Output::tree(tree::json::recover(s), |recovered| text_len(&recovered.tree))
    }),
    ("arithmetic value", seeded::arithmetic, |s| {
        ll1::arithmetic::parse(s).ok().map(Output::Number)
    }),
    ("arithmetic value, descent", seeded::arithmetic, |s| {
        descent::arithmetic::parse(s).ok().map(Output::Number)
    }),
    ("arithmetic tree", seeded::arithmetic, |s| {
        Output::tree(tree::arithmetic::parse(s).ok()?, text_len)
    }),
    ("Lua tree", assignments, |s| Output::tree(lua::parse(s).ok()?, text_len)),
    ("Lua recovery, valid", assignments, |s| {
        Output::tree(lua::recover(s), |recovered| text_len(&recovered.tree))
    }),
];

fn without_colons(bytes: usize) -> String {
    seeded::indented(bytes).replace(':', " ")
}

fn assignments(bytes: usize) -> String {
    let random = &mut seeded::Random::new(5);
    let mut text = String::new();
    while text.len() < bytes {
        text += random.pick(&["x = ", "local y = ", "t.k[i], z = ", "t:f(x) x = "]);
        text +=
            random.pick(&["x + 2 * y\n", "f(\"s\", x).n\n", "{ 1, k = not z }\n", "nil -- no\n"]);
    }
    text
}

fn main() -> std::io::Result<()> {
    heap::keep_freed_memory()?;
    println!("| Input | 1 MB | 10 MB | Ratio |\n|---|--:|--:|--:|");
    for (name, text, parse) in CASES {
        let texts = [text(SMALL), text(10 * SMALL)];
        assert!(texts.iter().all(|text| parse(text).is_some()), "{name}");
        let times = timing::best_times(&texts.each_ref().map(|text| (parse, &**text)), ROUNDS);
        let [small, large] = [times[0], times[1]].map(|time| time.as_secs_f64() * 1e3);
        println!("| {name} | {small:.1} ms | {large:.1} ms | {:.1} |", large / small);
    }
    Ok(())
}
