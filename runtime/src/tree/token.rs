//! Tokens, and the trivia between them.

use core::hash::{Hash, Hasher};
use core::ops::Range;

use super::Tree;
use super::element::Tag;
use crate::Terminal;
use crate::lexer::Lexer;

/// A token of a [`Tree`], a piece of trivia, or a token that is missing.
///
/// `Display` gives its text. Two tokens are equal if they are the same token of the same tree.
///
/// # Example
///
/// ```
/// ll1::grammar! {
///     skip r"\s+";
///     skip "#.*";
///     S -> "a" "b";
/// }
///
/// let tree = parse("a # note\nb")?;
/// let trivia = tree.tokens().filter(|token| token.is_trivia());
/// assert_eq!(trivia.map(|token| token.text()).collect::<Vec<_>>(), [" ", "# note", "\n"]);
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Token<'tree> {
    tree: &'tree Tree<'tree>,
    /// Its own element. For an absent token it is its parent's, and for trivia it is 0.
    index: usize,
    start: u32,
    end: u32,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Present(u16),
    Missing(u16),
    /// Missing, as a part of something larger that is missing. It has no element.
    Absent(u16),
    Trivia,
}

impl<'tree> Token<'tree> {
    pub(super) fn stored(tree: &'tree Tree<'tree>, index: usize) -> Self {
        let element = tree.elements[index];
        let (kind, end) = match element.tag.unpack() {
            Tag::Token(terminal) => (Kind::Present(terminal), element.end),
            Tag::MissingToken(terminal) => (Kind::Missing(terminal), element.start),
            _ => unreachable!("the element is a node"),
        };
        Self { tree, index, start: element.start, end, kind }
    }

    pub(super) fn trivia(tree: &'tree Tree<'tree>, span: Range<usize>) -> Self {
        Self { tree, index: 0, start: span.start as u32, end: span.end as u32, kind: Kind::Trivia }
    }

    /// It lies at the end of the node with this index.
    pub(super) fn absent(
        tree: &'tree Tree<'tree>,
        parent: usize,
        end: usize,
        terminal: u16,
    ) -> Self {
        let end = end as u32;
        Self { tree, index: parent, start: end, end, kind: Kind::Absent(terminal) }
    }

    /// The terminal that it counts as. Trivia has none, nor has text that is no token.
    pub fn terminal(self) -> Option<Terminal> {
        match self.kind {
            Kind::Present(kind) | Kind::Missing(kind) | Kind::Absent(kind) => {
                self.tree.grammar.terminal(kind.into())
            }
            Kind::Trivia => None,
        }
    }

    /// Its bytes in the input.
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The text of its span. That of a missing token is empty.
    pub fn text(self) -> &'tree str {
        self.tree.slice(self.span())
    }

    /// Whether it is text between tokens, such as white space or a comment.
    pub fn is_trivia(self) -> bool {
        self.kind == Kind::Trivia
    }

    /// Whether recovery found no text for it.
    pub fn is_missing(self) -> bool {
        matches!(self.kind, Kind::Missing(_) | Kind::Absent(_))
    }

    /// Whether recovery skipped it, so that it lies in an error node.
    pub fn is_skipped(self) -> bool {
        matches!(self.kind, Kind::Present(_)) && self.parent().is_error()
    }

    /// Its tree, and the index of its parent there.
    pub(super) fn parent_place(self) -> (&'tree Tree<'tree>, usize) {
        let child = match self.kind {
            Kind::Absent(_) => return (self.tree, self.index),
            // The first element after trivia is a child of the smallest node around it.
            Kind::Trivia => self.tree.elements_up_to(self.start as usize),
            Kind::Present(_) | Kind::Missing(_) => self.index,
        };
        let parent = self.tree.elements.get(child).map_or(0, |element| element.parent);
        (self.tree, parent as usize)
    }
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree)
            && (self.index, self.start, self.kind) == (other.index, other.start, other.kind)
    }
}

impl Eq for Token<'_> {}

impl Hash for Token<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.start.hash(state);
    }
}

/// The tokens among some elements, and the trivia that fills the rest of some text.
pub(super) struct Tokens<'tree> {
    tree: &'tree Tree<'tree>,
    elements: Range<usize>,
    text: Range<usize>,
    lexer: Lexer<'tree>,
}

impl<'tree> Tokens<'tree> {
    pub fn new(tree: &'tree Tree<'tree>, elements: Range<usize>, text: Range<usize>) -> Self {
        Self { tree, elements, text, lexer: Lexer::new(tree.grammar.lexer(), tree.input) }
    }
}

impl<'tree> Iterator for Tokens<'tree> {
    type Item = Token<'tree>;

    fn next(&mut self) -> Option<Token<'tree>> {
        let tree = self.tree;
        let found = self.elements.find(|&i| tree.elements[i].tag.is_token());
        let token = found.map(|index| Token::stored(tree, index));
        let gap = self.text.start..token.map_or(self.text.end, |token| token.span().start);
        if gap.is_empty() {
            self.text.start = gap.start.max(token?.span().end);
            return token;
        }
        let index = found.unwrap_or(tree.elements.len());
        self.elements.start = index;
        self.text.start = self.lexer.trivia_end(gap.clone());
        Some(Token::trivia(tree, gap.start..self.text.start))
    }
}
