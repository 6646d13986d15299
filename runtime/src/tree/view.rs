//! What the typed views of a grammar's `ast` module are made of.

use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::{Deref, Range};

use super::element::Tag;
use super::{Node, Reader, Token};

/// The type that a grammar's `ast` module has for a rule: a [`Node`] that is known to be of it.
///
/// A view has all the methods of its node, and `*view` is the node itself. If the rule has one
/// alternative, the view has a method for each of its parts. If it has several, `kind()` gives an
/// enum of them, whose fields are the parts.
///
/// # Example
///
/// ```
/// use ll1::View;
///
/// ll1::grammar! {
///     token NAME = "[a-z]+";
///     Call -> callee:NAME "(" args:Call* % "," ")";
/// }
///
/// let tree = parse("f(g(), h(i()))")?;
/// let call: ast::Call = tree.view();
/// assert_eq!(call.args().len(), 2);
///
/// let calls = tree.root().descendants().filter_map(ast::Call::cast);
/// assert_eq!(calls.map(|call| call.callee().text()).collect::<String>(), "fghi");
/// # Ok::<(), ll1::Error>(())
/// ```
pub trait View<'tree>: Copy + Deref<Target = Node<'tree>> {
    #[doc(hidden)]
    const RULE: u32;

    #[doc(hidden)]
    fn wrap(node: Node<'tree>) -> Self;

    /// The view of a node of the same grammar, if it is of this rule.
    fn cast(node: Node<'tree>) -> Option<Self> {
        (node.rule_index() == Some(Self::RULE as usize)).then(|| Self::wrap(node))
    }
}

/// What a view's `kind()` gives if recovery found no text for the node.
///
/// # Example
///
/// ```
/// ll1::grammar! {
///     #![recovery(panic)]
///     Pair -> "(" left:Bit "," right:Bit ")";
///     Bit -> "0" | "1";
/// }
///
/// let tree = recover("(0, )").tree;
/// let pair: ast::Pair = tree.view();
/// assert!(pair.left().kind().is_ok());
/// assert_eq!(pair.right().kind().unwrap_err().to_string(), "missing Bit at byte 4");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Missing {
    name: &'static str,
    at: usize,
}

impl Missing {
    pub(super) fn new(node: Node<'_>) -> Self {
        Self { name: node.name(), at: node.span().start }
    }

    /// The name of the rule.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The empty range of the input where it belongs.
    pub fn span(&self) -> Range<usize> {
        self.at..self.at
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "missing {} at byte {}", self.name, self.at)
    }
}

impl core::error::Error for Missing {}

/// The iterator that a [`View`] gives for a repetition. It leaves out the separators.
#[derive(Clone)]
pub struct Items<'tree, T>(vec::IntoIter<T>, PhantomData<Node<'tree>>);

impl<T> Iterator for Items<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> DoubleEndedIterator for Items<'_, T> {
    fn next_back(&mut self) -> Option<T> {
        self.0.next_back()
    }
}

impl<T> ExactSizeIterator for Items<'_, T> {}

impl<T> FusedIterator for Items<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for Items<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_slice().fmt(f)
    }
}

/// A part of a view. Its type says what to ask the reader for.
pub trait Piece<'tree> {
    /// Reads the next part.
    fn read(reader: &mut Reader<'tree>) -> Self;
}

impl<'tree> Piece<'tree> for Token<'tree> {
    fn read(reader: &mut Reader<'tree>) -> Self {
        reader.token()
    }
}

impl<'tree, V: View<'tree>> Piece<'tree> for V {
    fn read(reader: &mut Reader<'tree>) -> Self {
        V::wrap(reader.node(V::RULE))
    }
}

impl<'tree, T: Piece<'tree>> Piece<'tree> for Option<T> {
    fn read(reader: &mut Reader<'tree>) -> Self {
        if reader.choice() == 0 { None } else { Some(T::read(reader)) }
    }
}

impl<'tree, T: Piece<'tree>> Piece<'tree> for Items<'tree, T> {
    fn read(reader: &mut Reader<'tree>) -> Self {
        let mut items = Vec::new();
        while reader.choice() != 0 {
            items.push(T::read(reader));
        }
        Self(items.into_iter(), PhantomData)
    }
}

impl<'tree> Reader<'tree> {
    /// Reads the enum of a node's alternatives.
    pub fn kind<T: Piece<'tree>>(node: Node<'tree>, shapes: &'static [u8]) -> Result<T, Missing> {
        let Tag::Alternative(alternative) = node.tag() else { return Err(Missing::new(node)) };
        Ok(Self::at(node, shapes, alternative as usize, alternative as usize).get())
    }

    /// The next part.
    pub fn get<T: Piece<'tree>>(&mut self) -> T {
        T::read(self)
    }
}
