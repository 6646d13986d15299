//! Errors as `miette` diagnostics.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

use miette::{Diagnostic, LabeledSpan};

use super::{Details, Error, ErrorKind, OPENED_HERE};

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
///
/// // At the end of input the label goes on the last character, and a repair has one too.
/// let error = recover("let x y").errors.remove(0);
/// let label = miette::Diagnostic::labels(&error).unwrap().nth(1).unwrap();
/// assert_eq!((label.label(), label.offset()), (Some(r#"help: insert "=""#), 5));
/// let error = parse("let x\n").unwrap_err();
/// assert_eq!(miette::Diagnostic::labels(&error).unwrap().next().unwrap().offset(), 4);
/// ```
///
/// A report gives the message of a failed action once.
///
/// ```
/// ll1::grammar! { S: u8 -> "a" => Err("refused")?; }
///
/// let mut text = String::new();
/// let error = parse("a").unwrap_err();
/// miette::NarratableReportHandler::new().render_report(&mut text, &error).unwrap();
/// assert_eq!(text.matches("refused").count(), 1, "{text}");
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

    /// miette would print the action's own error here, whose text is the message already.
    fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
        (self.kind() == ErrorKind::Action).then_some(&*self.0)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        // The message of an action stands above, and says nothing of the place.
        let message = (self.kind() != ErrorKind::Action).then(|| self.message().into());
        let mut labels =
            Vec::from([LabeledSpan::new_primary_with_span(message, self.visible(self.span()))]);
        if let Some(repair) = self.repair() {
            labels.push(LabeledSpan::at(self.visible(repair.span()), format!("help: {repair}")));
            labels.extend(repair.opener().map(|span| LabeledSpan::at(span, OPENED_HERE)));
        }
        Some(Box::new(labels.into_iter()))
    }
}

/// The details stand in for a failed action in miette's chain of causes.
impl Diagnostic for Details {}

impl core::error::Error for Details {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.cause.as_ref()?.source()
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("the action for this text failed")
    }
}

impl Debug for Details {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Error {
    fn visible(&self, span: Range<usize>) -> Range<usize> {
        let end = self.0.input_end;
        if span.start < end.length { span } else { end.last_character..end.last_character }
    }
}
