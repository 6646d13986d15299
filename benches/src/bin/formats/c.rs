//! Preprocessed C to a lossless tree, whose size is the length of its text.

#[path = "../../../../examples/c"]
#[allow(dead_code)]
mod example {
    pub mod grammar;
    pub mod scopes;
}

use ll1_benches::contenders::Output;
use ll1_benches::parsers::ll1::text_len;

use crate::Format;
use crate::recovery::Recovery;
use example::grammar;
use example::scopes::Scopes;

pub const FORMAT: Format = Format {
    extensions: &["i"],
    parsers: &[
        ("ll1", |text| Output::tree(grammar::parse(text, &mut Scopes::new()).ok()?, text_len)),
        #[cfg(feature = "formats")]
        ("tree-sitter", |text| crate::tree_sitter::parse(&tree_sitter_c::LANGUAGE.into(), text)),
    ],
    recovery: Some(Recovery {
        name: "recover",
        recover: |text| {
            Output::tree(grammar::recover(text, &mut Scopes::new()), |result| result.errors.len())
        },
        joints: ("", "\n"),
    }),
};
