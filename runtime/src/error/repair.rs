//! What recovery did about an error, as an edit of the text.

use alloc::string::String;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

/// The edit of the input that let recovery go on, for an editor to offer.
///
/// It displays as advice, such as `insert ";"`. The repairs of one text do not overlap, and their
/// spans are all in the text as it was.
///
/// # Example
///
/// ```
/// ll1::grammar! {
///     token NAME = r"[a-z]+";
///     Statement -> "return" NAME ";" | NAME "=" NAME ";";
/// }
///
/// let mut text = String::from("retrun x;");
/// let errors = recover(&text).errors;
/// let repair = errors[0].repair().unwrap();
/// assert_eq!(repair.to_string(), r#"replace "retrun" with "return""#);
/// text.replace_range(repair.span(), repair.replacement().unwrap());
/// assert_eq!(text, "return x;");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    span: Range<usize>,
    replacement: Option<String>,
    opener: Option<Range<usize>>,
    advice: String,
}

impl Repair {
    pub(crate) fn new(
        span: Range<usize>,
        replacement: Option<String>,
        opener: Option<Range<usize>>,
        advice: String,
    ) -> Self {
        Self { span, replacement, opener, advice }
    }

    /// The bytes to replace. It is empty for an insertion, and may be far before the error.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The text to put there, with the spaces or the line break that it needs. It is `None` if only
    /// the author can know it, as when a name or an expression is missing.
    pub fn replacement(&self) -> Option<&str> {
        self.replacement.as_deref()
    }

    /// If the repair inserts a closer, the bytes of the bracket or keyword that it belongs to.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.opener.clone()
    }
}

impl Display for Repair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&self.advice)
    }
}
