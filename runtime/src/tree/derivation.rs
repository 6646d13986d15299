//! The leftmost derivation that a tree stands for.

use super::Tree;
use super::element::Tag;
use crate::Production;

impl Tree<'_> {
    /// The production of each node, in preorder.
    pub(crate) fn derivation(&self) -> impl Iterator<Item = Production> {
        self.elements.iter().filter_map(|element| match element.tag.unpack() {
            Tag::Alternative(number) => Some(self.grammar.production(number as usize)),
            _ => None,
        })
    }
}
