//! Writes the straight-line code of a block.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::body::Body;
use super::calls::{or_fail, or_stop};
use super::names::value_of;
use crate::base::Id;
use crate::codegen::actions::{Conversion, conversion};
use crate::codegen::driver::flow::{Pure, Statement, StatementKind, Var};
use crate::codegen::driver::liveness;
use crate::codegen::driver::output::Output;
use crate::codegen::driver::rows::numbers;
use crate::codegen::driver::trees;
use crate::codegen::lexer::pattern;
use crate::codegen::{Input, number};
use crate::grammar::{TerminalId, Terminals};
use crate::syntax::MaxDepth;

/// Whether a shift that defines `value` calls the terminal's conversion. A typed token is
/// converted wherever it stands, so that the same text fails in the same way.
pub fn converts(input: &Input, terminal: TerminalId, value: Option<Var>) -> bool {
    match conversion(input, terminal) {
        Some(Conversion::FromText(_)) => true,
        Some(Conversion::FromToken { .. }) => value.is_some(),
        None => false,
    }
}

impl Body<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> TokenStream {
        if let Some(code) = self.replayed(statement) {
            return code;
        }
        match statement.kind {
            StatementKind::Fallback(_) | StatementKind::GiveUp => {
                unreachable!("only a replay has these")
            }
            StatementKind::Record(production) => {
                let production = number(production);
                quote!(self.script.choose(#production);)
            }
            StatementKind::Confirm => quote!(if self.run.goal.is_prefix() {
                __c.confirm();
            }),
            StatementKind::Pure(value) => self.pure(value, statement),
            StatementKind::Expect(ref kinds) => self.expect(kinds),
            StatementKind::Shift { terminal, ref kinds, mode } => {
                let shift = self.shift(terminal, kinds, statement.defs[0]);
                let look = self.driver.plan.cursor.look(mode);
                quote!(#shift #look)
            }
            StatementKind::Code(id) => self.code(id, statement),
            StatementKind::Lend(id, callee) => self.lend(id, callee, statement),
            StatementKind::Call(callee) => {
                let arguments =
                    statement.uses.iter().flatten().map(|&var| self.pass(var, statement));
                let call = self.native_call(callee, &Vec::from_iter(arguments));
                self.define(statement.defs[0], or_stop(&call))
            }
            StatementKind::Save { resume, result } => {
                let code = self.arrange(&liveness::saved(&self.driver.layout.live, resume, result));
                // What lies below belongs to the caller from here on.
                self.stored.clear();
                let state_type = &self.driver.state;
                let name = &self.driver.names[&resume];
                let push = self.driver.push_method();
                quote!(#code self.returns.#push(#state_type::#name);)
            }
            StatementKind::Enter => {
                let limit = match self.driver.plan.input.grammar.options.max_depth {
                    MaxDepth::Levels(levels) => levels,
                    MaxDepth::Unlimited => u32::MAX as usize,
                };
                let limit = number(limit);
                let offset = self.offset();
                quote!(if !self.run.enter(#limit) { return __ll1::Err(self.run.too_deep(#offset)); })
            }
            StatementKind::Leave => quote!(self.run.leave();),
            StatementKind::CheckStack => {
                let offset = self.offset();
                quote!(if self.run.is_low_on_stack() {
                    return __ll1::Err(self.run.out_of_stack(#offset));
                })
            }
            StatementKind::Tree(call) => trees::code(call),
        }
    }

    /// Where the lookahead starts.
    fn offset(&self) -> TokenStream {
        match self.driver.layout.output {
            Output::Replay => quote!(__c.span(__c.start(), __c.start()).start),
            _ => quote!(__c.start()),
        }
    }

    fn pure(&mut self, value: Pure, statement: &Statement) -> TokenStream {
        let uses: Vec<_> = statement.uses.iter().map(|&var| value_of(var)).collect();
        match value {
            Pure::Push => quote!(__ll1::push(&mut #(#uses),*);),
            _ => {
                let value = self.pure_value(value, statement);
                self.define(statement.defs[0], value)
            }
        }
    }

    pub(super) fn pure_value(&mut self, value: Pure, statement: &Statement) -> TokenStream {
        let uses: Vec<_> = statement.uses.iter().map(|&var| value_of(var)).collect();
        match value {
            Pure::Move => statement.uses[0].map_or(quote!(()), |var| self.pass(var, statement)),
            Pure::Ascribe(id) => {
                let callee = self.callee(id);
                quote!(#callee(#(#uses)*))
            }
            Pure::Number(value) => {
                let value = Literal::usize_suffixed(value);
                quote!(#value)
            }
            Pure::NextStart => quote!(__c.start()),
            Pure::LastEnd => quote!(__c.last_end()),
            Pure::Range => quote!(__ll1::span(#(#uses),*)),
            Pure::Some => quote!(__ll1::Some(#(#uses)*)),
            Pure::None => quote!(__ll1::None),
            Pure::NewList => quote!(__ll1::Vec::new()),
            Pure::Tuple => quote!((#(#uses,)*)),
            Pure::Push | Pure::Lost => unreachable!("these are no expressions for a value"),
        }
    }

    fn expect(&self, kinds: &Terminals) -> TokenStream {
        let (key, keys) = match self.first_bytes(kinds) {
            Some(bytes) if !bytes.is_empty() => (quote!(__c.first()), bytes),
            _ => (self.kind(&[kinds]), numbers(kinds)),
        };
        let stop = quote!({ return __ll1::Err(__ll1::Stop) });
        let pattern = pattern(keys.iter().copied());
        match keys.len() {
            1 => quote!(if #key != #pattern #stop),
            _ => quote!(let (#pattern) = #key else #stop;),
        }
    }

    fn shift(&self, terminal: TerminalId, kinds: &Terminals, value: Option<Var>) -> TokenStream {
        let plan = self.driver.plan;
        let builds_tree = self.driver.layout.output == Output::Tree;
        let kinds = &kinds.iter().map(|kind| plan.input.grammar.lexed_as(kind)).collect();
        if self.driver.layout.output == Output::Script {
            let shift = plan.cursor.shift(kinds);
            return quote!(let __start = __c.start(); #shift self.script.token(__start, __c.last_end()););
        }
        let conversion =
            conversion(plan.input, terminal).filter(|_| converts(plan.input, terminal, value));
        let mut code = TokenStream::new();
        if builds_tree || value.is_some() || conversion.is_some() {
            code.extend(quote!(let __start = __c.start();));
        }
        code.extend(match conversion {
            Some(Conversion::FromToken { .. }) => quote!(let __token = __c.shift();),
            _ => plan.cursor.shift(kinds),
        });
        if builds_tree {
            let terminal = number(terminal.index());
            code.extend(quote!(self.tree.token(#terminal, __start, __c.last_end());));
        }
        let callee = self.driver.actions.token_callee(terminal);
        let span = || quote!(__ll1::span(__start, __c.last_end()));
        let converted = match conversion {
            None if value.is_none() => return code,
            None => quote!(__c.text(__start)),
            Some(Conversion::FromText(_)) => {
                or_fail(&quote!(#callee(__c.input(), __start..__c.last_end())), &span())
            }
            Some(Conversion::FromToken { takes_span, takes_context, .. }) => {
                code.extend(self.context_changed().filter(|_| takes_context));
                let arguments = takes_span
                    .then(span)
                    .into_iter()
                    .chain(takes_context.then(|| quote!(__context)));
                let option = or_fail(&quote!(#callee(__token #(, #arguments)*)), &span());
                let name = plan.input.grammar.terminals[terminal].to_string();
                quote!(match #option { __ll1::Some(__r) => __r, _ => return __ll1::Err(__c.refuse(#name)) })
            }
        };
        code.extend(self.define(value, converted));
        code
    }
}
