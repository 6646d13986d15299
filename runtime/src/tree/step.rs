//! What a log records.

use super::element::{PackedTag, Tag};

/// One word, with its kind in the low byte. A step that closes a node, or stands for a missing
/// token, is the [`PackedTag`] of that element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LogStep(u32);

impl LogStep {
    /// Stands for the next of the tokens, which are kept apart.
    pub const TOKEN: Self = Self::of_kind(0);
    /// The same for a token that recovery skipped.
    pub const SKIPPED: Self = Self::of_kind(1);
    pub const OPEN: Self = Self::of_kind(2);
    pub const WRAP: Self = Self::of_kind(3);
    pub const CHECKPOINT: Self = Self::of_kind(4);
    pub const REWIND: Self = Self::of_kind(5);
    pub const FORWARD: Self = Self::of_kind(6);
    const CLOSE_WITH_CHILD: Self = Self::of_kind(7);

    const fn of_kind(kind: u32) -> Self {
        Self(PackedTag::KINDS + kind)
    }

    #[inline]
    pub fn of(tag: Tag) -> Self {
        Self(tag.pack().0)
    }

    #[inline]
    pub fn close_with_child(alternative: u32) -> Self {
        Self(alternative << 8 | Self::CLOSE_WITH_CHILD.0)
    }

    /// The alternative, if it was made by `close_with_child`.
    pub fn early_close(self) -> Option<u32> {
        (self.0 & 0xff == Self::CLOSE_WITH_CHILD.0).then_some(self.0 >> 8)
    }

    #[inline]
    pub fn closes(self) -> bool {
        self.tag().is_node()
    }

    /// Whether it was made of a tag.
    pub fn is_tag(self) -> bool {
        self.0 & 0xff < PackedTag::KINDS
    }

    #[inline]
    pub fn tag(self) -> PackedTag {
        PackedTag(self.0)
    }
}
