//! Writes the user's code, with the names that it sees around it.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::flow::{Step, Var};
use super::writer::{Writer, name_of, value_of};
use crate::codegen::types;
use crate::grammar::{Eval, EvalId, Reads, TerminalId, TypeId};
use crate::syntax::{Code, Exits, TokenValue};

/// In a grammar with more actions that may fail, they are functions where they can be.
const MAX_CLOSURES: usize = 64;

impl Writer<'_> {
    /// An expression that runs an action and gives its value, or that works out arguments and gives
    /// them, as a tuple if there are several.
    ///
    /// With `call`, it gives that instead, while what the arguments borrow is still in place.
    pub(super) fn code(&self, id: EvalId, step: &Step, call: Option<TokenStream>) -> TokenStream {
        let values = &self.plan.input.bnf.values;
        let (pieces, reads): (Vec<(TypeId, &Code)>, &Reads) = match &values.evals[id] {
            Eval::Action { code, reads, result } => (vec![(*result, code)], reads),
            Eval::Arguments { arguments, reads } => (
                arguments.iter().map(|(slot, code)| (values.slots[*slot].ty, code)).collect(),
                reads,
            ),
            Eval::Tuple { .. } | Eval::Ascribe { .. } => return TokenStream::new(),
        };
        let mentioned = |name: &str| pieces.iter().find_map(|(_, code)| self.mention(code, name));
        let is_bound =
            |name: &str| reads.bindings.iter().any(|&slot| values.slots[slot].name == name);
        let span =
            step.uses.get(reads.bindings.len()..).filter(|_| reads.start.is_some()).map(|bounds| {
                let (start, end) = (value_of(bounds[0]), value_of(bounds[1]));
                quote!(__ll1::span(#start, #end))
            });
        if let Some(apart) = span.as_ref().and_then(|span| self.apart(id, step, span)) {
            return apart;
        }
        let (mut before, mut after) = self
            .span_and_context(&|name| mentioned(name).filter(|_| !is_bound(name)), span.as_ref());
        for (&slot, &var) in reads.bindings.iter().zip(&step.uses) {
            let (name, value) = (mentioned(&values.slots[slot].name), value_of(var));
            before.extend(quote!(let mut #name = #value;));
            let outlives = |var: &Var| step.outliving.contains(var);
            after.extend(var.filter(outlives).map(name_of).map(|var| quote!(#var = #name;)));
        }
        let results: Vec<_> = (0..pieces.len()).map(|i| format_ident!("__r{}", i)).collect();
        for (&(ty, code), result) in pieces.iter().zip(&results) {
            before.extend(self.evaluate(result, &self.ty(ty), code, span.as_ref()));
        }
        match (call, &results[..]) {
            (Some(call), _) => {
                let arguments = step.defs.iter().map(|def| def.map_or(format_ident!("_"), name_of));
                quote!({ #before #(let #arguments = #results;)* let __r = { #call }; #after __r })
            }
            (None, [only]) => quote!({ #before #after #only }),
            (None, _) => quote!({ #before #after (#(#results,)*) }),
        }
    }

    /// An action that may fail, as a function and its call. An incremental build hashes all of a
    /// function's types for each closure in it, so many closures would take quadratic time.
    fn apart(&self, id: EvalId, step: &Step, span: &TokenStream) -> Option<TokenStream> {
        let (input, values) = (self.plan.input, &self.plan.input.bnf.values);
        let Eval::Action { code, reads, result } = &values.evals[id] else { return None };
        let slots = reads.bindings.iter().map(|&slot| &values.slots[slot]);
        let context = input.grammar.options.context.as_ref();
        if self.plan.fallible_actions <= MAX_CLOSURES
            || code.exits == Exits::Never
            || !step.outliving.is_empty()
            || context.is_some_and(|context| code.mention(&context.name.text).is_some())
            || types::is_inferred(*result, values)
            || slots.clone().any(|slot| types::is_inferred(slot.ty, values))
        {
            return None;
        }
        let (mut params, mut arguments) = (Vec::new(), Vec::new());
        for (slot, &var) in slots.clone().zip(&step.uses) {
            let (name, ty) = (self.mention(code, &slot.name)?, self.ty(slot.ty));
            params.push(quote!(mut #name: #ty));
            arguments.push(value_of(var));
        }
        if let Some(name) =
            self.mention(code, "span").filter(|_| slots.clone().all(|slot| slot.name != "span"))
        {
            params.push(quote!(#name: __ll1::Range<__ll1::usize>));
            arguments.push(span.clone());
        }
        let (lifetimes, ty) = (&self.plan.lifetimes, self.ty(*result));
        let tokens = &input.sources.code[code.id];
        Some(quote!({
            fn __action #lifetimes(#(#params),*) -> __ll1::Result<#ty, __ll1::Cause> {
                let __r: #ty = #tokens;
                __ll1::Ok(__r)
            }
            match __action(#(#arguments),*) {
                __ll1::Ok(__r) => __r,
                __ll1::Err(__cause) => return __ll1::Err(__run.action_failed(#span, __cause)),
            }
        }))
    }

    /// Consumes an `extern` token that starts at `__start`, and gives the value of its action.
    pub(super) fn token_value(
        &self,
        terminal: TerminalId,
        pattern: &Code,
        value: &TokenValue,
    ) -> TokenStream {
        let span = quote!(__ll1::span(__start, __c.last_end()));
        let free = |name: &str| {
            self.mention(&value.action, name).filter(|_| pattern.mention(name).is_none())
        };
        let (before, after) = self.span_and_context(&free, Some(&span));
        let (result, ty) = (format_ident!("__r"), &self.plan.input.sources.code[value.ty.id]);
        let action = self.evaluate(&result, ty, &value.action, Some(&span));
        self.plan.cursor.take(terminal, pattern, &quote!({ #before #action #after #result }))
    }

    /// The name comes from the code that uses it, so it resolves under any macro's hygiene.
    pub(super) fn mention(&self, code: &Code, name: &str) -> Option<Ident> {
        Some(Ident::new_raw(name, self.plan.input.sources.spans(code.mention(name)?.loc).0))
    }

    /// Defines those of the two that are `free` in some code, and gives the context back after it.
    pub(super) fn span_and_context(
        &self,
        free: &dyn Fn(&str) -> Option<Ident>,
        span: Option<&TokenStream>,
    ) -> (TokenStream, TokenStream) {
        let (mut before, mut after) = (TokenStream::new(), TokenStream::new());
        if let Some(name) = free("span") {
            before.extend(quote!(let #name = #span;));
        }
        if let Some(context) = &self.plan.input.grammar.options.context
            && let Some(name) = free(&context.name.text)
        {
            if super::is_reference(&context.ty) {
                let unique = mut_of(&self.plan.input.sources.code[context.ty.id]);
                before.extend(quote!(let #name = &#unique *__context;));
            } else {
                before.extend(quote!(let mut #name = __context.take().ok_or(__ll1::Stop)?;));
                after.extend(quote!(*__context = __ll1::Some(#name);));
            }
        }
        (before, after)
    }

    /// Defines `result`, or ends the parse with an error at `span`.
    pub(super) fn evaluate(
        &self,
        result: &Ident,
        ty: &TokenStream,
        code: &Code,
        span: Option<&TokenStream>,
    ) -> TokenStream {
        let tokens = &self.plan.input.sources.code[code.id];
        match code.exits {
            Exits::Never => quote!(let #result: #ty = #tokens;),
            Exits::Maybe => quote! {
                let #result = match __ll1::attempt(|| { let #result: #ty = #tokens; __ll1::Ok(#result) }) {
                    __ll1::Ok(#result) => #result,
                    __ll1::Err(__cause) => return __ll1::Err(__run.action_failed(#span, __cause)),
                };
            },
        }
    }
}

/// The `mut` of `&mut T` or `&'a mut T`.
fn mut_of(reference: &TokenStream) -> Option<TokenTree> {
    let mut tokens = reference.clone().into_iter();
    match (tokens.next()?, tokens.next()) {
        // A `$ty` of the user's macro.
        (TokenTree::Group(group), _) => mut_of(&group.stream()),
        (_, Some(TokenTree::Punct(mark))) if mark.as_char() == '\'' => tokens.nth(1),
        (_, next) => next,
    }
    .filter(|token| token.to_string() == "mut")
}
