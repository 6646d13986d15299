//! The public items of an expansion.
//!
//! rustc does not lint the tokens that a macro of another crate makes up, so none of its lints is
//! lifted here. An `allow` would be an error under the user's `forbid`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::lexer::Cursor;
use super::verbs::{Entry, Verb};
use super::{Input, ast, docs, driver, names, tables};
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
    let mut public = TokenStream::new();
    let mut hidden = TokenStream::new();
    for (index, (&rule, bodies)) in grammar.entries.iter().zip(&drivers.bodies).enumerate() {
        let entry = items.entry(rule);
        hidden.extend(entry.hidden_functions(index, bodies));
        public.extend(
            items.functions(&entry, &docs::rule(input, rule), &|verb| entry.call(verb, index)),
        );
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
        // With fallbacks every value is an `Option`, also one that is `()` or that nothing reads.
        #[allow(clippy::collection_is_never_read, clippy::unused_unit)]
        const _: () = {
            use #runtime::__private as __ll1;
            #lexer
            #driver
            impl __Parser { #hidden }
        };
    }
}

/// The same items without a parser behind them, so that a grammar's errors cause no others.
pub fn stubs(grammar: &Grammar, sources: &Sources) -> TokenStream {
    let items = Items::new(grammar, sources);
    let stub = |_| quote!(::core::unreachable!());
    let functions =
        grammar.entries.iter().map(|&rule| items.functions(&items.entry(rule), "", &stub));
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

    fn entry(&self, rule: RuleId) -> Entry<'_> {
        Entry::new(self.grammar, self.sources, &self.runtime, rule)
    }

    fn functions(
        &self,
        entry: &Entry,
        about: &str,
        body: &dyn Fn(Verb) -> TokenStream,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for (_, suffix) in self.suffixes.iter().filter(|(rule, _)| *rule == entry.rule) {
            for verb in entry.verbs() {
                let name = format_ident!("{}", verb.name(suffix));
                let docs = docs::repeated(&entry.docs(verb, suffix, about));
                let signature = entry.public_signature(verb);
                let body = body(verb);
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
        let has_views = gives_tree || grammar.options.views.is_some();
        let views = has_views.then(|| ast::module(grammar, input, docs)).map(|views| {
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
