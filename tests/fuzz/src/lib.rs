//! What the fuzzer runs. A crate of macros cannot be linked, so its early stages are built in here.

#![allow(dead_code, unused_imports, reason = "the later stages, which use the rest, are left out")]

#[path = "../../../macros/src/base/mod.rs"]
mod base;
#[path = "../../../macros/src/diagnostics/mod.rs"]
mod diagnostics;
#[path = "../../../macros/src/grammar/mod.rs"]
mod grammar;
#[path = "../../../macros/src/lexer/mod.rs"]
mod lexer;
#[path = "../../../macros/src/rewrite/mod.rs"]
mod rewrite;
#[path = "../../../macros/src/syntax/mod.rs"]
mod syntax;
#[path = "../../../macros/src/table/mod.rs"]
mod table;

use proc_macro2::TokenStream;
use quote::quote;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use grammar::Grammar;
use lexer::{Lexer, StateId};
use syntax::{Report, Sources};

/// The first byte chooses the attributes, and the rest is a file in the text notation.
pub fn text(bytes: &[u8]) {
    let Some((choice, bytes)) = bytes.split_first() else { return };
    let Ok(text) = syntax::text::decode(bytes) else { return };
    let attributes = match choice % 8 {
        0 => quote!(#![ebnf]),
        1 => quote!(#![ebnf(iso)]),
        2 => quote!(#![ebnf(w3c)]),
        3 => quote!(#![ebnf] #![start(S)] token id = "[a-z]+";),
        4 => quote!(#![empty("#")] token a = "a";),
        _ => quote!(),
    };
    read(quote!(#attributes #text), |_, _| ());
}

/// The input of `grammar!`.
pub fn tokens(bytes: &[u8]) {
    let Ok(source) = str::from_utf8(bytes) else { return };
    // It would read whatever file the fuzzer names.
    if source.contains("include") {
        return;
    }
    let Ok(tokens) = source.parse::<TokenStream>() else {
        return proc_macro2::extra::invalidate_current_thread_spans();
    };
    let _ = syntax::define_parts(tokens.clone());
    syntax::fetch_parts(tokens.clone(), &quote!(grammar));
    read(tokens, |grammar, report| {
        let bnf = grammar::lower(grammar);
        grammar::check_useless(grammar, &bnf, report);
    });
}

/// Four lines: a text, a pattern, a fragment and a second pattern.
pub fn patterns(bytes: &[u8]) {
    let Ok(source) = str::from_utf8(bytes) else { return };
    let mut lines = source.splitn(4, '\n');
    let text = lines.next().unwrap_or_default();
    let Some(pattern) = lines.next() else { return };
    let fragment = lines.next().map(|regex| quote!(fragment F = #regex;));
    let trivia = lines.next().map_or(quote!(none), |regex| quote!(#regex));
    read(quote!(token T = #pattern; #fragment skip #trivia; S -> T;), |grammar, report| {
        let lexer = Lexer::new(grammar, report);
        // A lazy repetition ends a token at its first match, which the reference does not know.
        let is_lazy = ["*?", "+?", "??", "}?", "U", "x"].iter().any(|sign| pattern.contains(sign));
        if !report.has_errors() && fragment.is_none() && !is_lazy {
            compare_with_reference(&lexer, pattern, text);
        }
    });
}

/// The automaton's longest match must be that of `regex-automata`.
fn compare_with_reference(lexer: &Lexer, pattern: &str, text: &str) {
    let config = PikeVM::config().match_kind(MatchKind::All);
    let reference = PikeVM::builder().configure(config).build(pattern).expect("a valid pattern");
    let input = Input::new(text).anchored(Anchored::Yes);
    let expected = reference.find(&mut reference.create_cache(), input).map(|found| found.end());

    let mut state = StateId::START;
    let mut longest = None;
    for (at, c) in text.char_indices() {
        state = lexer.dfa.states[state].next[lexer.alphabet.class(c)];
        if !lexer.dfa.states[state].accepts.is_empty() {
            longest = Some(at + c.len_utf8());
        }
    }
    assert_eq!(longest, expected, "{pattern:?} on {text:?}");
}

/// Reads a grammar, runs `next_stage` if it is sound, and words the problems.
fn read(tokens: TokenStream, next_stage: impl FnOnce(&Grammar, &mut Report)) {
    let mut sources = Sources::default();
    let mut report = Report::default();
    let file = syntax::parse(tokens, &mut sources, &mut report);
    let grammar = grammar::resolve(file, &mut sources, &mut report);
    if !report.has_errors() {
        next_stage(&grammar, &mut report);
    }
    diagnostics::emit(&report, &sources);
    // Outside a compiler, each source stays in memory until this call.
    proc_macro2::extra::invalidate_current_thread_spans();
}
