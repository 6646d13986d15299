//! Runs the stages in order.

use proc_macro2::TokenStream;
use quote::quote;

use crate::codegen::{self, Input};
use crate::grammar::{self, Grammar, Sets};
use crate::lexer::{self, Lexer, Productions};
use crate::syntax::{self, Host, Lint, Report, Sources, SymbolNames};
use crate::table::{self, Table};
use crate::{conflicts, diagnostics, rewrite};

/// The expansion of `grammar!`.
pub fn grammar(tokens: TokenStream) -> TokenStream {
    if let Some(call) = syntax::fetch_parts(tokens.clone(), &quote!(grammar)) {
        return call;
    }
    expand_grammar(tokens, Host::current())
}

pub fn expand_grammar(tokens: TokenStream, host: Host) -> TokenStream {
    let Reading { grammar, names, sources, mut report } = read(tokens, host);
    let model = (host == Host::Editor).then(|| {
        let is_sound = !report.has_errors();
        let sets = is_sound.then(|| Sets::new(&grammar::lower(&grammar), grammar.end()));
        codegen::editor::model(&grammar, &names, sets.as_ref(), &sources)
    });
    // An editor needs the problems of every stage, but not the parser.
    let parser = parser(&grammar, &sources, &mut report).filter(|_| host == Host::Compiler);
    let items = parser.unwrap_or_else(|| codegen::stubs(&grammar, &sources));
    let problems = diagnostics::emit(&report, &sources);
    let dependencies = codegen::dependencies(&sources);
    quote!(#model #problems #dependencies #items)
}

/// What comes of reading a macro's input, with or without errors.
pub struct Reading {
    pub grammar: Grammar,
    pub names: SymbolNames,
    pub sources: Sources,
    pub report: Report,
}

pub fn read(tokens: TokenStream, host: Host) -> Reading {
    let mut sources = Sources { host, ..Sources::default() };
    let mut report = Report::default();
    let mut file = syntax::parse(tokens, &mut sources, &mut report);
    let names = std::mem::take(&mut file.symbol_names);
    let grammar = grammar::resolve(file, &mut sources, &mut report);
    Reading { grammar, names, sources, report }
}

/// A stage runs only if what it builds on is sound, so that one mistake gives one error.
fn parser(grammar: &Grammar, sources: &Sources, report: &mut Report) -> Option<TokenStream> {
    if report.has_errors() {
        return None;
    }
    let written = &grammar::lower(grammar);
    let written_sets = &Sets::new(written, grammar.end());
    grammar::check_useless(grammar, written, report);
    let bnf = (!report.has_errors()).then(|| rewrite::rewrite(grammar, written, report));
    let bnf = bnf.filter(|_| !report.has_errors());
    let mut lexer = Lexer::new(grammar, report);
    let bnf = &bnf?;
    let sets = &Sets::new(bnf, grammar.end());
    let table = &Table::new(grammar, bnf, sets);
    let conflicts = table::conflicts(bnf, sets, table);
    if conflicts.is_empty() {
        table::check_guards(grammar, bnf, table, report);
    } else {
        conflicts::add_conflicts(sources, grammar, bnf, sets, &conflicts, report);
    }
    if report.has_errors() {
        return None;
    }
    let rewritten = Productions { bnf, sets, table };
    let copied = lexer::assign_modes(grammar, written, rewritten, &mut lexer, report);
    let Productions { bnf, sets, table } = copied.as_ref().map_or(rewritten, |it| it.productions());
    let input = Input { sources, grammar, written, written_sets, bnf, sets, table, lexer: &lexer };
    let items = (!report.has_errors()).then(|| codegen::parser(&input, report));
    items.filter(|_| !report.has_errors())
}

/// The expansion of `rules!`.
pub fn rules(tokens: TokenStream) -> TokenStream {
    syntax::define_parts(tokens).unwrap_or_else(|(span, message)| {
        let mut sources = Sources::default();
        let mut report = Report::default();
        report.error(sources.at(span), message);
        diagnostics::emit(&report, &sources)
    })
}

/// The expansion of `analyze!`.
pub fn analyze(tokens: TokenStream) -> TokenStream {
    if let Some(call) = syntax::fetch_parts(tokens.clone(), &quote!(analyze)) {
        return call;
    }
    let Reading { grammar, sources, mut report, .. } = read(tokens, Host::Compiler);
    let value = findings(&grammar, &sources, &mut report).unwrap_or_else(codegen::analyze::stub);
    let problems = diagnostics::emit(&report, &sources);
    let dependencies = codegen::dependencies(&sources);
    let runtime = codegen::runtime(&grammar, &sources);
    quote!({ #problems #dependencies use #runtime::__private as __ll1; #value })
}

fn findings(grammar: &Grammar, sources: &Sources, report: &mut Report) -> Option<TokenStream> {
    let mut lexer = (!report.has_errors()).then(|| Lexer::new(grammar, report))?;
    if report.has_errors() {
        return None;
    }
    // None of the user's Rust has to compile.
    for matcher in lexer.matchers.iter_mut() {
        matcher.scanner = None;
    }
    let written = &grammar::lower(grammar);
    let written_sets = &Sets::new(written, grammar.end());
    // A grammar that cannot be rewritten is the very one that its author needs to see.
    let mut doubts = Report::default();
    let rewritten = (grammar::productive(written).len() == written.nonterminals.len())
        .then(|| rewrite::rewrite(grammar, written, &mut doubts));
    let bnf = rewritten.as_ref().filter(|_| !doubts.has_errors()).unwrap_or(written);
    for problem in doubts.problems {
        report.lint(problem.lint.unwrap_or(Lint::FailedRewrite), problem.loc, problem.message);
    }
    let sets = &Sets::new(bnf, grammar.end());
    let table = &Table::new(grammar, bnf, sets);
    let conflicts = table::conflicts(bnf, sets, table);
    let messages = conflicts::describe_conflicts(sources, grammar, bnf, sets, &conflicts);
    let rewritten = Productions { bnf, sets, table };
    let copied = lexer::assign_modes(grammar, written, rewritten, &mut lexer, report);
    let Productions { bnf, sets, table } = copied.as_ref().map_or(rewritten, |it| it.productions());
    let input = Input { sources, grammar, written, written_sets, bnf, sets, table, lexer: &lexer };
    codegen::analyze::expression(&input, &conflicts, &messages, report)
}
