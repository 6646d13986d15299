//! The syntax tree.

mod ahead;
mod assemble;
mod builder;
mod derivation;
mod element;
mod log;
mod node;
mod print;
mod reorder;
mod shape;
mod step;
mod token;
mod trivia;
mod view;
mod wraps;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

pub use builder::Builder;
use element::{Element, Tag};
pub use log::Log;
pub use node::{Child, Children, Node, Visit};
pub use shape::Reader;
pub use token::Token;
pub use view::{Items, Missing, Piece, View};

use crate::error::too_large;
use crate::{Error, Grammar};

/// A syntax tree that keeps every byte of its input.
///
/// It has a node for each use of a rule as the rule was written, whatever was rewritten. It is one
/// array, with 16 bytes for a node or a token and none for trivia, so nothing that it does
/// recurses. The input may have up to `u32::MAX` bytes.
///
/// `Display` gives an S-expression, and `Debug` an outline with spans. Two trees are equal if one
/// grammar made the same of the same text.
///
/// # Example
///
/// ```
/// ll1::grammar! {
///     token NUM = "[0-9]+";
///     List -> "[" Item* % "," "]";
///     Item -> NUM | List;
/// }
///
/// let tree = parse("[1, 23]")?;
/// assert_eq!(tree.to_string(), r#"(List "[" (Item "1") "," (Item "23") "]")"#);
///
/// let token = tree.token_at(5).unwrap();
/// assert_eq!((token.text(), token.parent().name()), ("23", "Item"));
///
/// let text: String = tree.tokens().map(|token| token.text()).collect();
/// assert_eq!(text, "[1, 23]");
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree<'input> {
    grammar: &'static Grammar,
    input: &'input str,
    /// Never empty: the root is first.
    elements: Vec<Element>,
    /// Some pieces of the longest gaps between tokens, in order.
    indexed_trivia: Vec<Range<u32>>,
}

impl<'input> Tree<'input> {
    /// The tree of an input that is too large to have one: an error node, and no text.
    pub(crate) fn unparsed(grammar: &'static Grammar) -> Self {
        let root = Element { tag: Tag::Error.pack(), parent: 0, start: 0, end: 1 };
        Self { grammar, input: "", elements: alloc::vec![root], indexed_trivia: Vec::new() }
    }

    /// A tree to build in. Fails if the input's offsets do not fit an element.
    fn without_elements(grammar: &'static Grammar, input: &'input str) -> Result<Self, Error> {
        u32::try_from(input.len()).map_err(|_| too_large(input))?;
        Ok(Self { grammar, input, elements: Vec::new(), indexed_trivia: Vec::new() })
    }

    /// Drops the input after the last token of a prefix.
    fn cut(&mut self, end: usize) {
        self.input = &self.input[..end];
        // An empty node at the end was placed at the token that was not taken.
        let empties = self.elements.iter_mut().rev();
        for element in empties.take_while(|element| element.start as usize > end) {
            element.start = end as u32;
        }
    }

    /// The node of the rule that was parsed.
    pub fn root(&self) -> Node<'_> {
        Node::stored(self, 0)
    }

    /// The root, as the type that `ast` has for its rule.
    ///
    /// If the root is of another rule, the view is that of a missing node. See [`View`].
    pub fn view<'tree, V: View<'tree>>(&'tree self) -> V {
        V::cast(self.root()).unwrap_or_else(|| V::wrap(Node::absent(self.root(), V::RULE)))
    }

    /// The whole text. Index it with a span for text that outlives the tree.
    pub fn input(&self) -> &'input str {
        self.input
    }

    /// All tokens in order, with trivia and skipped text. Their texts join up to the input.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        token::Tokens::new(self, 0..self.elements.len(), 0..self.input.len())
    }

    /// The token or trivia that holds the byte at this offset, if the input is that long.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_>> {
        if offset >= self.input.len() {
            return None;
        }
        let begun = self.elements_up_to(offset);
        Some(match self.elements[..begun].last() {
            Some(last) if last.tag.is_token() && offset < last.end as usize => {
                Token::stored(self, begun - 1)
            }
            _ => Token::trivia(self, self.trivia_around(offset)),
        })
    }

    /// The tree as a Graphviz graph, for `dot -Tsvg`. The text of a long token is cut short.
    pub fn to_dot(&self) -> String {
        alloc::format!("{}", print::Dot(self))
    }

    /// How many elements start at or before the offset.
    fn elements_up_to(&self, offset: usize) -> usize {
        self.elements.partition_point(|element| element.start as usize <= offset)
    }

    /// The spans of a user's own lexer may be anything.
    fn slice(&self, span: Range<usize>) -> &'input str {
        self.input.get(span).unwrap_or("")
    }

    fn child(&self, index: usize) -> Child<'_> {
        if self.elements[index].tag.is_node() {
            Child::Node(Node::stored(self, index))
        } else {
            Child::Token(Token::stored(self, index))
        }
    }

    /// The index that follows an element and its descendants.
    #[inline]
    fn after(&self, index: usize) -> usize {
        let element = &self.elements[index];
        if element.tag.is_node() { element.end as usize } else { index + 1 }
    }

    fn span(&self, index: usize) -> Range<usize> {
        // The last descendant is a token, or is empty and lies where the node ends.
        let last = &self.elements[self.after(index) - 1];
        let end = if last.tag.is_token() { last.end } else { last.start };
        self.elements[index].start as usize..end as usize
    }
}

impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.grammar, other.grammar)
            && self.input == other.input
            && self.elements == other.elements
    }
}

impl Eq for Tree<'_> {}
