//! The tokens of a tree, as a guard has seen them.

use super::element::Tag;
use super::{Token, Tree};
use crate::lexer::{Bookmark, Lexer, Rank, Rewindable, Tokens};

pub(super) struct TreeTokens<'tree>(pub(super) &'tree Tree<'tree>);

impl TreeTokens<'_> {
    /// The first token from an element on, or else the end of input.
    pub(super) fn first_from(&self, element: usize) -> Bookmark {
        let tree = self.0;
        let tables = tree.grammar.tables;
        for index in element..tree.elements.len() {
            if let Tag::Token(kind) | Tag::MissingToken(kind) = tree.elements[index].tag.unpack() {
                let text = Token::stored(tree, index).text();
                let is_keyword = |&keyword: &u16| {
                    tables.terminals[keyword as usize].soft_as == Some(kind)
                        && self.spells(text, keyword.into())
                };
                let kind = (0..tables.end()).find(is_keyword).unwrap_or(kind);
                return Bookmark::without_text(kind, Rank::of_index(index));
            }
        }
        Bookmark::without_text(tables.end(), Rank::of_index(tree.elements.len()))
    }

    /// Whether the text is this soft keyword, which may be in the tree as the token it counts as.
    pub(super) fn spells(&self, text: &str, keyword: usize) -> bool {
        let grammar = self.0.grammar;
        match &grammar.tables.terminals[keyword] {
            terminal if terminal.soft_as.is_none() => false,
            terminal if grammar.lexer().rows.is_empty() => terminal.literal == Some(text),
            _ => {
                let first = Lexer::new(grammar.lexer(), text).next();
                (usize::from(first.kind), first.end) == (keyword, text.len())
            }
        }
    }
}

impl Rewindable for TreeTokens<'_> {
    fn after(&mut self, mark: Bookmark, _mode: u16) -> Bookmark {
        self.first_from(mark.rank.index() + 1)
    }
}
