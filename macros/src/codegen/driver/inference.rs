//! Helps rustc with the types of groups, which the user does not write.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::flow::Var;
use super::writer::{Writer, name_of};
use crate::base::Budget;
use crate::codegen::{Input, types};
use crate::grammar::{Eval, Type, TypeId};

/// Groups that read each other's values could otherwise double the code with each one.
const MAX_ACTIONS: usize = 64;

impl Writer<'_> {
    /// A variable's name, for where alternatives meet. If they disagree, the group is underlined.
    pub(super) fn located(&self, var: Var) -> Ident {
        let mut name = name_of(var);
        name.set_span(self.span_of(self.flow.vars[var]));
        name
    }

    fn span_of(&self, ty: TypeId) -> Span {
        let Input { bnf, sources, .. } = self.plan.input;
        let group = types::inferred_at(ty, &bnf.values).map(|loc| sources.spans(loc).0);
        group.map_or(Span::call_site(), |group| Span::call_site().located_at(group))
    }

    /// `None` or an empty list. A rewrite may copy an action onto a path where the group in it never
    /// matched, so code that never runs gives its type, from the group's own actions.
    pub(super) fn empty(&self, ty: TypeId, constructor: &TokenStream) -> TokenStream {
        let (input, spelled) = (self.plan.input, self.ty(ty));
        let mut rules = input.grammar.rules.iter();
        let may_be_copied = types::is_inferred(ty, &input.bnf.values)
            && (input.grammar.options.rewrite.is_some()
                || rules.any(|rule| rule.attributes.rewrite.is_some()));
        if !may_be_copied {
            return quote!(<#spelled>::#constructor);
        }
        let sample = self.sample(ty, &mut Budget(MAX_ACTIONS));
        quote!(if false { #sample } else { <#spelled>::#constructor })
    }

    /// An expression of the type, which must not run.
    fn sample(&self, ty: TypeId, budget: &mut Budget) -> TokenStream {
        let values = &self.plan.input.bnf.values;
        match &values.types[ty] {
            &Type::Option(item) => {
                let item = self.sample(item, budget);
                quote!(__ll1::Some(#item))
            }
            &Type::List(item) => {
                let item = self.sample(item, budget);
                quote!(__ll1::Vec::from([#item]))
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.sample(part, budget));
                quote!((#(#parts,)*))
            }
            Type::Inferred(..) => {
                let all = values.evals.iter().filter_map(|eval| self.result_of(eval, ty, budget));
                quote_spanned!(self.span_of(ty)=> { let mut __r = __ll1::never(); #(__r = { let __r = #all; __r };)* __r })
            }
            _ => {
                let ty = self.ty(ty);
                quote!(__ll1::never::<#ty>())
            }
        }
    }

    fn result_of(&self, eval: &Eval, ty: TypeId, budget: &mut Budget) -> Option<TokenStream> {
        let slots = &self.plan.input.bnf.values.slots;
        match eval {
            &Eval::Ascribe { from, to, .. } if to == ty => {
                budget.spend(1)?;
                Some(self.sample(from, budget))
            }
            Eval::Action { code, reads, result } if *result == ty => {
                budget.spend(1)?;
                let (span, result) = (quote!(__ll1::span(0, 0)), format_ident!("__r"));
                let (mut before, _) =
                    self.span_and_context(&|name| self.mention(code, name), Some(&span));
                for &slot in &reads.bindings {
                    let name = self.mention(code, &slots[slot].name);
                    let value = self.sample(slots[slot].ty, budget);
                    before.extend(quote!(let mut #name = #value;));
                }
                let action = self.evaluate(&result, &quote!(_), code, Some(&span));
                Some(quote!({ #before #action #result }))
            }
            _ => None,
        }
    }
}
