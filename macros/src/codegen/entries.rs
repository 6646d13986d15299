//! The public items of an expansion.
//!
//! rustc does not lint the tokens that a macro of another crate makes up, so none of its lints is
//! lifted here. An `allow` would be an error under the user's `forbid`.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::lexer::Cursor;
use super::{Input, ast, docs, driver, names, tables, types};
use crate::grammar::{Bnf, Grammar, RuleId, Sets, Terminal, TerminalKind};
use crate::lexer::Lexer;
use crate::syntax::{Report, Sources, Visibility};
use crate::table::Table;

/// The whole parser.
pub fn parser(input: &Input, report: &mut Report) -> TokenStream {
    let Input { grammar, sources, .. } = *input;
    let items = Items::new(grammar, sources);
    let cursor = Cursor::new(input);
    let drivers = driver::drivers(input, &cursor, report);
    let (tokens, source) = (cursor.args(), cursor.source());
    let context = items.context_name();
    let (mut public, mut hidden) = (TokenStream::new(), TokenStream::new());
    for (index, (&rule, body)) in grammar.entries.iter().zip(&drivers.bodies).enumerate() {
        let [parse, recover, trace] = VERBS.map(|verb| format_ident!("{verb}{}", index));
        let [parse_type, recover_type, trace_type] =
            items.signatures(rule, &format_ident!("__context"));
        let index = Literal::usize_unsuffixed(index);
        hidden.extend(quote! {
            fn #parse #parse_type { #body }
            fn #recover #recover_type { __ll1::recover(&GRAMMAR, #index, input, &mut #source) }
            fn #trace #trace_type { __ll1::trace(&GRAMMAR, #index, input, &mut #source) }
        });
        let context = grammar.options.context.as_ref().map(|_| &context);
        let bodies = [
            quote!(__Parser::#parse(input, #tokens #context)),
            quote!(__Parser::#recover(input, #tokens)),
            quote!(__Parser::#trace(input, #tokens)),
        ];
        public.extend(items.functions(rule, &docs::rule(input, rule), &bodies));
    }
    let rest = items.rest(&docs::grammar(input), &tables::grammar(input), Some(input), &|rule| {
        docs::rule(input, rule)
    });
    let (runtime, lexer, driver) = (&items.runtime, cursor.items(), drivers.items);
    quote! {
        #public
        #rest
        enum __Parser {}
        // These are about signatures, which have the user's own types and names in them.
        #[allow(clippy::needless_pass_by_value, clippy::ptr_arg, clippy::too_many_arguments, clippy::type_complexity, clippy::used_underscore_binding)]
        const _: () = {
            use #runtime::__driver as __ll1;
            #lexer
            #driver
            impl __Parser { #hidden }
        };
    }
}

/// The same items without a parser behind them, so that a grammar's errors cause no others.
pub fn stubs(grammar: &Grammar, sources: &Sources) -> TokenStream {
    let items = Items::new(grammar, sources);
    let bodies = VERBS.map(|_| quote!(::core::unreachable!()));
    let functions = grammar.entries.iter().map(|&rule| items.functions(rule, "", &bodies));
    let rest = items.rest("", &empty_tables(sources), None, &|_| String::new());
    quote!(#(#functions)* #rest)
}

fn empty_tables(sources: &Sources) -> TokenStream {
    let terminals = std::iter::once(Terminal::new(TerminalKind::End, None)).collect();
    let (grammar, bnf) = (&Grammar { terminals, ..Grammar::default() }, &Bnf::default());
    let sets = &Sets::new(bnf, grammar.end());
    let (table, lexer) = (&Table::new(grammar, bnf, sets), &Lexer::default());
    tables::grammar(&Input {
        sources,
        grammar,
        written: bnf,
        written_sets: sets,
        bnf,
        sets,
        table,
        lexer,
    })
}

/// Makes cargo build again when an included file changes.
pub fn dependencies(sources: &Sources) -> TokenStream {
    let paths = sources.texts.iter().filter_map(|text| Some(&text.file.as_ref()?.absolute));
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}

/// The path of the crate `ll1`.
pub fn runtime(grammar: &Grammar, sources: &Sources) -> TokenStream {
    grammar.options.crate_path.as_ref().map_or(quote!(::ll1), |path| sources.code[path.id].clone())
}

/// Names the runtime in a module one level below the macro.
fn import_from_child(runtime: &TokenStream) -> TokenStream {
    let mut path = runtime.clone().into_iter();
    match &*path.next().map(|first| first.to_string()).unwrap_or_default() {
        ":" | "crate" | "$crate" => quote!(use #runtime::__private as __ll1;),
        "self" => quote!(use super #(#path)*::__private as __ll1;),
        "super" => quote!(use super::#runtime::__private as __ll1;),
        // It is either a crate or a name beside the macro.
        _ => quote! {
            mod __path {
                #[allow(clippy::wildcard_imports)]
                use super::super::*;
                pub(super) use #runtime::__private;
            }
            use __path::__private as __ll1;
        },
    }
}

const VERBS: [&str; 3] = ["parse", "recover", "trace"];

struct Items<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    runtime: TokenStream,
    /// What follows `parse` in the names of each entry's functions.
    suffixes: Vec<(RuleId, String)>,
}

impl<'a> Items<'a> {
    fn new(grammar: &'a Grammar, sources: &'a Sources) -> Self {
        let mut suffixes =
            Vec::from_iter(grammar.entries.first().map(|&start| (start, String::new())));
        for &rule in grammar
            .entries
            .iter()
            .filter(|&&rule| grammar.rules[rule].visibility == Visibility::Public)
        {
            let name = names::snake_case(&names::of_rule(&grammar.rules[rule].name.text));
            let mut names =
                (1..).map(|n| if n == 1 { format!("_{name}") } else { format!("_{name}_{n}") });
            let free = names.find(|name| suffixes.iter().all(|(_, taken)| taken != name));
            suffixes.extend(free.map(|suffix| (rule, suffix)));
        }
        Self { grammar, sources, runtime: runtime(grammar, sources), suffixes }
    }

    fn context_name(&self) -> Ident {
        let name = self.grammar.options.context.as_ref().map(|context| &*context.name.text);
        let name = name.filter(|name| !["input", "tokens", "_"].contains(name));
        Ident::new_raw(name.unwrap_or("context"), Span::call_site())
    }

    /// What follows the name of each verb's function.
    fn signatures(&self, rule: RuleId, context: &Ident) -> [TokenStream; 3] {
        let Self { grammar, sources, runtime, .. } = self;
        let lifetimes = types::lifetimes(grammar, sources);
        let token = grammar.options.lexer.as_ref().map(|ty| &sources.code[ty.id]);
        let tokens = token.map(
            |ty| quote!(tokens: impl ::core::iter::IntoIterator<Item: #runtime::Spanned<#ty>>,),
        );
        let params = quote!(input: &'input ::core::primitive::str, #tokens);
        let context = grammar
            .options
            .context
            .as_ref()
            .map(|param| &sources.code[param.ty.id])
            .map(|ty| quote!(#context: #ty));
        let result = grammar.rules[rule]
            .ty
            .as_ref()
            .map_or(quote!(#runtime::Tree<'input>), |ty| sources.code[ty.id].clone());
        [
            quote!(#lifetimes(#params #context) -> ::core::result::Result<#result, #runtime::Error>),
            quote!(#lifetimes(#params) -> #runtime::Recovered<'input>),
            quote!(#lifetimes(#params) -> #runtime::Trace),
        ]
    }

    fn functions(&self, rule: RuleId, about: &str, bodies: &[TokenStream; 3]) -> TokenStream {
        let mut code = TokenStream::new();
        let signatures = self.signatures(rule, &self.context_name());
        for (_, suffix) in self.suffixes.iter().filter(|(entry, _)| *entry == rule) {
            let docs = [
                format!(
                    "Parses the whole input, and stops at the first error.\n\n{about}\n\n# Errors\n\n\
                    If the input is no sentence of the grammar, nests too deeply, or fails an action."
                ),
                format!(
                    "Like [`parse{suffix}()`], but gives every error, and a tree all the same. Runs no action."
                ),
                format!("Like [`recover{suffix}()`], but gives the steps of the stack machine."),
            ];
            for (((verb, docs), signature), body) in
                VERBS.iter().zip(docs).zip(&signatures).zip(bodies)
            {
                let name = format_ident!("{verb}{suffix}");
                let docs = docs::repeated(&docs);
                code.extend(quote! {
                    #docs
                    #[allow(clippy::type_complexity)]
                    pub fn #name #signature { #body }
                });
            }
        }
        code
    }

    /// `GRAMMAR` and `ast`.
    fn rest(
        &self,
        about: &str,
        value: &TokenStream,
        input: Option<&Input>,
        docs: &dyn Fn(RuleId) -> String,
    ) -> TokenStream {
        let Self { grammar, runtime, .. } = self;
        let gives_tree = grammar.entries.iter().any(|&rule| grammar.rules[rule].ty.is_none());
        let views = gives_tree.then(|| ast::module(grammar, input, docs)).map(|views| {
            let import = import_from_child(runtime);
            quote! {
                /// Typed views of the tree, one for each rule.
                pub mod ast {
                    #import
                    #views
                }
            }
        });
        quote! {
            #[doc = #about]
            pub static GRAMMAR: #runtime::Grammar = {
                use #runtime::__private as __ll1;
                #value
            };
            #views
        }
    }
}
