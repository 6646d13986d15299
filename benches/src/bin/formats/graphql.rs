//! A GraphQL schema to a typed tree, whose size is the number of its definitions.

#[path = "../../../../examples/graphql"]
#[allow(dead_code)]
mod example {
    pub mod grammar;
    mod strings;
    mod syntax;
}

use ll1_benches::contenders::Output;

use crate::Format;

pub const FORMAT: Format = Format {
    extensions: &["graphql"],
    parsers: &[
        ("ll1", |text| Output::tree(example::grammar::parse(text).ok()?, Vec::len)),
        #[cfg(feature = "formats")]
        ("cynic-parser", |text| {
            let schema = cynic_parser::parse_type_system_document(text).ok()?;
            Output::tree(schema, |schema| schema.definitions().count())
        }),
    ],
    recovery: None,
};
