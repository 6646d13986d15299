//! Writes the user's code, with the names that it sees around it.
//!
//! The code owns each binding that it sees. One that is needed again afterwards comes in an
//! `Option`, and goes back there:
//!
//! ```text
//! S -> n:Name T(n.len()) => f(n);
//!
//! fn __S_0(kept: &mut Option<Name>) -> (usize,) {
//!     let mut n = take(kept);  let r = n.len();  *kept = Some(n);  (r,)
//! }
//! ```
//!
//! A `?` or a `return` would skip the putting back, so code that has one runs in a closure.
//!
//! With `T(&n)` the argument cannot outlive the function. So that is a *lender*: it is given the
//! call of `T` as a closure, and makes it before it puts `n` back.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::signature::{self, Passing};
use super::{Actions, borrows};
use crate::codegen::context::Ownership;
use crate::grammar::{Eval, EvalId, SlotId, TypeId};
use crate::syntax::{Code, Exits, Loc};

pub struct Param {
    pub pattern: TokenStream,
    pub ty: TokenStream,
}

/// A function or a closure.
pub struct Function {
    pub params: Vec<Param>,
    pub result: TokenStream,
    pub body: TokenStream,
}

/// The names that some code sees.
#[derive(Default)]
pub struct Environment {
    pub params: Vec<Param>,
    /// Comes first. It takes what is only borrowed from the caller out of its `Option`.
    pub take: TokenStream,
    /// Puts it back.
    pub put_back: TokenStream,
    /// The names that are put back.
    returned: Vec<String>,
    holds_context: bool,
}

/// Whether a `return` in the code may leave the function that it stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Return {
    Allowed,
    /// The code runs in a closure, and a `return` leaves only that.
    Caught,
}

impl Actions<'_> {
    pub(super) fn write(&self, id: EvalId) -> Function {
        let function = match &self.input.bnf.values.evals[id] {
            Eval::Action { code, result, .. } => self.action(id, code, *result),
            Eval::Arguments { arguments, .. } if self.usage.lenders.contains(id) => {
                self.lender(id, arguments)
            }
            Eval::Arguments { arguments, .. } => self.arguments(id, arguments),
            &Eval::Ascribe { from, to, loc } => self.ascription(from, to, loc),
            Eval::Tuple { .. } | Eval::Fallback { .. } => {
                unreachable!("a driver takes these steps itself")
            }
        };
        if !self.signature(id).is_fallible {
            return function;
        }
        let result = function.result;
        Function { result: quote!(__ll1::Result<#result, __ll1::Cause>), ..function }
    }

    fn action(&self, id: EvalId, code: &Code, result: TypeId) -> Function {
        let environment = self.environment(id);
        let is_discarded = self.clusters.is_discarded(result);
        let ty = self.annotation(result);
        let ends_function = environment.put_back.is_empty() && !is_discarded;
        let body = if code.exits == Exits::Never && ends_function {
            let take = &environment.take;
            let expression = self.expression(code);
            quote!(#take #expression)
        } else {
            let exit = if ends_function || self.needs_to_own(code, &environment) {
                Return::Allowed
            } else {
                Return::Caught
            };
            let value = self.value(code, &ty, exit, &environment.put_back);
            let Environment { take, put_back, .. } = &environment;
            let result = self.succeed(id, (!is_discarded).then(|| quote!(__r)));
            quote!(#take let __r: #ty = #value; #put_back #result)
        };
        let result = if is_discarded { quote!(()) } else { self.types.spell(result) };
        Function { params: environment.params, result, body }
    }

    /// Gives a tuple of the arguments that are not forwarded.
    fn arguments(&self, id: EvalId, arguments: &[(SlotId, Code)]) -> Function {
        let Environment { params, take, put_back, .. } = self.environment(id);
        let mut computed = Vec::new();
        for (argument, source) in arguments.iter().zip(&self.signature(id).forwarded) {
            if source.is_none() {
                computed.push(argument);
            }
        }
        let (definitions, names) = self.define(&computed, &put_back);
        let slots = &self.input.bnf.values.slots;
        let types = computed.iter().map(|(slot, _)| self.types.spell_lent(slots[*slot].ty));
        let result = self.succeed(id, Some(quote!((#(#names,)*))));
        Function {
            params,
            result: quote!((#(#types,)*)),
            body: quote!(#take #definitions #put_back #result),
        }
    }

    /// Makes the call itself, while what the arguments borrow is still in place.
    fn lender(&self, id: EvalId, arguments: &[(SlotId, Code)]) -> Function {
        let Environment { mut params, take, mut put_back, .. } = self.environment(id);
        let (definitions, names) = self.define(&Vec::from_iter(arguments), &put_back);
        let slots = &self.input.bnf.values.slots;
        let types = arguments.iter().map(|(slot, _)| self.types.spell(slots[*slot].ty));
        let mut context_ty = None;
        let mut context_argument = None;
        if self.hands_context_on(id)
            && let Some(context) = &self.types.context
        {
            let name = self.variable(&self.input.bnf.values.evals[id].pieces(), &context.name);
            let is_borrowed = arguments
                .iter()
                .any(|(_, code)| borrows::borrows(self.tokens(code), &context.name));
            context_argument = Some(match context.ownership {
                // `check_borrows` has made sure that the callee has no use for it.
                Ownership::Owned if is_borrowed => quote!(&mut __ll1::None,),
                // It goes back before the call, and so not again after it.
                Ownership::Owned => {
                    put_back = self.environment_without_context(id).put_back;
                    quote!({ *__context = __ll1::Some(#name); __context },)
                }
                _ => quote!(#name,),
            });
            let ty = &context.ty;
            context_ty = Some(quote!(#ty,));
        }
        let ty = quote!(&mut dyn __ll1::FnMut(#context_ty #(#types),*));
        params.push(Param { pattern: quote!(__call), ty });
        let result = self.succeed(id, None);
        let body =
            quote!(#take #definitions __call(#context_argument #(#names),*); #put_back #result);
        Function { params, result: quote!(()), body }
    }

    /// Whether a lender holds the context, so that its call must get that from it.
    pub fn hands_context_on(&self, id: EvalId) -> bool {
        let ownership = self.types.context.as_ref().map(|context| context.ownership);
        self.signature(id).takes_context && ownership != Some(Ownership::Shared)
    }

    /// The expression that is checked spans the user's alternative, so a mismatch underlines that.
    fn ascription(&self, from: TypeId, to: TypeId, loc: Loc) -> Function {
        let (first, last) = self.input.sources.spans(loc);
        let name = Ident::new("__value", first);
        let field = quote_spanned!(last=> .0);
        let ty = self.annotation(to);
        Function {
            params: vec![Param { pattern: quote!(__from), ty: self.types.spell(from) }],
            result: self.types.spell(to),
            body: quote!(let #name = (__from,); let __r: #ty = #name #field; __r),
        }
    }

    /// Statements that work out the arguments, and the variables that they define.
    fn define(
        &self,
        arguments: &[&(SlotId, Code)],
        put_back: &TokenStream,
    ) -> (TokenStream, Vec<Ident>) {
        let mut definitions = TokenStream::new();
        let mut names = Vec::new();
        for (index, (slot, code)) in arguments.iter().enumerate() {
            let name = format_ident!("__r{}", index);
            let ty = self.types.spell(self.input.bnf.values.slots[*slot].ty);
            let value = self.value(code, &ty, Return::Caught, put_back);
            definitions.extend(quote!(let #name: #ty = #value;));
            names.push(name);
        }
        (definitions, names)
    }

    /// The last expression of the function: the value, in `Ok` if the code may fail.
    fn succeed(&self, id: EvalId, value: Option<TokenStream>) -> TokenStream {
        if !self.signature(id).is_fallible {
            return value.unwrap_or_default();
        }
        let value = value.unwrap_or_else(|| quote!(()));
        quote!(__ll1::Ok(#value))
    }

    /// The type for a `let`, which leaves that of a group to rustc.
    fn annotation(&self, ty: TypeId) -> TokenStream {
        if self.types.inferred_in(ty).is_empty() { self.types.spell(ty) } else { quote!(_) }
    }

    /// An expression for the code's value. If it fails, `put_back` runs first.
    pub(super) fn value(
        &self,
        code: &Code,
        ty: &TokenStream,
        exit: Return,
        put_back: &TokenStream,
    ) -> TokenStream {
        let expression = self.expression(code);
        // Without the other branch, what follows a `todo!()` would be reported as unreachable.
        let value = quote!(if true { #expression } else { __ll1::never() });
        if code.exits == Exits::Never || exit == Return::Allowed {
            return value;
        }
        quote! {
            match __ll1::attempt(|| { let __r: #ty = #value; __ll1::Ok(__r) }) {
                __ll1::Ok(__r) => __r,
                __ll1::Err(__cause) => { #put_back return __ll1::Err(__cause) }
            }
        }
    }

    /// The code, so that it can end a block. The brackets that an action needs draw no lint.
    pub(super) fn expression(&self, code: &Code) -> TokenStream {
        let tokens = self.tokens(code);
        let is_comma =
            |token: TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
        let mut trees = tokens.clone().into_iter();
        let Some(first) = trees.next() else { return quote!(()) };
        let needs_brackets = match &first {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                trees.next().is_none()
                    && !group.stream().is_empty()
                    && !group.stream().into_iter().any(is_comma)
            }
            TokenTree::Group(group) => group.delimiter() != Delimiter::Bracket,
            _ => trees.next().is_some(),
        };
        if !needs_brackets {
            return tokens.clone();
        }
        let mut group = Group::new(Delimiter::Parenthesis, tokens.clone());
        // Brackets around the whole of the code would take over its span.
        let edge =
            if let TokenTree::Group(group) = &first { group.span_open() } else { first.span() };
        group.set_span(edge.resolved_at(Span::call_site()));
        quote!(#group)
    }

    /// Whether the code moves a binding and assigns it anew, which a closure could not give back.
    fn needs_to_own(&self, code: &Code, environment: &Environment) -> bool {
        let tokens = self.tokens(code);
        // Recovery goes on after a failure, and then needs the context back.
        let may_lose = !(environment.holds_context && self.input.grammar.recovers_values());
        may_lose
            && environment.returned.iter().any(|name| borrows::assigns(tokens, name))
            && !borrows::returns_value(tokens)
    }

    fn environment(&self, id: EvalId) -> Environment {
        let mut environment = self.environment_without_context(id);
        if self.signature(id).takes_context {
            let pieces = self.input.bnf.values.evals[id].pieces();
            let may_lend = self.clusters.of_eval(id).is_some() || self.signature(id).passes_borrows;
            self.add_context(&mut environment, &pieces, may_lend);
        }
        if let Some(name) = self.types.reports.as_ref().filter(|_| self.signature(id).takes_reports)
        {
            let name = self.free_variable(&self.input.bnf.values.evals[id].pieces(), name);
            environment
                .params
                .push(Param { pattern: quote!(#name), ty: quote!(&mut __ll1::Reports) });
            environment.count_as_used(&name);
        }
        environment
    }

    fn environment_without_context(&self, id: EvalId) -> Environment {
        let values = &self.input.bnf.values;
        let signature = self.signature(id);
        let pieces = values.evals[id].pieces();
        let bindings = signature::reads(&values.evals[id]).map_or(&[][..], |reads| &reads.bindings);
        let mut environment = Environment::default();
        for (index, (&slot, &passing)) in bindings.iter().zip(&signature.passing).enumerate() {
            if passing == Passing::Withheld {
                continue;
            }
            let slot = &values.slots[slot];
            let name = self.variable(&pieces, &slot.name);
            let ty = match self.clusters.of_eval(id) {
                _ if signature.passes_borrows => self.types.spell_lent(slot.ty),
                Some(_) => self.types.spell_shared(slot.ty),
                None => self.types.spell(slot.ty),
            };
            if passing == Passing::Moved {
                environment.params.push(Param { pattern: mutable(&name), ty });
                if pieces.iter().any(|code| self.bindings.is_shared(code, &slot.name)) {
                    environment.count_as_used(&name);
                }
            } else {
                environment.take_and_put_back(
                    &format_ident!("__kept{}", index),
                    &name,
                    quote!(&mut __ll1::Option<#ty>),
                );
                environment.returned.push(slot.name.clone());
            }
        }
        if signature.takes_span {
            self.add_span(&mut environment, &pieces);
        }
        environment
    }

    pub(super) fn add_span(&self, environment: &mut Environment, pieces: &[&Code]) {
        let name = self.free_variable(pieces, "span");
        environment
            .params
            .push(Param { pattern: quote!(#name), ty: quote!(__ll1::Range<__ll1::usize>) });
        environment.count_as_used(&name);
    }

    pub(super) fn add_context(
        &self,
        environment: &mut Environment,
        pieces: &[&Code],
        may_lend: bool,
    ) {
        let Some(context) = &self.types.context else { return };
        let name = self.free_variable(pieces, &context.name);
        let ty = if may_lend { context.lent_ty.clone() } else { context.ty.clone() };
        if context.ownership == Ownership::Owned {
            environment.take_and_put_back(&format_ident!("__context"), &name, ty);
            environment.holds_context = true;
        } else {
            environment.params.push(Param { pattern: quote!(#name), ty });
            environment.count_as_used(&name);
        }
    }

    /// It stands where the name was bound, and resolves where it is used, under any macro's hygiene.
    fn variable(&self, pieces: &[&Code], name: &str) -> Ident {
        let mut variable = self.free_variable(pieces, name);
        if let Some(place) = pieces.iter().find_map(|code| self.bindings.place(code, name)) {
            variable.set_span(self.input.sources.spans(place).0.resolved_at(variable.span()));
        }
        variable
    }

    pub(super) fn free_variable(&self, pieces: &[&Code], name: &str) -> Ident {
        let mention = pieces.iter().find_map(|code| code.mention(name));
        Ident::new_raw(
            name,
            mention.map_or(Span::call_site(), |mention| self.input.sources.spans(mention.loc).0),
        )
    }
}

impl Environment {
    /// The code may mean something else by the name, and then that is no fault.
    pub(super) fn count_as_used(&mut self, name: &Ident) {
        self.take.extend(quote!(let _ = &#name;));
    }

    fn take_and_put_back(&mut self, holder: &Ident, name: &Ident, ty: TokenStream) {
        let pattern = mutable(name);
        self.params.push(Param { pattern: quote!(#holder), ty });
        self.take.extend(quote!(let #pattern = __ll1::take(#holder);));
        self.put_back.extend(quote!(*#holder = __ll1::Some(#name);));
    }
}

fn mutable(name: &Ident) -> TokenStream {
    quote!(mut #name)
}
