//! How a tree is stored: an array of elements in preorder.

/// A node or a token. Trivia has no element: it is what lies between the tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Element {
    pub tag: PackedTag,
    /// The root is its own parent.
    pub parent: u32,
    /// An offset in the input. It never decreases along the array.
    pub start: u32,
    /// A token's end in the input, or else the index that follows the element and its descendants.
    pub end: u32,
}

impl Element {
    /// A token that has no parent yet.
    #[inline]
    pub fn token(terminal: u16, start: usize, end: usize) -> Self {
        Self { tag: Tag::Token(terminal).pack(), parent: 0, start: start as u32, end: end as u32 }
    }
}

const _: () = assert!(size_of::<Element>() == 16);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    /// A node, with the number of its alternative among all those of the grammar.
    Alternative(u32),
    MissingRule(u32),
    /// A node that holds skipped tokens.
    Error,
    Token(u16),
    MissingToken(u16),
}

/// A [`Tag`] in one word: its kind in the low byte, and its number above. An enum of that size would
/// be copied in pieces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PackedTag(pub u32);

const ALTERNATIVE: u8 = 0;
const MISSING_RULE: u8 = 1;
const ERROR: u8 = 2;
const TOKEN: u8 = 3;
const MISSING_TOKEN: u8 = 4;
/// While a tree is assembled, this bit marks a node that was opened after its first child.
const WRAP: u32 = 0x80;

impl Tag {
    #[inline]
    pub fn pack(self) -> PackedTag {
        let (kind, number) = match self {
            Self::Alternative(alternative) => (ALTERNATIVE, alternative),
            Self::MissingRule(rule) => (MISSING_RULE, rule),
            Self::Error => (ERROR, 0),
            Self::Token(terminal) => (TOKEN, terminal.into()),
            Self::MissingToken(terminal) => (MISSING_TOKEN, terminal.into()),
        };
        PackedTag(number << 8 | u32::from(kind))
    }
}

impl PackedTag {
    /// The low byte is less than this.
    pub const KINDS: u32 = MISSING_TOKEN as u32 + 1;

    #[inline]
    pub fn unpack(self) -> Tag {
        let number = self.0 >> 8;
        match self.0 as u8 {
            ALTERNATIVE => Tag::Alternative(number),
            MISSING_RULE => Tag::MissingRule(number),
            ERROR => Tag::Error,
            TOKEN => Tag::Token(number as u16),
            _ => Tag::MissingToken(number as u16),
        }
    }

    #[inline]
    pub fn is_node(self) -> bool {
        (self.0 as u8) < TOKEN
    }

    #[inline]
    pub fn with_wrap(self) -> Self {
        Self(self.0 | WRAP)
    }

    #[inline]
    pub fn without_wrap(self) -> Self {
        Self(self.0 & !WRAP)
    }

    #[inline]
    pub fn is_wrap(self) -> bool {
        self.0 & WRAP != 0
    }

    /// Whether it is a token of the input, and no missing one.
    #[inline]
    pub fn is_token(self) -> bool {
        self.0 as u8 == TOKEN
    }
}
