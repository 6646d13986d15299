//! How a tree is stored: an array of elements in preorder.

/// A node or a token. Trivia has no element: it is what lies between the tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Element {
    pub tag: Tag,
    /// The root is its own parent.
    pub parent: u32,
    /// An offset in the input. It never decreases along the array.
    pub start: u32,
    /// A token's end in the input, or the index that follows a node's last descendant.
    pub end: u32,
}

const _: () = assert!(size_of::<Element>() == 16 && size_of::<Tag>() == 4);

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(align(4))]
pub(super) enum Tag {
    /// A node, with the number of its alternative among all those of the grammar.
    Alternative(Number),
    MissingRule(Number),
    /// A node that holds skipped tokens.
    Error,
    Token(u16),
    MissingToken(u16),
}

impl Tag {
    #[inline]
    pub fn is_node(self) -> bool {
        !matches!(self, Self::Token(_) | Self::MissingToken(_))
    }
}

/// Three bytes, which leave one for an enum's discriminant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Number(pub [u8; 3]);

impl Number {
    #[inline]
    pub fn new(number: u32) -> Self {
        let [a, b, c, _] = number.to_le_bytes();
        Self([a, b, c])
    }

    #[inline]
    pub fn get(self) -> usize {
        let [a, b, c] = self.0;
        u32::from_le_bytes([a, b, c, 0]) as usize
    }
}
