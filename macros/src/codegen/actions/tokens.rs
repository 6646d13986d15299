//! The values of typed tokens, and of those from the user's own lexer.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::Actions;
use super::body::{Environment, Param, Return};
use crate::base::Id;
use crate::codegen::{Input, lexer};
use crate::grammar::TerminalId;
use crate::syntax::{Code, TokenValue};

/// How a terminal gets a value that is not its text.
pub enum Conversion<'a> {
    /// A function of the text, which gives a `Result`.
    FromText(&'a Code),
    /// A function of the token, and of the span and the context if the action sees those. Its
    /// `Result` holds `None` if the token does not match the pattern.
    FromToken { pattern: &'a Code, value: &'a TokenValue, takes_span: bool, takes_context: bool },
}

pub fn conversion<'a>(input: &Input<'a>, terminal: TerminalId) -> Option<Conversion<'a>> {
    let terminal = &input.grammar.terminals[terminal];
    let Some(mapping) = &terminal.mapping else {
        return terminal.ty.as_ref().map(Conversion::FromText);
    };
    let value = mapping.value.as_ref()?;
    let is_free = |name: &str| {
        value.action.mention(name).is_some() && mapping.pattern.mention(name).is_none()
    };
    let context = input.grammar.options.context.as_ref();
    Some(Conversion::FromToken {
        pattern: &mapping.pattern,
        value,
        takes_span: is_free("span"),
        takes_context: context.is_some_and(|context| is_free(&context.name.text)),
    })
}

impl Actions<'_> {
    pub fn token_callee(&self, terminal: TerminalId) -> Ident {
        format_ident!("__token{}", terminal.index())
    }

    pub(super) fn token_function(&self, terminal: TerminalId) -> Option<TokenStream> {
        let name = self.token_callee(terminal);
        let lifetimes = &self.types.lifetimes;
        Some(match conversion(self.input, terminal)? {
            Conversion::FromText(code) => {
                let ty = self.tokens(code);
                let place = self.input.sources.spans(code.loc).0;
                let function = quote_spanned!(place=> __ll1::from_text::<#ty>);
                quote! {
                    #[inline]
                    fn #name<#lifetimes>(__text: &'input __ll1::str) -> __ll1::Result<#ty, __ll1::Cause> {
                        #function(__text)
                    }
                }
            }
            Conversion::FromToken { pattern, value, takes_span, takes_context } => {
                let mut environment = Environment::default();
                if takes_span {
                    self.add_span(&mut environment, &[&value.action]);
                }
                if takes_context {
                    self.add_context(&mut environment, &[&value.action], false);
                }
                let Environment { params, take, put_back, .. } = &environment;
                let params = params.iter().map(|Param { pattern, ty }| quote!(#pattern: #ty));
                let generics = self
                    .types
                    .context
                    .as_ref()
                    .filter(|_| takes_context)
                    .map(|context| &context.generics);
                let token = self.tokens(self.input.grammar.options.lexer.as_ref()?);
                let pattern = lexer::without_guard(self.input, pattern);
                let ty = self.tokens(&value.ty);
                let value = self.value(&value.action, ty, Return::Caught, put_back);
                let lints = self.lints(None);
                quote! {
                    #lints
                    #[inline]
                    fn #name<#lifetimes #generics>(__token: __ll1::Option<#token>, #(#params),*)
                        -> __ll1::Result<__ll1::Option<#ty>, __ll1::Cause>
                    {
                        let __ll1::Some(#pattern) = __token else { return __ll1::Ok(__ll1::None) };
                        #take
                        let __r: #ty = #value;
                        #put_back
                        __ll1::Ok(__ll1::Some(__r))
                    }
                }
            }
        })
    }
}
