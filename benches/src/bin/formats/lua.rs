//! Lua to a lossless tree, whose size is the length of its text.

#[path = "../../../../examples/lua/grammar.rs"]
#[allow(dead_code)]
mod grammar;

use ll1_benches::contenders::Output;
use ll1_benches::parsers::ll1::text_len;

use crate::Format;
use crate::recovery::Recovery;

pub const FORMAT: Format = Format {
    extensions: &["lua", "nse"],
    parsers: &[
        ("ll1", |text| Output::tree(grammar::parse(text).ok()?, text_len)),
        #[cfg(feature = "formats")]
        ("full_moon", |text| {
            Output::tree(full_moon::parse(text).ok()?, |tree| tree.to_string().len())
        }),
        #[cfg(feature = "formats")]
        ("tree-sitter", |text| crate::tree_sitter::parse(&tree_sitter_lua::LANGUAGE.into(), text)),
    ],
    recovery: Some(Recovery {
        name: "recover",
        recover: |text| Output::tree(grammar::recover(text), |result| result.errors.len()),
        joints: ("do\n", "\nend\n"),
    }),
};
