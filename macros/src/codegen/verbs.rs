//! The functions of an entry point: `parse`, `recover` and the rest.
//!
//! Each public one calls a function of `__Parser`, which can see the drivers.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::driver::Bodies;
use super::types;
use crate::grammar::{Grammar, RuleId};
use crate::syntax::Sources;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    Parse,
    ParsePrefix,
    ParseRecovering,
    Recover,
    Trace,
}

impl Verb {
    /// Those that an entry point has.
    pub fn of(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = Self> {
        let prefix = grammar.rules[rule].attributes.prefix.map(|_| Self::ParsePrefix);
        let recovering = grammar.has_fallbacks().then_some(Self::ParseRecovering);
        [Self::Parse, Self::Recover, Self::Trace].into_iter().chain(prefix).chain(recovering)
    }

    pub fn name(self, suffix: &str) -> String {
        match self {
            Self::Parse => format!("parse{suffix}"),
            Self::ParsePrefix => format!("parse{suffix}_prefix"),
            Self::ParseRecovering => format!("parse{suffix}_recovering"),
            Self::Recover => format!("recover{suffix}"),
            Self::Trace => format!("trace{suffix}"),
        }
    }

    fn hidden_name(self, index: usize) -> Ident {
        format_ident!("{}", self.name(&index.to_string()))
    }
}

pub struct Entry<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    runtime: &'a TokenStream,
    pub rule: RuleId,
}

impl<'a> Entry<'a> {
    pub fn new(
        grammar: &'a Grammar,
        sources: &'a Sources,
        runtime: &'a TokenStream,
        rule: RuleId,
    ) -> Self {
        Self { grammar, sources, runtime, rule }
    }

    pub fn verbs(&self) -> impl Iterator<Item = Verb> {
        Verb::of(self.grammar, self.rule)
    }

    pub fn docs(&self, verb: Verb, suffix: &str, about: &str) -> String {
        let errors = "nests too deeply, or fails an action.";
        match verb {
            Verb::Parse => format!(
                "Parses the whole input, and stops at the first error.\n\n{about}\n\n# Errors\n\n\
                 If the input is no sentence of the grammar, {errors}"
            ),
            Verb::ParsePrefix => format!(
                "Like [`parse{suffix}()`], but goes on only while the next token can continue. \
                 Also gives the end of the last token.\n\n# Errors\n\n\
                 If what it takes is no sentence of the grammar, {errors}"
            ),
            Verb::ParseRecovering => format!(
                "Like [`parse{suffix}()`], but gives every error, and the value of the repaired input."
            ),
            Verb::Recover => format!(
                "Like [`parse{suffix}()`], but gives every error, and a tree all the same. {}",
                if self.grammar.has_derived_tokens() {
                    "Runs the actions, since tokens depend on them."
                } else {
                    "Runs no action."
                }
            ),
            Verb::Trace => {
                format!("Like [`recover{suffix}()`], but gives the steps of the stack machine.")
            }
        }
    }

    pub fn public_signature(&self, verb: Verb) -> TokenStream {
        self.signature(verb, &self.context_name(), &TokenStream::new())
    }

    /// The body of a public function.
    pub fn call(&self, verb: Verb, index: usize) -> TokenStream {
        let runtime = self.runtime;
        let tokens = self.grammar.options.lexer.as_ref().map(|_| quote!(, tokens));
        let context = self.context_type(verb).map(|_| self.context_name()).into_iter();
        let arguments = quote!(input #tokens #(, #context)*);
        let parse = Verb::Parse.hidden_name(index);
        let name = verb.hidden_name(index);
        match verb {
            Verb::Parse => {
                quote!(__Parser::#parse(#arguments, #runtime::__private::Goal::Whole).map(|__parsed| __parsed.0))
            }
            Verb::ParsePrefix => {
                quote!(__Parser::#parse(#arguments, #runtime::__private::Goal::Prefix))
            }
            _ => quote!(__Parser::#name(#arguments)),
        }
    }

    pub fn hidden_functions(&self, index: usize, bodies: &Bodies) -> TokenStream {
        let context = format_ident!("__context");
        let parse = Verb::Parse.hidden_name(index);
        let signature = self.signature(Verb::ParsePrefix, &context, &quote!(__goal: __ll1::Goal));
        let body = &bodies.parse;
        let mut code = quote!(fn #parse #signature { #body });
        let mut recover = bodies.recover.body.clone();
        if bodies.recover.tries_parse {
            recover = quote! {
                match Self::#parse(input, __ll1::Goal::ValueOnly) {
                    __ll1::Ok((__tree, _)) => __ll1::Recovered { tree: __tree, errors: __ll1::Vec::new() },
                    __ll1::Err(_) => #recover,
                }
            };
        }
        let others = [
            (Verb::Recover, Some(&recover)),
            (Verb::Trace, Some(&bodies.trace)),
            (Verb::ParseRecovering, bodies.parse_recovering.as_ref()),
        ];
        for (verb, body) in others {
            let name = verb.hidden_name(index);
            let signature = self.signature(verb, &context, &TokenStream::new());
            code.extend(body.map(|body| quote!(fn #name #signature { #body })));
        }
        code
    }

    fn context_name(&self) -> Ident {
        let name = self.grammar.options.context.as_ref().map(|context| &*context.name.text);
        let name = name.filter(|name| !["input", "tokens", "_"].contains(name));
        Ident::new_raw(name.unwrap_or("context"), Span::call_site())
    }

    /// None if the function takes no context.
    fn context_type(&self, verb: Verb) -> Option<&'a TokenStream> {
        let runs_actions =
            !matches!(verb, Verb::Recover | Verb::Trace) || self.grammar.has_derived_tokens();
        let context = self.grammar.options.context.as_ref().filter(|_| runs_actions)?;
        Some(&self.sources.code[context.ty.id])
    }

    /// What follows the name of a function. `last` is one more parameter.
    fn signature(&self, verb: Verb, context: &Ident, last: &TokenStream) -> TokenStream {
        let Self { grammar, sources, runtime, .. } = self;
        let lifetimes = types::lifetimes(grammar, sources);
        let token = grammar.options.lexer.as_ref().map(|ty| &sources.code[ty.id]);
        let tokens = token.map(
            |ty| quote!(tokens: impl ::core::iter::IntoIterator<Item: #runtime::Spanned<#ty>>,),
        );
        let context = self.context_type(verb).map(|ty| quote!(#context: #ty,));
        let ty = grammar.rules[self.rule].ty.as_ref();
        let value = ty.map_or(quote!(#runtime::Tree<'input>), |ty| sources.code[ty.id].clone());
        let result = match verb {
            Verb::Parse => quote!(::core::result::Result<#value, #runtime::Error>),
            Verb::ParsePrefix => {
                quote!(::core::result::Result<(#value, ::core::primitive::usize), #runtime::Error>)
            }
            Verb::ParseRecovering => quote!(#runtime::Partial<#value>),
            Verb::Recover => quote!(#runtime::Recovered<'input>),
            Verb::Trace => quote!(#runtime::Trace),
        };
        quote!(#lifetimes(input: &'input ::core::primitive::str, #tokens #context #last) -> #result)
    }
}
