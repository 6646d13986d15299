//! What a parser reports.

#[cfg(feature = "miette")]
mod diagnostic;
mod place;
mod render;
mod repair;
mod reporter;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

use place::{InputEnd, Place};
use render::Mark;
pub use repair::Repair;
pub(crate) use reporter::{Expected, Reporter, list, quote};

use crate::lexer::Tokens;
use crate::{Grammar, Terminal};

/// The label of the opener that a missing closer belongs to.
const OPENED_HERE: &str = "opened here";

/// Why an action failed.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// Where there are atomics, clones of an error share its cause.
#[cfg(target_has_atomic = "ptr")]
type KeptCause = alloc::sync::Arc<dyn core::error::Error + Send + Sync>;
#[cfg(not(target_has_atomic = "ptr"))]
type KeptCause = Cause;

/// What stopped the nesting, and at how many levels.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Levels(usize),
    Stack(usize),
}

/// What is wrong with an input, and where. It borrows nothing, and is one pointer wide.
///
/// Two errors are equal if their kinds, places, messages and terminals are.
///
/// # Example
///
/// ```
/// ll1::grammar! {
///     token NUM = r"[0-9]+";
///     List -> "[" NUM* % "," "]";
/// }
///
/// let error = parse("[1, 2 3]").unwrap_err();
/// assert_eq!(error.to_string(), r#"1:7: expected "," or "]", found NUM"#);
/// assert_eq!(error.kind(), ll1::ErrorKind::Syntax);
/// assert_eq!(error.span(), 6..7);
/// assert_eq!(error.expected().count(), 2);
/// ```
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct Error(Box<Details>);

#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
struct Details {
    kind: ErrorKind,
    start: Place,
    end: usize,
    message: String,
    expected: Vec<Terminal>,
    found: Option<Terminal>,
    cause: Option<KeptCause>,
    is_incomplete: bool,
    repair: Option<Repair>,
    #[cfg_attr(not(feature = "miette"), expect(dead_code))]
    input_end: InputEnd,
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or the end of input, cannot stand where it does.
    Syntax,
    /// Some text is no token.
    Lexical,
    /// An action failed. The error's `source()` is the cause.
    Action,
    /// The input is nested more deeply than the grammar's `max_depth`.
    TooDeep,
    /// The input is too large for a tree, whose offsets have 32 bits.
    TooLarge,
}

impl Error {
    fn new(kind: ErrorKind, input: &str, start: Place, end: usize, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            start,
            end,
            message,
            expected: Vec::new(),
            found: None,
            cause: None,
            is_incomplete: false,
            repair: None,
            input_end: InputEnd::of(input),
        }))
    }

    /// The sort of error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the offending token or text, or of the alternative whose action failed. At the
    /// end of input it is empty.
    pub fn span(&self) -> Range<usize> {
        self.0.start.offset..self.0.end
    }

    /// The line where the span starts, from 1. A line ends with `\n`.
    pub fn line(&self) -> usize {
        self.0.start.line
    }

    /// The column where the span starts, from 1, in characters. A byte-order mark does not count.
    pub fn column(&self) -> usize {
        self.0.start.column
    }

    /// What the error displays after its line and column.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Exactly the terminals that can continue the input before the span, in the grammar's order.
    /// Labels do not change them. Only syntax errors and lexical errors have any.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + '_ {
        self.0.expected.iter().copied()
    }

    /// The terminal at the span, if this is a syntax error or the token that nests too deeply.
    pub fn found(&self) -> Option<Terminal> {
        self.0.found
    }

    /// Whether the text is no sentence, but more text could make it one. A REPL then asks for more.
    ///
    /// That is so if the input ends too early, or inside a comment or a token that could stand
    /// there. Of the errors of `recover`, only the first can be incomplete.
    ///
    /// # Example
    ///
    /// ```
    /// ll1::grammar! {
    ///     token TEXT = r"'[^']*'";
    ///     List -> "[" TEXT* "]";
    /// }
    ///
    /// assert!(parse("['a'").unwrap_err().is_incomplete());
    /// assert!(parse("['a").unwrap_err().is_incomplete());
    /// assert!(!parse("[] 'a").unwrap_err().is_incomplete());
    /// ```
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// What recovery did about the error. The error of `parse` has no repair, and bad text has one
    /// only if it is a misspelt literal.
    pub fn repair(&self) -> Option<&Repair> {
        self.0.repair.as_ref()
    }

    /// The error as it displays, and under it the line of `input` with carets at the span. A
    /// [repair](Self::repair) is marked in the same way.
    ///
    /// Control characters are escaped, and a long line is cut round the span. There is no final
    /// newline. With any other text than the one that was parsed, the excerpt is wrong but harmless.
    ///
    /// # Example
    ///
    /// ```
    /// ll1::grammar!("S -> let x = y");
    ///
    /// let input = "let x let";
    /// let expected = r#"1:7: expected "=", found "let"
    ///   |
    /// 1 | let x let
    ///   |       ^^^"#;
    /// assert_eq!(parse(input).unwrap_err().render(input), expected);
    /// ```
    pub fn render(&self, input: &str) -> String {
        let mut marks = Vec::from([Mark { span: self.span(), label: String::new() }]);
        if let Some(repair) = self.repair() {
            // An insertion just before the token needs no carets of its own.
            let span = repair.span();
            if span == self.span() || span.is_empty() && span.start == self.span().start {
                marks.clear();
            }
            marks.push(Mark { span: repair.span(), label: format!("help: {repair}") });
            marks.extend(repair.opener().map(|span| Mark { span, label: OPENED_HERE.into() }));
        }
        format!("{self}{}", render::excerpts(input, self.0.start, &marks))
    }

    /// Keeps what recovery did about the error, and ends the message with a note on it.
    pub(crate) fn add_repair(&mut self, note: &str, repair: Repair) {
        self.0.message += &format!(" ({note})");
        self.0.repair = Some(repair);
    }

    pub(crate) fn set_incomplete(&mut self, is_incomplete: bool) {
        self.0.is_incomplete = is_incomplete;
    }
}

/// The error of an action that failed.
#[cold]
pub(crate) fn action_error(input: &str, span: Range<usize>, cause: Cause) -> Error {
    let start = Place::START.moved_to(input, span.start);
    let mut error = Error::new(ErrorKind::Action, input, start, span.end, cause.to_string());
    error.0.cause = Some(cause.into());
    error
}

/// The error for nesting past the limit, at the token that starts at the offset `at`.
#[cold]
pub(crate) fn too_deep(
    grammar: &'static Grammar,
    input: &str,
    at: usize,
    limit: Limit,
    tokens: &mut dyn Tokens,
) -> Error {
    let mut token = tokens.next();
    while token.start < at && token.kind != grammar.tables.end() {
        token = tokens.next();
    }
    let start = Place::START.moved_to(input, token.start);
    let message = match limit {
        Limit::Levels(levels) => format!("nested too deeply: the limit is {levels} levels"),
        Limit::Stack(levels) => {
            format!("nested too deeply: the native stack holds only {levels} levels")
        }
    };
    let mut error = Error::new(ErrorKind::TooDeep, input, start, token.end, message);
    error.0.found = grammar.terminal(token.kind as usize);
    error
}

/// The error for a value that operators or recursion have built too high.
#[cold]
pub(crate) fn too_long(input: &str, span: Range<usize>, links: usize) -> Error {
    let message = format!("chained too deeply: the limit is {links} links");
    Error::new(
        ErrorKind::TooDeep,
        input,
        Place::START.moved_to(input, span.start),
        span.end,
        message,
    )
}

/// The error for an input that no tree can hold.
#[cold]
pub(crate) fn too_large(input: &str) -> Error {
    let message = format!(
        "the input of {} bytes is too large: a tree holds under 2^32 bytes, nodes and tokens",
        input.len()
    );
    Error::new(ErrorKind::TooLarge, input, Place::START, 0, message)
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.start, self.0.message)
    }
}

/// Short, because it is what `unwrap` and a failing `main` print.
impl Debug for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} error at {self}", self.kind())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        (a.kind, a.start, a.end, a.found) == (b.kind, b.start, b.end, b.found)
            && a.message == b.message
            && a.expected == b.expected
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.cause.as_deref()?)
    }
}
