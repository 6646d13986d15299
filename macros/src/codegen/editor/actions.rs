//! Puts the user's code where it sees all its bindings, each with its type.
//!
//! ```text
//! Sum: i64 -> a:Num all:("+" Num)* => a + 1;
//!
//! fn __rule_0() -> Result<i64, Cause> {
//!     if __any() {
//!         let a = __ok(__rule_1());
//!         let all = __list(…);
//!         let _: i64 = a + 1;
//!     }
//!     __any()
//! }
//! ```

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::ident::as_written;
use crate::base::Id;
use crate::codegen::types;
use crate::grammar::{Alternative, Element, ElementKind, Grammar, Rule, RuleId, Symbol};
use crate::syntax::{Code, Name, Param, Sources};

pub fn functions(grammar: &Grammar, sources: &Sources) -> TokenStream {
    let writer = Writer { grammar, sources, lifetimes: types::lifetimes(grammar, sources) };
    let mut code = TokenStream::new();
    // The copies of a generic rule have one place, and share their actions.
    let mut places = HashSet::new();
    for (id, rule) in grammar.rules.entries() {
        let body = places.insert(rule.name.loc).then(|| writer.body(rule));
        let ty = rule.ty.as_ref().map_or(quote!(()), |ty| writer.tokens(ty));
        let name = rule_function(id);
        code.extend(writer.function(&name, &rule.params, &ty, &code_in(rule), &quote!(#body)));
    }
    let mut pieces = Vec::new();
    for terminal in grammar.terminals.iter() {
        pieces.extend(terminal.origin.as_ref().map(|origin| &origin.condition));
        pieces.extend(terminal.mapping.iter().flat_map(|it| &it.value).map(|value| &value.action));
    }
    let body = writer.code_of_tokens();
    code.extend(writer.function(&format_ident!("__tokens"), &[], &quote!(()), &pieces, &body));
    quote! {
        fn __any<T>() -> T { loop {} }
        fn __ok<T>(_: __ll1::Result<T, __ll1::Cause>) -> T { loop {} }
        fn __list<T, S>(_: T, _separator: S) -> __ll1::Vec<T> { loop {} }
        fn __run<T>(_: impl ::core::ops::FnOnce() -> __ll1::Result<T, __ll1::Cause>) -> T { loop {} }
        #code
    }
}

fn rule_function(rule: RuleId) -> Ident {
    format_ident!("__rule_{}", rule.index())
}

fn code_in(rule: &Rule) -> Vec<&Code> {
    let mut pieces = Vec::from_iter(&rule.attributes.fallback);
    for alternative in &rule.alternatives {
        pieces.extend(&alternative.action);
        pieces.extend(Element::code_in(&alternative.elements));
    }
    pieces
}

/// The alternatives of a group need one type only if its value is used.
#[derive(Clone, Copy)]
enum Usage {
    Used,
    Dropped,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    lifetimes: TokenStream,
}

/// The statements that bind the parts of an alternative, and its value if it has no action.
struct Parts {
    statements: TokenStream,
    tuple: TokenStream,
}

impl Writer<'_> {
    /// `pieces` is the user's code in `body`.
    fn function(
        &self,
        name: &Ident,
        params: &[Param],
        ty: &TokenStream,
        pieces: &[&Code],
        body: &TokenStream,
    ) -> TokenStream {
        let options = &self.grammar.options;
        let mut list = TokenStream::new();
        let mut variables = self.variable("span", quote!(span), &quote!(0usize..0), pieces);
        if let Some(name) = &options.reports {
            let value = quote!(__any::<&mut __ll1::Reports>());
            variables.extend(self.variable(&name.text, self.pattern(name), &value, pieces));
        }
        if let Some(Param { name, ty }) = &options.context {
            let ty = self.tokens(ty);
            list.extend(quote!(__context: #ty,));
            let value = quote!(__context);
            variables.extend(self.variable(&name.text, self.pattern(name), &value, pieces));
        }
        for (index, param) in params.iter().enumerate() {
            let value = format_ident!("__param_{}", index);
            let ty = self.tokens(&param.ty);
            let pattern = self.pattern(&param.name);
            list.extend(quote!(#value: #ty,));
            variables.extend(quote!(let #pattern = #value;));
        }
        let lifetimes = &self.lifetimes;
        quote! {
            fn #name #lifetimes(#list) -> __ll1::Result<#ty, __ll1::Cause> {
                #variables
                #body
                __any()
            }
        }
    }

    /// Binds what all code sees, also code from another macro, which has a hygiene of its own.
    fn variable(
        &self,
        name: &str,
        pattern: TokenStream,
        value: &TokenStream,
        pieces: &[&Code],
    ) -> TokenStream {
        let mut code = TokenStream::new();
        for mention in pieces.iter().filter_map(|piece| piece.mention(name)) {
            let hygiene = self.sources.spans(mention.loc).0;
            let alias = as_written(name, Span::call_site().resolved_at(hygiene));
            code.extend(alias.map(|alias| quote!(let mut #alias = #value;)));
        }
        quote!(#code let #pattern = #value;)
    }

    fn body(&self, rule: &Rule) -> TokenStream {
        let ty = rule.ty.as_ref().map(|ty| self.tokens(ty));
        let result = |action: &Code| match &ty {
            Some(ty) => {
                let action = self.tokens(action);
                quote!(let _: #ty = (#action);)
            }
            None => {
                let value = self.inferred(action);
                quote!(#value;)
            }
        };
        let has_value = rule.ty.as_ref().is_some_and(|ty| ty.text != "()");
        let usage = if has_value { Usage::Used } else { Usage::Dropped };
        let mut code = TokenStream::new();
        for alternative in &rule.alternatives {
            let Parts { statements, tuple } = self.parts(alternative, usage);
            let result = match &alternative.action {
                Some(action) => result(action),
                None if has_value => quote!(let _: #ty = #tuple;),
                None => TokenStream::new(),
            };
            code.extend(quote!(if __any() { #statements #result }));
        }
        code.extend(rule.attributes.fallback.as_ref().map(result));
        code
    }

    fn parts(&self, alternative: &Alternative, usage: Usage) -> Parts {
        let mut statements = TokenStream::new();
        let mut kept = Vec::new();
        for (index, element) in alternative.elements.iter().enumerate() {
            let part = format_ident!("__part_{}", index);
            let value = match (&element.value, &alternative.action) {
                (Some(_), Some(_)) => self.element(element, Usage::Used),
                (None, Some(_)) => self.element(element, Usage::Dropped),
                (_, None) => self.element(element, usage),
            };
            statements.extend(quote!(let #part = #value;));
            if let Some(name) = &element.value {
                let pattern = self.pattern(name);
                statements.extend(quote!(let #pattern = #part;));
            }
            if let Some(name) = &element.span {
                let pattern = self.pattern(name);
                statements.extend(quote!(let #pattern = 0usize..0;));
            }
            if !self.grammar.is_bare_literal(element) || alternative.elements.len() == 1 {
                kept.push(part);
            }
        }
        Parts { statements, tuple: quote!((#(#kept),*)) }
    }

    /// An expression of the element's type.
    fn element(&self, element: &Element, usage: Usage) -> TokenStream {
        match &element.kind {
            ElementKind::Symbol(Symbol::Rule(rule), arguments) => {
                let function = rule_function(*rule);
                let context = self.grammar.options.context.as_ref().map(|_| quote!(__context,));
                let arguments = arguments.iter().map(|code| self.tokens(code));
                quote!(__ok(#function(#context #(#arguments),*)))
            }
            ElementKind::Symbol(Symbol::Terminal(terminal), _) => {
                let ty = self.grammar.terminals[*terminal].value_type();
                let ty = ty.map_or(quote!(&'input __ll1::str), |ty| self.tokens(ty));
                quote!(__any::<#ty>())
            }
            ElementKind::Optional(item) => {
                let item = self.element(item, usage);
                quote!(__ll1::Some(#item))
            }
            ElementKind::Repeat(repeat) => {
                let item = self.element(&repeat.item, usage);
                let separator =
                    repeat.separator.as_ref().map(|(it, _)| self.element(it, Usage::Dropped));
                quote!(__list(#item, (#separator)))
            }
            ElementKind::Group(alternatives) => self.group(alternatives, usage),
        }
    }

    fn group(&self, alternatives: &[Alternative], usage: Usage) -> TokenStream {
        let mut values = Vec::new();
        for alternative in alternatives {
            let Parts { statements, tuple } = self.parts(alternative, usage);
            let value = alternative.action.as_ref().map_or(tuple, |action| self.inferred(action));
            values.push(quote!({ #statements #value }));
        }
        match usage {
            Usage::Used => quote!((match () { #(_ if __any() => #values)* _ => __any() })),
            Usage::Dropped => quote!((#(#values,)* ()).0),
        }
    }

    /// An action whose type is not written. Its `return` ends only the action.
    fn inferred(&self, action: &Code) -> TokenStream {
        let action = self.tokens(action);
        quote!(__run(|| __ll1::Ok(#action)))
    }

    /// The scanners, the conditions, and the patterns and values of `extern` tokens.
    fn code_of_tokens(&self) -> TokenStream {
        let mut code = TokenStream::new();
        for scanner in self.grammar.patterns.iter().filter_map(|it| it.scanner.as_ref()) {
            let scanner = self.tokens(scanner);
            code.extend(quote!(let _: fn(&__ll1::str) -> __ll1::Option<__ll1::usize> = #scanner;));
        }
        let token = self.grammar.options.lexer.as_ref().map_or(quote!(_), |ty| self.tokens(ty));
        for terminal in self.grammar.terminals.iter() {
            if let Some(origin) = &terminal.origin {
                let text = self.variable("text", quote!(text), &quote!(""), &[&origin.condition]);
                let condition = self.tokens(&origin.condition);
                code.extend(quote!({ #text let _: __ll1::bool = #condition; }));
            }
            if let Some(mapping) = &terminal.mapping {
                let pattern = self.tokens(&mapping.pattern);
                let value = mapping.value.as_ref().map(|value| self.inferred(&value.action));
                code.extend(quote!(match __any::<#token>() { #pattern => { #value; } _ => {} }));
            }
        }
        code
    }

    fn pattern(&self, name: &Name) -> TokenStream {
        let name = as_written(&name.text, self.sources.spans(name.loc).0);
        // rust-analyzer renames a variable only if all of its pattern comes from the user.
        name.map_or(quote!(_), |name| quote_spanned!(name.span()=> mut #name))
    }

    fn tokens(&self, code: &Code) -> TokenStream {
        self.sources.code[code.id].clone()
    }
}
