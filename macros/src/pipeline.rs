//! Runs the stages in order.

use proc_macro2::TokenStream;
use quote::quote;

use crate::analysis::lexer::Lexer;
use crate::analysis::{self, Table};
use crate::codegen::{self, Input};
use crate::grammar::{self, Grammar, Sets};
use crate::syntax::{self, Report, Sources};
use crate::{diagnostics, rewrite};

/// The expansion of `grammar!`.
pub fn grammar(tokens: TokenStream) -> TokenStream {
    let (grammar, sources, mut report) = read(tokens);
    let items = parser(&grammar, &sources, &mut report)
        .unwrap_or_else(|| codegen::stubs(&grammar, &sources));
    let (problems, dependencies) =
        (diagnostics::emit(&report, &sources), codegen::dependencies(&sources));
    quote!(#problems #dependencies #items)
}

pub fn read(tokens: TokenStream) -> (Grammar, Sources, Report) {
    let (mut sources, mut report) = (Sources::default(), Report::default());
    let file = syntax::parse(tokens, &mut sources, &mut report);
    let grammar = grammar::resolve(file, &mut sources, &mut report);
    (grammar, sources, report)
}

/// A stage runs only if what it builds on is sound, so that one mistake gives one error.
fn parser(grammar: &Grammar, sources: &Sources, report: &mut Report) -> Option<TokenStream> {
    if report.has_errors() {
        return None;
    }
    let written = &grammar::lower(grammar);
    let written_sets = &Sets::new(written, grammar.end());
    analysis::check_useless(grammar, written, report);
    let bnf = (!report.has_errors()).then(|| rewrite::rewrite(grammar, written, report));
    let bnf = bnf.filter(|_| !report.has_errors());
    let lexer = &Lexer::new(grammar, report);
    let bnf = &bnf?;
    let sets = &Sets::new(bnf, grammar.end());
    let table = &Table::new(grammar, bnf, sets);
    let conflicts = analysis::conflicts(bnf, sets, table);
    if conflicts.is_empty() {
        analysis::check_guards(grammar, bnf, table, report);
    } else {
        diagnostics::add_conflicts(sources, grammar, bnf, sets, &conflicts, report);
    }
    let input = Input { sources, grammar, written, written_sets, bnf, sets, table, lexer };
    (!report.has_errors()).then(|| codegen::parser(&input))
}
