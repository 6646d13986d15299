//! The fast, typed parser.
//!
//! `build` lays each rule out as a control-flow graph, `inline` copies small ones into their callers,
//! `link` joins them as the back end asks, `simplify` and `structure` shape the graph for Rust, and
//! `writer` spells it out.

mod actions;
mod build;
mod control;
mod enums;
mod flow;
mod inference;
mod inline;
mod link;
mod plan;
mod rows;
mod simplify;
mod split;
mod steps;
mod structure;
mod trees;
mod variables;
mod writer;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Input;
use super::lexer::Cursor;
use crate::base::Id;
use crate::syntax::Code;
use flow::{Flow, FunctionId};
use plan::Plan;
use rows::Rows;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Output {
    Value,
    /// Actions run all the same.
    Tree,
}

pub struct Drivers {
    pub items: TokenStream,
    /// For each entry, the body of a function of `input`, `tokens` and `__context`.
    pub bodies: Vec<TokenStream>,
}

pub fn drivers(input: &Input, cursor: &Cursor) -> Drivers {
    let (Input { grammar, bnf, .. }, plan) = (*input, Plan::new(input, cursor));
    let mut rows = Rows::new(grammar.terminals.len());
    let mut drivers =
        Drivers { items: TokenStream::new(), bodies: vec![TokenStream::new(); bnf.entries.len()] };
    for output in [Output::Value, Output::Tree] {
        let gives_it = |&index: &usize| {
            grammar.rules[grammar.entries[index]].ty.is_none() == (output == Output::Tree)
        };
        let indices: Vec<_> = (0..bnf.entries.len()).filter(gives_it).collect();
        let rules: Vec<_> = indices.iter().map(|&index| bnf.entries[index]).collect();
        let (flow, entries) = build::build(&plan, output, &rules, &mut rows);
        let (functions, calls) = versions(&plan, output, flow, &entries, &mut rows);
        drivers.items.extend(functions);
        for (index, call) in indices.into_iter().zip(calls) {
            drivers.bodies[index] = plan.body(output, index, &call);
        }
    }
    let cells = rows.bytes();
    let (length, cells) = (writer::number(cells.len()), Literal::byte_string(&cells));
    drivers.items.extend(quote!(static __TABLE: [::core::primitive::u8; #length] = *#cells;));
    drivers
}

/// The functions, and for each entry an expression that calls it.
fn versions(
    plan: &Plan,
    output: Output,
    plain: Flow,
    entries: &[FunctionId],
    rows: &mut Rows,
) -> (TokenStream, Vec<TokenStream>) {
    let prefix = if output == Output::Tree { "tree" } else { "parse" };
    let mut write = |mut flow: Flow, prefix: &str| {
        let units = link::link(plan, &mut flow, entries);
        writer::write(plan, output, prefix, flow, &units, entries, rows)
    };
    match inline::inline(plan, &plain, entries) {
        None => write(plain, prefix),
        Some(inlined) if !plan.recurs_natively() => write(inlined, prefix),
        // In a debug build every copy has its own share of a native frame, so fewer levels would fit.
        Some(inlined) => {
            let (functions, calls) = write(plain, prefix);
            let (fast_functions, fast_calls) = write(inlined, &format!("fast_{prefix}"));
            let either =
                |(call, fast)| quote!((if ::core::cfg!(debug_assertions) { #call } else { #fast }));
            (
                quote!(#functions #fast_functions),
                calls.iter().zip(&fast_calls).map(either).collect(),
            )
        }
    }
}

/// A context of any other type is lent to each action in turn, from an `Option`.
fn is_reference(ty: &Code) -> bool {
    ty.text.starts_with('&')
}

impl Plan<'_> {
    /// What every function of a driver takes, each with a comma after it.
    fn shared_params(&self, output: Output) -> TokenStream {
        let (cursor, tree) = (self.cursor.ty(), self.trees.builder());
        let tree = (output == Output::Tree).then(|| quote!(__tree: &mut #tree<'input>,));
        let context = self.input.grammar.options.context.as_ref().map(|context| {
            let ty = &self.input.sources.code[context.ty.id];
            if is_reference(&context.ty) {
                quote!(__context: #ty,)
            } else {
                quote!(__context: &mut __ll1::Option<#ty>,)
            }
        });
        quote!(__c: &mut #cursor, __run: &mut __ll1::Run, mut __depth: __ll1::usize, #tree #context)
    }

    fn shared_arguments(&self, output: Output) -> TokenStream {
        let tree = (output == Output::Tree).then(|| quote!(__tree,));
        let context = self.input.grammar.options.context.as_ref().map(|_| quote!(__context,));
        quote!(__c, __run, __depth, #tree #context)
    }

    fn body(&self, output: Output, entry: usize, call: &TokenStream) -> TokenStream {
        let (grammar, tree) = (self.input.grammar, self.trees.builder());
        let (prepare, finish) = match output {
            Output::Value => (quote!(), quote!(__ll1::Ok(__value))),
            Output::Tree => (
                quote!(let mut __built = #tree::new(&GRAMMAR, input)?; let __tree = &mut __built;),
                quote!(__built.finish()),
            ),
        };
        let lent = grammar.options.context.as_ref().filter(|context| !is_reference(&context.ty));
        let lend = lent.map(|_| quote!(let __context = &mut __ll1::Some(__context);));
        let (start, replay) = (self.cursor.start(), self.cursor.replay());
        let (entry, end) = (writer::number(entry), writer::number(grammar.end().index()));
        quote! {
            #prepare #lend
            let (__c, __run, __depth) = (&mut #start, &mut __ll1::Run::start(), 0);
            match #call {
                __ll1::Ok(__value) if __c.kind() == #end => #finish,
                _ => __ll1::Err(__run.error(&GRAMMAR, #entry, input, &mut #replay)),
            }
        }
    }
}
