//! Writes each piece of the user's Rust once, as a function that the drivers call.
//!
//! ```text
//! Sum: i64 -> a:Num "+" b:Num => a + b;        fn __Sum_0(a: i64, b: i64) -> i64 { a + b }
//! ```
//!
//! The type of a group has no name, so the code that makes or reads one is a closure: see `groups`.

mod bindings;
mod body;
mod borrows;
mod groups;
mod signature;
mod tokens;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use bindings::Bindings;
pub use bindings::check_names;
pub use borrows::check_borrows;
pub use groups::{ClusterId, Clusters};
pub use signature::{Passing, Signature, Usage};
pub use tokens::{Conversion, conversion};

use super::types::Types;
use super::{Input, names};
use crate::base::{Id, IdVec};
use crate::grammar::{EvalId, RuleId};
use crate::syntax::Code;

pub struct Actions<'a> {
    input: &'a Input<'a>,
    types: &'a Types<'a>,
    usage: Usage,
    bindings: Bindings,
    pub clusters: Clusters,
    /// None for what is never compiled.
    signatures: IdVec<EvalId, Option<Signature>>,
}

impl<'a> Actions<'a> {
    pub fn new(input: &'a Input<'a>, types: &'a Types<'a>, usage: Usage) -> Self {
        let values = &input.bnf.values;
        let clusters = Clusters::new(values, types, &usage.evals);
        let signature = |id| {
            let is_compiled = usage.evals.contains(id) || clusters.of_eval(id).is_some();
            is_compiled.then(|| Signature::new(values, types, &usage, id))
        };
        let signatures = values.evals.ids().map(signature).collect();
        Self { input, types, usage, bindings: Bindings::new(input.grammar), clusters, signatures }
    }

    pub fn signature(&self, id: EvalId) -> &Signature {
        self.signatures[id].as_ref().expect("a driver calls only what it has said that it uses")
    }

    /// An expression for the function. That of a cluster needs the variable of that cluster.
    pub fn callee(&self, id: EvalId) -> TokenStream {
        let name = self.name(id);
        match self.clusters.of_eval(id) {
            Some(cluster) => {
                let variable = cluster.variable();
                quote!((#variable.#name))
            }
            None => quote!(#name),
        }
    }

    pub fn items(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (id, signature) in self.signatures.entries() {
            if signature.as_ref().is_some_and(Signature::computes)
                && self.clusters.of_eval(id).is_none()
            {
                items.extend(self.function(id));
            }
        }
        for cluster in self.clusters.ids() {
            items.extend(self.cluster(cluster));
        }
        for terminal in self.usage.terminals.iter() {
            items.extend(self.token_function(terminal));
        }
        for terminal in self.input.grammar.terminals.ids() {
            items.extend(self.condition_function(terminal));
        }
        for (rule, names) in &self.bindings.unused {
            let lints = self.lints(Some(*rule));
            let names = names
                .iter()
                .map(|name| Ident::new_raw(&name.text, self.input.sources.spans(name.loc).0));
            // Were it `()`, rustc would suggest matching on some `const _: ()` instead.
            items.extend(quote!(#lints const _: () = { #(let #names = [(); 0];)* };));
        }
        items
    }

    fn function(&self, id: EvalId) -> TokenStream {
        let body::Function { params, result, body } = self.write(id);
        let name = self.name(id);
        let lints = self.lints(self.rule_of(id));
        let lifetimes = &self.types.lifetimes;
        let lent = self.signature(id).passes_borrows.then(|| quote!('__lent,));
        let context = self.types.context.as_ref().filter(|_| self.signature(id).takes_context);
        let generics = context.map(|context| &context.generics);
        let params = params.iter().map(|body::Param { pattern, ty }| quote!(#pattern: #ty));
        quote!(#lints #[inline] fn #name<#lifetimes #lent #generics>(#(#params),*) -> #result { #body })
    }

    fn name(&self, id: EvalId) -> Ident {
        let rule = self.rule_of(id).map(|rule| &self.input.grammar.rules[rule].name.text);
        let rule = rule.map_or("Value".to_owned(), |name| names::of_rule(name));
        format_ident!("__{rule}_{}", id.index())
    }

    fn rule_of(&self, id: EvalId) -> Option<RuleId> {
        let code = *self.input.bnf.values.evals[id].pieces().first()?;
        self.bindings.rule_of(code)
    }

    /// The user's `#[allow(…)]` and its kin.
    fn lints(&self, rule: Option<RuleId>) -> TokenStream {
        let grammar = self.input.grammar;
        let own = rule.iter().flat_map(|&rule| &grammar.rules[rule].attributes.lints);
        let lints = grammar.options.lints.iter().chain(own).map(|lint| self.tokens(lint));
        quote!(#(#[#lints])*)
    }

    fn tokens(&self, code: &Code) -> &'a TokenStream {
        &self.input.sources.code[code.id]
    }
}
