//! Writes the statements that differ when a driver reads a script.
//!
//! Every value is then an `Option`, which is `None` once an error has cost it. An action runs only
//! if it has all that it reads, and no fault lies in its span:
//!
//! ```text
//! v = if a.is_some() && c.is_sound(start, end) { Some(action(a)) } else { c.spoil(start, end); None }
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::body::Body;
use super::calls::or_stop;
use super::names::{name_of, value_of};
use super::statements::converts;
use crate::base::Id;
use crate::codegen::actions::{Conversion, Passing, conversion};
use crate::codegen::driver::flow::{FunctionId, Pure, Statement, StatementKind, Var};
use crate::codegen::driver::output::Output;
use crate::codegen::number;
use crate::grammar::{Eval, EvalId, TerminalId, TerminalKind};

impl Body<'_> {
    /// None for a statement that is the same in every driver.
    pub(super) fn replayed(&mut self, statement: &Statement) -> Option<TokenStream> {
        if self.driver.layout.output != Output::Replay {
            return None;
        }
        Some(match statement.kind {
            StatementKind::Pure(value) => self.replay_pure(value, statement)?,
            StatementKind::Shift { terminal, .. } => self.replay_shift(terminal, statement.defs[0]),
            StatementKind::Code(id) => self.replay_code(id, statement),
            StatementKind::Lend(id, callee) => self.replay_lend(id, callee, statement),
            StatementKind::Fallback(id) => self.fallback(id, statement),
            StatementKind::GiveUp => quote!(__c.give_up();),
            _ => return None,
        })
    }

    fn can_be_lost(&self, var: Var) -> bool {
        self.driver.plan.types.can_be_lost(self.driver.layout.flow.vars[var])
    }

    fn replay_pure(&mut self, value: Pure, statement: &Statement) -> Option<TokenStream> {
        let uses: Vec<_> = statement.uses.iter().map(|&var| value_of(var)).collect();
        let value = match value {
            Pure::Move | Pure::Number(_) | Pure::NextStart | Pure::LastEnd => return None,
            Pure::Range => quote!(__c.span(#(#uses),*)),
            Pure::Lost => quote!(__ll1::None),
            Pure::Push => {
                let list = &uses[0];
                let item = statement.uses[1].map_or(quote!(__ll1::Some(())), |_| uses[1].clone());
                return Some(quote!(__ll1::push_partial(&mut #list, #item);));
            }
            Pure::Ascribe(_) | Pure::Some | Pure::None | Pure::NewList | Pure::Tuple => {
                let parts: Vec<_> =
                    statement.uses.iter().flatten().map(|&var| name_of(var)).collect();
                let value = self.pure_value(value, statement);
                if parts.is_empty() {
                    quote!(__ll1::Some(#value))
                } else {
                    quote!(match (#(#parts,)*) { (#(__ll1::Some(#parts),)*) => __ll1::Some(#value), _ => __ll1::None })
                }
            }
        };
        Some(self.define(statement.defs[0], value))
    }

    fn replay_shift(&mut self, terminal: TerminalId, value: Option<Var>) -> TokenStream {
        let input = self.driver.plan.input;
        let fill = self.fill();
        let callee = self.driver.actions.token_callee(terminal);
        let conversion = conversion(input, terminal).filter(|_| converts(input, terminal, value));
        let converted = match (conversion, &input.grammar.terminals[terminal].kind) {
            (None, _) if value.is_none() => return quote!(#fill __c.skip();),
            (None, TerminalKind::Literal(literal)) => {
                let text = &literal.text;
                quote!(__ll1::Some(__c.shift_text().unwrap_or(#text)))
            }
            (None, _) => quote!(__c.shift_text()),
            (Some(Conversion::FromText(_)), _) => {
                self.converted(&quote!(#callee(__c.input(), __span.clone())))
            }
            (Some(Conversion::FromToken { takes_span, takes_context, .. }), _) => {
                let span = takes_span.then(|| quote!(, __span.clone()));
                let context = takes_context.then(|| quote!(, __context));
                let kind = number(input.grammar.lexed_as(terminal).index());
                let name = input.grammar.terminals[terminal].to_string();
                let call = quote!(#callee(self.values.take(#kind, &__span) #span #context));
                let note = self.context_changed().filter(|_| takes_context);
                self.converted(&quote!(({ #note __ll1::matched(#call, #name) })))
            }
        };
        let definition = self.define(value, converted);
        quote!(#fill #definition)
    }

    /// Shifts a token, and gives what the `Result` that sees its `__span` holds.
    fn converted(&self, result: &TokenStream) -> TokenStream {
        quote! {
            match __c.shift() {
                __ll1::None => __ll1::None,
                __ll1::Some(__span) => match #result {
                    __ll1::Ok(__r) => __ll1::Some(__r),
                    __ll1::Err(__cause) => {
                        self.run.action_failed(__span, __cause);
                        __c.spoil(__c.start() - 1, __c.start());
                        __ll1::None
                    }
                },
            }
        }
    }

    fn replay_code(&mut self, id: EvalId, statement: &Statement) -> TokenStream {
        let signature = self.driver.actions.signature(id);
        if let Eval::Action { .. } = self.driver.plan.input.bnf.values.evals[id] {
            let attempt = self.attempt(id, statement, None);
            return self.define(statement.defs[0], attempt);
        }
        let mut code = TokenStream::new();
        let names = self.argument_names(id);
        let computed: Vec<_> = names
            .iter()
            .zip(&signature.forwarded)
            .filter(|(_, source)| source.is_none())
            .map(|(name, _)| name)
            .collect();
        if signature.computes() {
            let attempt = self.attempt(id, statement, None);
            let lost = computed.iter().map(|_| quote!(__ll1::None));
            code = quote! {
                let (#(#computed,)*) = match #attempt {
                    __ll1::Some((#(#computed,)*)) => (#(__ll1::Some(#computed),)*),
                    __ll1::None => (#(#lost,)*),
                };
            };
        }
        for ((&def, source), name) in statement.defs.iter().zip(&signature.forwarded).zip(&names) {
            let value = source
                .and_then(|index| statement.uses[index])
                .map_or(quote!(#name), |var| self.pass(var, statement));
            code.extend(self.define(def, value));
        }
        code
    }

    /// The rule is called even if its arguments are lost, since it has its part of the script to read.
    fn replay_lend(
        &mut self,
        id: EvalId,
        callee: FunctionId,
        statement: &Statement,
    ) -> TokenStream {
        let names = self.argument_names(id);
        let call = self.lent_call(id, callee, statement, &|name| quote!(__ll1::Some(#name)));
        let without = self.lent_call(id, callee, statement, &|_| quote!(__ll1::None));
        let context = self.driver.actions.hands_context_on(id).then(|| quote!(__context,));
        let closure = quote!(&mut |#context #(#names),*| __called = __ll1::Some(#call));
        let attempt = self.attempt(id, statement, Some(closure));
        let result =
            or_stop(&quote!(match __called { __ll1::Some(__r) => __r, __ll1::None => #without }));
        let definition = self.define(statement.defs[0], result);
        quote!(let mut __called = __ll1::None; let _ = #attempt; #definition)
    }

    fn fallback(&mut self, id: EvalId, statement: &Statement) -> TokenStream {
        let bounds = self.bounds(id, statement);
        let value = statement.uses[2].map_or(quote!(__ll1::Some(())), |var| value_of(Some(var)));
        let call = self.checked_call(id, statement, None);
        let kept = quote! {
            match #value {
                __ll1::Some(__r) if __c.is_sound(#bounds) => __ll1::Some(__r),
                _ => { __c.absorb(#bounds); #call }
            }
        };
        self.define(statement.defs[0], kept)
    }

    /// An `Option` of the code's value.
    fn attempt(
        &mut self,
        id: EvalId,
        statement: &Statement,
        closure: Option<TokenStream>,
    ) -> TokenStream {
        let signature = self.driver.actions.signature(id);
        let mut tests = Vec::new();
        let mut moved = Vec::new();
        for (var, &passing) in statement.uses.iter().zip(&signature.passing) {
            if let Some(var) =
                var.filter(|&var| self.can_be_lost(var) && passing != Passing::Withheld)
            {
                let name = name_of(var);
                tests.push(quote!(__ll1::Option::is_some(&#name)));
                if passing == Passing::Moved {
                    moved.push(name);
                }
            }
        }
        let call = self.checked_call(id, statement, closure);
        let bounds = self.bounds(id, statement);
        let discard = quote!(#(__ll1::discard(#moved);)*);
        if bounds.is_empty() {
            return quote!(if true #(&& #tests)* { #call } else { #discard __ll1::None });
        }
        tests.push(quote!(__c.is_sound(#bounds)));
        tests.extend(
            self.chain_limit(id).map(|limit| quote!(self.run.link(__c.span(#bounds), #limit))),
        );
        quote!(if #(#tests)&&* { #call } else { #discard __c.spoil(#bounds); __ll1::None })
    }

    /// The same, once it is known that the code can run.
    fn checked_call(
        &mut self,
        id: EvalId,
        statement: &Statement,
        closure: Option<TokenStream>,
    ) -> TokenStream {
        let signature = self.driver.actions.signature(id);
        let mut arguments = Vec::new();
        for (&var, passing) in statement.uses.iter().zip(&signature.passing) {
            let value = value_of(var);
            arguments.push(match (passing, var.is_some_and(|var| self.can_be_lost(var))) {
                (Passing::Withheld, _) => continue,
                (Passing::Moved, true) => quote!(__ll1::present(#value)),
                (Passing::Returned, true) => quote!(&mut #value),
                // A place is all that is left, and a copy of one will do.
                (Passing::Moved, false) => quote!(__ll1::Clone::clone(&#value)),
                (Passing::Returned, false) => {
                    quote!(&mut __ll1::Some(__ll1::Clone::clone(&#value)))
                }
            });
        }
        let bounds = self.bounds(id, statement);
        let span = quote!(__c.span(#bounds));
        arguments.extend(self.free_arguments(id, &span));
        arguments.extend(closure);
        let callee = self.callee(id);
        let mut call = quote!(#callee(#(#arguments),*));
        if let Some(note) = self.context_changed().filter(|_| signature.takes_context) {
            call = quote!(({ #note #call }));
        }
        if !signature.is_fallible {
            return quote!(__ll1::Some(#call));
        }
        quote! {
            match #call {
                __ll1::Ok(__r) => __ll1::Some(__r),
                __ll1::Err(__cause) => {
                    self.run.action_failed(#span, __cause);
                    __c.spoil(#bounds);
                    __ll1::None
                }
            }
        }
    }
}
