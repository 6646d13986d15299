//! Errors as `miette` diagnostics.

use alloc::boxed::Box;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::{Error, ErrorKind};

/// The error holds no text, so attach the input with `miette::Report::with_source_code`.
///
/// # Example
///
/// ```
/// ll1::grammar!("S -> let x = y");
///
/// let input = "let x let";
/// let report = miette::Report::new(parse(input).unwrap_err()).with_source_code(input);
/// assert_eq!(report.code().unwrap().to_string(), "ll1::syntax");
/// let label = report.labels().unwrap().next().unwrap();
/// assert_eq!(label.label(), Some(r#"expected "=", found "let""#));
/// let marked = report.source_code().unwrap().read_span(label.inner(), 0, 0).unwrap();
/// assert_eq!((marked.data(), marked.column()), (&b"let"[..], 6));
/// ```
impl Diagnostic for Error {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(match self.kind() {
            ErrorKind::Syntax => "ll1::syntax",
            ErrorKind::Lexical => "ll1::lexical",
            ErrorKind::Action => "ll1::action",
            ErrorKind::TooDeep => "ll1::too_deep",
            ErrorKind::TooLarge => "ll1::too_large",
        }))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(Some(self.message().into()), self.span());
        Some(Box::new(core::iter::once(label)))
    }
}
