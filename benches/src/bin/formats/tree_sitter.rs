//! Runs a grammar of tree-sitter's.

use std::cell::RefCell;

use ll1_benches::contenders::Output;
use tree_sitter::{Language, Parser};

thread_local! {
    /// An editor keeps its parser, so making one is not on the clock.
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// The size of the tree is the offset at which it ends.
pub fn parse(language: &Language, text: &str) -> Option<Output<'static>> {
    let tree = PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none_or(|current| *current != *language) {
            parser.set_language(language).ok()?;
        }
        parser.parse(text, None)
    })?;
    if tree.root_node().has_error() {
        return None;
    }
    Output::tree(tree, |tree| tree.root_node().end_byte())
}
