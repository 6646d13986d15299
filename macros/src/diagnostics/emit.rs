//! Hands problems to rustc. This is the one file that imports `proc-macro-error2`.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::excerpt::with_excerpt;
use crate::syntax::{Loc, Place, Report, Severity, Sources};

/// The errors and warnings in source order, as tokens that can stand among items or statements.
pub fn emit(report: &Report, sources: &Sources) -> TokenStream {
    let mut problems = super::levels::apply(report, sources);
    problems.sort_by_cached_key(|problem| position(problem.loc, sources));
    let mut seen = HashSet::new();
    let mut tokens = TokenStream::new();
    for problem in &problems {
        // A stage that copies a rule may find one fault in each copy.
        if !seen.insert((problem.loc, &problem.message)) {
            continue;
        }
        let mut add = |loc, message: &str, others: &[Loc]| {
            let message = with_excerpt(message, loc, others, sources);
            let (first, last) = sources.spans(loc);
            tokens.extend(match problem.severity {
                Severity::Error => error(first, last, message),
                Severity::Warning => warning(&Ident::new("WARNING", first), &message),
            });
        };
        let others: Vec<_> = problem.related.iter().map(|related| related.0).collect();
        add(problem.loc, &problem.message, &others);
        for (loc, message) in &problem.related {
            add(*loc, message, &[]);
        }
    }
    // rustc is to warn of a misspelt lint, also on a rule that has no action to carry it.
    for &attribute in &report.rust_lints {
        let attribute = &sources.code[attribute];
        tokens.extend(quote!(#[#attribute] const _: () = ();));
    }
    tokens
}

fn position(loc: Loc, sources: &Sources) -> (String, usize, usize, usize) {
    let first = sources.spans(loc).0;
    let start = first.start();
    let offset = match &sources.places[loc] {
        Place::Text { range, .. } => range.start,
        Place::Tokens { .. } => 0,
    };
    (first.file(), start.line, start.column, offset)
}

#[cfg(feature = "proc-macro-error2")]
fn error(first: Span, last: Span, message: String) -> TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange};

    let diagnostic = Diagnostic::spanned_range(SpanRange { first, last }, Level::Error, message);
    quote!(#diagnostic)
}

/// rustc underlines the call from its first token to its last, so these take the two spans.
#[cfg(not(feature = "proc-macro-error2"))]
fn error(first: Span, last: Span, message: String) -> TokenStream {
    let mut message = proc_macro2::Literal::string(&message);
    message.set_span(last);
    let arguments = quote::quote_spanned!(last=> { #message });
    quote::quote_spanned!(first=> compile_error! #arguments)
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(name: &Ident, message: &str) -> TokenStream {
    quote! {
        const _: () = {
            #[deprecated = #message]
            const #name: () = ();
            #name
        };
    }
}
