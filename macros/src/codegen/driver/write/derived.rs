//! Asks the context what a token counts as, for `token TYPE from NAME if …`.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::Body;
use super::driver::Driver;
use crate::base::Id;
use crate::codegen::actions::Actions;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::plan::Plan;
use crate::codegen::lexer::pattern;
use crate::codegen::number;
use crate::grammar::{NtId, Terminals};

/// `__derive`, which gives the kind that a token of some kind and text counts as. The first
/// declaration whose condition holds wins.
pub fn derive_function(plan: &Plan, actions: &Actions) -> Option<TokenStream> {
    let context = plan.types.context.as_ref();
    let argument = context.map(|_| quote!(, __context));
    let terminals = plan.input.grammar.terminals.entries();
    let mut origins: Vec<_> =
        terminals.filter_map(|(id, terminal)| Some((id, terminal.origin.as_ref()?))).collect();
    origins.sort_by_key(|(_, origin)| origin.condition.id);
    if origins.is_empty() {
        return None;
    }
    let arms = origins.iter().map(|&(id, origin)| {
        let base = number(origin.base.index());
        let condition = actions.condition_callee(id);
        let kind = number(id.index());
        quote!(#base if #condition(__text #argument) => #kind,)
    });
    let lifetimes = &plan.types.lifetimes;
    let generics = context.map(|context| &context.generics);
    let ty = context.iter().map(|context| &context.ty);
    Some(quote! {
        fn __derive<#lifetimes #generics>(__kind: __ll1::usize, __text: &'input __ll1::str #(, __context: #ty)*) -> __ll1::usize {
            match __kind { #(#arms)* _ => __kind }
        }
    })
}

impl Driver<'_> {
    /// `__kind`, the kind of the lookahead; or for a script `__fill`, which has more of it written.
    pub(super) fn derived_method(&self) -> Option<TokenStream> {
        let derived = Some(&self.plan.derived).filter(|derived| !derived.is_empty())?;
        let context = self.context();
        let generics = context.map(|context| &context.generics);
        let shared = self.shared_params(context.map(|context| &context.ty));
        let argument = context.map(|_| quote!(, __context));
        if self.layout.output == Output::Replay {
            return Some(quote! {
                fn __fill<#generics>(#shared) {
                    if __c.is_exhausted() {
                        __c.fill(self.run.derived.take_change(), &mut |__kind, __text| __derive(__kind, __text #argument));
                    }
                }
            });
        }
        let bases = pattern(derived.iter().map(Id::index));
        Some(quote! {
            #[inline]
            fn __kind<#generics>(#shared) -> __ll1::usize {
                let __base @ (#bases) = __c.kind() else { return __c.kind() };
                if let __ll1::Some(__kind) = self.run.derived.known(__c.start()) {
                    return __kind;
                }
                let __kind = __derive(__base, __c.lookahead_text() #argument);
                self.run.derived.note(__c.start(), __base, __kind)
            }
        })
    }

    /// The kind of a token that a guard looks at, to be tested against `kinds`.
    pub(super) fn peek(
        &self,
        production: (NtId, usize),
        ahead: usize,
        kinds: &Terminals,
    ) -> TokenStream {
        if !kinds.intersects(&self.plan.derived) {
            return self.plan.cursor.peek(production, ahead);
        }
        let modes = self.plan.cursor.modes_ahead(production, ahead);
        let argument = self.context().map(|_| quote!(, __context));
        quote!(({
            let (__kind, __text) = __ll1::peek_text(__ll1::lexer_tables(&GRAMMAR), __c.input(), __c, #modes);
            __derive(__kind, __text #argument)
        }))
    }

    /// Whether the tokens from the lookahead on start with a match of the pattern.
    pub(super) fn pattern_test(&self, pattern: NtId) -> TokenStream {
        let pattern = number(pattern.index());
        if self.plan.derived.is_empty() {
            return quote!(self.matcher.holds(&GRAMMAR, #pattern, __c));
        }
        let argument = self.context().map(|_| quote!(, __context));
        quote!(({
            if self.run.derived.take_change() { self.matcher.forget(); }
            let __input = __c.input();
            self.matcher.holds_deriving(&GRAMMAR, #pattern, __c, &mut |__kind, __span| __derive(__kind, &__input[__span] #argument))
        }))
    }
}

impl Body<'_> {
    /// The kind of the lookahead, as far as these sets can tell.
    pub(super) fn kind(&self, sets: &[&Terminals]) -> TokenStream {
        if !sets.iter().any(|kinds| kinds.intersects(&self.driver.plan.derived)) {
            return quote!(__c.kind());
        }
        let shared = self.driver.shared_arguments();
        quote!(self.__kind(#shared))
    }

    /// The first bytes of just these kinds, if no other kind has those.
    pub(super) fn first_bytes(&self, kinds: &Terminals) -> Option<Vec<usize>> {
        let plan = self.driver.plan;
        plan.cursor.first_bytes(kinds).filter(|_| !kinds.intersects(&plan.derived))
    }

    /// Goes with code that sees the context, after which the lookahead may count as another kind.
    pub(super) fn context_changed(&self) -> Option<TokenStream> {
        (!self.driver.plan.derived.is_empty()).then(|| quote!(self.run.derived.forget();))
    }

    /// Makes sure that the script has something left to read.
    pub(super) fn fill(&self) -> Option<TokenStream> {
        let shared = self.driver.shared_arguments();
        (!self.driver.plan.derived.is_empty()).then(|| quote!(self.__fill(#shared);))
    }
}
