//! Nodes, and the ways to walk them.

use core::hash::{Hash, Hasher};
use core::iter::{self, FusedIterator};
use core::ops::Range;

use super::element::Tag;
use super::token::Tokens;
use super::{Token, Tree};
use crate::Rule;

/// A use of a rule in a [`Tree`], or a run of tokens that recovery skipped.
///
/// It prints as a tree does. Two nodes are equal if they are the same node of the same tree.
///
/// # Example
///
/// ```
/// ll1::grammar!("S -> ( S ) | x");
///
/// let tree = parse("( (x) )")?;
/// let texts: Vec<_> = tree.root().descendants().map(|node| node.text()).collect();
/// assert_eq!(texts, ["( (x) )", "(x)", "x"]);
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    pub(super) tree: &'tree Tree<'tree>,
    /// Its own element, or else its parent's.
    pub(super) index: usize,
    /// The rule of a node that has no element, being a part of something larger that is missing.
    absent: Option<u32>,
}

/// What a [`Node`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Child<'tree> {
    /// A rule, or an error node.
    Node(Node<'tree>),
    /// A token. It is never trivia.
    Token(Token<'tree>),
}

/// A step of [`Node::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit<'tree> {
    /// A node, before its children.
    Enter(Node<'tree>),
    /// A token. It is never trivia.
    Token(Token<'tree>),
    /// A node, after its children.
    Leave(Node<'tree>),
}

impl<'tree> Node<'tree> {
    pub(super) fn stored(tree: &'tree Tree<'tree>, index: usize) -> Self {
        Self { tree, index, absent: None }
    }

    pub(super) fn absent(parent: Self, rule: u32) -> Self {
        Self { absent: Some(rule), ..parent }
    }

    /// Its rule. An error node has none.
    pub fn rule(self) -> Option<Rule> {
        self.rule_index().map(|rule| self.tree.grammar.written_rule(rule))
    }

    /// The name of its rule, or `ERROR`.
    pub fn name(self) -> &'static str {
        self.rule().map_or("ERROR", |rule| rule.name())
    }

    /// Whether it holds tokens that recovery skipped, in place of a rule.
    pub fn is_error(self) -> bool {
        self.tag() == Tag::Error
    }

    /// Whether it stands for a rule that recovery found no text for.
    pub fn is_missing(self) -> bool {
        matches!(self.tag(), Tag::MissingRule(_))
    }

    /// Its bytes in the input, from its first token to its last.
    ///
    /// An empty node lies at the next token, or at the end of its parent if that comes first.
    pub fn span(self) -> Range<usize> {
        let span = self.tree.span(self.index);
        if self.absent.is_some() { span.end..span.end } else { span }
    }

    /// The text of its span.
    pub fn text(self) -> &'tree str {
        self.tree.slice(self.span())
    }

    /// The node that holds it. The root has none.
    pub fn parent(self) -> Option<Self> {
        let index = match (self.absent, self.index) {
            (Some(_), index) => index,
            (None, 0) => return None,
            (None, index) => self.tree.elements[index].parent as usize,
        };
        Some(Self::stored(self.tree, index))
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        iter::successors(Some(self), |node| node.parent())
    }

    /// The nodes and tokens directly in it, without trivia.
    pub fn children(self) -> Children<'tree> {
        Children { tree: self.tree, rest: self.inside() }
    }

    /// This node and all the nodes in it, each before its children. In reverse, each comes after
    /// its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        let inside = self.inside().map(move |index| Self::stored(self.tree, index));
        iter::once(self).chain(inside.filter(|node| self.tree.elements[node.index].tag.is_node()))
    }

    /// The tokens and trivia in its span, whose texts join up to its own.
    pub fn tokens(self) -> impl Iterator<Item = Token<'tree>> {
        Tokens::new(self.tree, self.inside(), self.span())
    }

    /// Visits this node and all that it holds, in the order of the text and at any depth.
    ///
    /// # Example
    ///
    /// ```
    /// use ll1::Visit;
    ///
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let mut outline = String::new();
    /// for visit in parse("(x)")?.root().walk() {
    ///     outline += match visit {
    ///         Visit::Enter(_) => "<",
    ///         Visit::Token(token) => token.text(),
    ///         Visit::Leave(_) => ">",
    ///     };
    /// }
    /// assert_eq!(outline, "<(<x>)>");
    /// # Ok::<(), ll1::Error>(())
    /// ```
    pub fn walk(self) -> impl Iterator<Item = Visit<'tree>> {
        let (mut open, mut rest) = (Some(self), self.inside());
        iter::once(Visit::Enter(self)).chain(iter::from_fn(move || {
            let node = open?;
            if node.inside().end == rest.start {
                open = node.parent().filter(|_| node != self);
                return Some(Visit::Leave(node));
            }
            Some(match self.tree.child(rest.next()?) {
                Child::Node(node) => Visit::Enter(*open.insert(node)),
                Child::Token(token) => Visit::Token(token),
            })
        }))
    }

    pub(super) fn tag(self) -> Tag {
        self.absent.map_or(self.tree.elements[self.index].tag.unpack(), Tag::MissingRule)
    }

    pub(super) fn rule_index(self) -> Option<usize> {
        match self.tag() {
            Tag::Alternative(alternative) => Some(self.tree.grammar.rule_of(alternative as usize)),
            Tag::MissingRule(rule) => Some(rule as usize),
            _ => None,
        }
    }

    /// The elements of its descendants.
    pub(super) fn inside(self) -> Range<usize> {
        if self.absent.is_some() { 0..0 } else { self.index + 1..self.tree.after(self.index) }
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree)
            && (self.index, self.absent) == (other.index, other.absent)
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<'tree> Child<'tree> {
    /// Its bytes in the input.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// The text of its span.
    pub fn text(self) -> &'tree str {
        match self {
            Self::Node(node) => node.text(),
            Self::Token(token) => token.text(),
        }
    }
}

/// The iterator of [`Node::children`].
#[derive(Clone)]
pub struct Children<'tree> {
    tree: &'tree Tree<'tree>,
    rest: Range<usize>,
}

impl<'tree> Iterator for Children<'tree> {
    type Item = Child<'tree>;

    fn next(&mut self) -> Option<Child<'tree>> {
        let index = self.rest.next()?;
        self.rest.start = self.tree.after(index);
        Some(self.tree.child(index))
    }
}

impl FusedIterator for Children<'_> {}

impl<'tree> Token<'tree> {
    /// The node that holds it. For trivia that is the smallest node around it, or else the root.
    pub fn parent(self) -> Node<'tree> {
        let (tree, index) = self.parent_place();
        Node::stored(tree, index)
    }

    pub(super) fn absent_from(parent: Node<'tree>, terminal: u16) -> Self {
        Self::absent(parent.tree, parent.index, parent.span().end, terminal)
    }
}
