//! The module `ast`: a typed view for each rule.
//!
//! ```text
//! Pair -> key:NAME "=" Value;   struct Pair, with fn key() -> Token and fn value() -> Value
//! Value -> NUM | Pair;          struct Value, with fn kind(), and enum ValueKind { Num(…), Pair(…) }
//! ```

mod parts;
mod patterns;
mod shapes;
mod types;

use patterns::Patterns;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use shapes::Shapes;
use types::{Field, Types};

use super::{Input, names};
use crate::base::Id;
use crate::conflicts::explain::Shortest;
use crate::grammar::{AltId, Grammar, RuleId};

/// The module's contents. A grammar with errors has no `input`. `docs` gives a rule's Markdown.
pub fn module(
    grammar: &Grammar,
    input: Option<&Input>,
    docs: &dyn Fn(RuleId) -> String,
) -> TokenStream {
    let shortest = input.map(|input| Shortest::new(input.written, grammar.terminals.len()).best);
    let shortest = shortest.unwrap_or_default();
    let length = |rule: RuleId| {
        shortest.get(rule.index()).and_then(|best| Some(best.as_ref()?.0)).unwrap_or(0)
    };
    let mut types = Types::new(grammar);
    let patterns = input.map(|input| Patterns::new(input.bnf)).unwrap_or_default();
    let mut shapes = Shapes::new(grammar, &length, patterns);
    let mut views = TokenStream::new();
    let mut first = 0;
    for (id, rule) in grammar.rules.entries() {
        let methods = match rule.alternatives.len() {
            0 => TokenStream::new(),
            1 => accessors(grammar, id, AltId::new(first), &mut types, &mut shapes),
            _ => kind(grammar, id, AltId::new(first), &mut types, &mut shapes),
        };
        first += rule.alternatives.len();
        let name = &types.views[id];
        let doc = super::docs::repeated(&docs(id));
        let index = Literal::usize_unsuffixed(id.index());
        views.extend(quote! {
            #doc
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub struct #name<'tree>(__ll1::Node<'tree>);
            impl<'tree> #name<'tree> { #methods }
            impl<'tree> __ll1::View<'tree> for #name<'tree> {
                const RULE: ::core::primitive::u32 = #index;
                #[inline]
                fn wrap(__n: __ll1::Node<'tree>) -> Self { Self(__n) }
            }
            impl<'tree> ::core::ops::Deref for #name<'tree> {
                type Target = __ll1::Node<'tree>;
                #[inline]
                fn deref(&self) -> &Self::Target { &self.0 }
            }
        });
    }
    let code = Literal::byte_string(shapes.code.as_flattened());
    let items = types.items;
    quote! {
        // The links in a rule's comment name what stands beside the macro.
        #[cfg(doc)]
        use super::*;
        static __SHAPES: &[::core::primitive::u8] = #code;
        #views
        #items
    }
}

/// A method for each part of a rule's only alternative.
fn accessors(
    grammar: &Grammar,
    rule: RuleId,
    id: AltId,
    types: &mut Types,
    shapes: &mut Shapes,
) -> TokenStream {
    let alternative = &grammar.rules[rule].alternatives[0];
    let fields = types.fields(rule, &names::text(&types.views[rule]), alternative);
    let starts = shapes.add(rule, id, None, alternative);
    let id = Literal::usize_unsuffixed(id.index());
    let mut methods = TokenStream::new();
    for (Field { name, ty, doc }, start) in fields.into_iter().zip(starts) {
        let ty = ty.tokens;
        let start = Literal::usize_unsuffixed(start);
        methods.extend(quote! {
            #[doc = #doc]
            #[inline]
            #[must_use]
            pub fn #name(self) -> #ty { __ll1::Reader::at(self.0, __SHAPES, #id, #start).get() }
        });
    }
    methods
}

/// The method that tells a rule's alternatives apart.
fn kind(
    grammar: &Grammar,
    rule: RuleId,
    first: AltId,
    types: &mut Types,
    shapes: &mut Shapes,
) -> TokenStream {
    let list = &grammar.rules[rule].alternatives;
    for (index, alternative) in list.iter().enumerate() {
        shapes.add(rule, AltId::new(first.index() + index), Some(index), alternative);
    }
    let view = names::text(&types.views[rule]);
    let doc = format!("The alternatives of [`{view}`](struct@{view}).");
    let ty = types.enumeration(rule, &format!("{view}Kind"), &doc, list).tokens;
    quote! {
        /// Its alternative, with the parts of that.
        ///
        /// # Errors
        ///
        /// If recovery found no text for this node.
        #[inline]
        pub fn kind(self) -> ::core::result::Result<#ty, __ll1::Missing> {
            __ll1::Reader::kind(self.0, __SHAPES)
        }
    }
}
