//! The errors of actions.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

use crate::error::{Cause, action_error, too_long};
use crate::lexer::clamp_span;
use crate::{Error, Recovered};

/// An action's error at a span of its own choice, in place of the whole alternative.
///
/// ```
/// ll1::grammar! {
///     token NUM: u32 = "[0-9]+";
///     Ratio: u32 -> a:NUM "/" b:at@NUM
///         => a.checked_div(b).ok_or(ll1::ErrorAt::new(at, "division by zero"))?;
/// }
///
/// assert_eq!(parse("12 / 0").unwrap_err().to_string(), "1:6: division by zero");
/// ```
#[derive(Debug)]
pub struct ErrorAt {
    span: Range<usize>,
    cause: Cause,
}

impl ErrorAt {
    /// The cause is a string, or any error that `?` takes in an action.
    pub fn new(span: Range<usize>, cause: impl Into<Cause>) -> Self {
        Self { span, cause: cause.into() }
    }
}

impl Display for ErrorAt {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.cause.fmt(f)
    }
}

impl core::error::Error for ErrorAt {}

/// Takes the errors after which an action carries on. `#![reports(name)]` gives it to the actions.
///
/// `parse` ends with the first, once its action is done. `parse_recovering` gives them all, and
/// keeps the action's value.
///
/// ```
/// ll1::grammar! {
///     #![reports(errors)]
///     token NUM: u32 = "[0-9]+";
///
///     #[fallback(Vec::new())]
///     Shares: Vec<u32> -> Share*;
///     Share: u32 -> n:NUM "%" => {
///         if n > 100 {
///             errors.add(span, "more than the whole");
///         }
///         n.min(100)
///     };
/// }
///
/// let partial = parse_recovering("20% 120%");
/// assert_eq!(partial.value, Some(vec![20, 100]));
/// assert_eq!(partial.errors[0].to_string(), "1:5: more than the whole");
/// ```
#[derive(Debug)]
pub struct Reports(Vec<(Range<usize>, Report)>);

#[derive(Debug)]
enum Report {
    Action(Cause),
    /// A chain has passed this limit.
    Chain(usize),
}

impl Reports {
    #[inline]
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// Reports an error at these bytes. The cause is a string, or any error that `?` takes in an action.
    pub fn add(&mut self, span: Range<usize>, cause: impl Into<Cause>) {
        match cause.into().downcast::<ErrorAt>() {
            Ok(error) => self.push(error.span, Report::Action(error.cause)),
            Err(cause) => self.push(span, Report::Action(cause)),
        }
    }

    pub(super) fn add_chain(&mut self, span: Range<usize>, limit: usize) {
        // A fallback starts the chain afresh, so a long one passes the limit again and again.
        let is_part = |(old, report): &(Range<usize>, Report)| {
            matches!(report, Report::Chain(_)) && span.start <= old.start && old.end <= span.end
        };
        if !self.0.iter().any(is_part) {
            self.push(span, Report::Chain(limit));
        }
    }

    fn push(&mut self, span: Range<usize>, report: Report) {
        if self.0.len() < Recovered::MAX_ERRORS {
            self.0.push((span, report));
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In the order in which they were reported.
    pub(super) fn drain<'a>(&'a mut self, input: &'a str) -> impl Iterator<Item = Error> {
        self.0.drain(..).map(|(span, report)| match report {
            Report::Action(cause) => action_error(input, clamp_span(input, 0, span), cause),
            Report::Chain(limit) => too_long(input, span, limit),
        })
    }
}
