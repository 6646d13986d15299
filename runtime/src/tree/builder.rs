//! Builds a tree from steps that come in the order of the text.

use alloc::vec::Vec;

use super::Tree;
use super::element::{Element, Tag};
use super::wraps::{self, Wrap};
use crate::error::too_large;
use crate::{Error, Grammar};

/// Writes each node and token straight to its place in the tree, but for those that wrap others.
pub struct Builder<'input> {
    tree: Tree<'input>,
    /// The innermost open node. Until it is closed, its `end` is its earliest element, and its
    /// `parent` is the open node around it.
    current: u32,
    /// The earliest element of the innermost open node: itself, unless it wraps another.
    first: u32,
    /// The elements from this index on are empty, and lie at the next token.
    settled: usize,
    last_end: u32,
    /// The node that was closed last, and the first element that was pushed for it.
    closed: Wrap,
    wraps: Vec<Wrap>,
}

impl<'input> Builder<'input> {
    /// Fails if the input's offsets do not fit an element.
    pub fn new(grammar: &'static Grammar, input: &'input str) -> Result<Self, Error> {
        let tree = Tree::without_elements(grammar, input)?;
        Ok(Self {
            tree,
            current: 0,
            first: 0,
            settled: 0,
            last_end: 0,
            closed: Wrap::default(),
            wraps: Vec::new(),
        })
    }

    /// Starts a node. `at` is the start of the next token.
    #[inline]
    pub fn open(&mut self, at: usize) {
        self.begin(at as u32, self.tree.elements.len() as u32);
    }

    /// Starts a node whose first child is the node that was closed just now.
    #[inline]
    pub fn wrap(&mut self) {
        let Wrap { node: child, first } = self.closed;
        let index = self.tree.elements.len();
        let Some(child) = self.tree.elements.get_mut(child as usize) else { return };
        child.parent = first;
        let start = child.start;
        self.begin(start, first);
        self.wraps.push(Wrap { node: index as u32, first });
        if (first as usize) < self.settled {
            self.settled = index + 1;
        }
    }

    #[inline]
    fn begin(&mut self, start: u32, first: u32) {
        let index = self.tree.elements.len() as u32;
        self.tree.elements.push(Element {
            tag: Tag::Error.pack(),
            parent: self.current,
            start,
            end: first,
        });
        self.current = index;
        self.first = first;
    }

    /// Ends the innermost node, as this alternative.
    #[inline]
    pub fn close(&mut self, alternative: u32) {
        let elements = self.tree.elements.as_mut_slice();
        let index = self.current as usize;
        let len = elements.len();
        let Some(&Element { parent, start, end: first, .. }) = elements.get(index) else { return };
        self.closed = Wrap { node: self.current, first };
        self.current = parent;
        self.first = elements[parent as usize].end;
        let tag = Tag::Alternative(alternative).pack();
        elements[index] = Element { tag, parent: self.first, start, end: len as u32 };
        // A node ends with its last token, so the empty elements after that move back to it.
        if self.settled < len && (first as usize) < self.settled {
            for empty in &mut elements[self.settled..] {
                empty.start = self.last_end;
            }
            self.settled = len;
        }
    }

    /// Adds a token to the innermost node.
    #[inline]
    pub fn token(&mut self, terminal: u16, start: usize, end: usize) {
        self.tree
            .elements
            .push(Element { parent: self.first, ..Element::token(terminal, start, end) });
        self.settled = self.tree.elements.len();
        self.last_end = end as u32;
    }

    /// Says that the input ends here, with the last token of a prefix.
    pub fn cut(&mut self, end: usize) {
        self.tree.cut(end);
    }

    /// Fails if there are too many elements to number.
    pub fn finish(mut self) -> Result<Tree<'input>, Error> {
        u32::try_from(self.tree.elements.len()).map_err(|_| too_large(self.tree.input))?;
        wraps::put_in_place(&mut self.tree.elements, &self.wraps);
        Ok(self.tree.with_trivia_index())
    }
}
