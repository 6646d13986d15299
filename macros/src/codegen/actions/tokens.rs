//! The values of typed tokens, and of those from the user's own lexer.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::Actions;
use super::body::{Environment, Param, Return};
use crate::base::Id;
use crate::codegen::{Input, lexer};
use crate::grammar::TerminalId;
use crate::syntax::{Code, TokenValue};

/// The types whose `FromStr` is known to read decimal digits.
const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

/// How a terminal gets a value that is not its text.
pub enum Conversion<'a> {
    /// A function of the input and the span, which gives a `Result`.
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

    /// The function of the text and the context that says whether a token counts as this terminal.
    pub fn condition_callee(&self, terminal: TerminalId) -> Ident {
        format_ident!("__condition{}", terminal.index())
    }

    pub(super) fn condition_function(&self, terminal: TerminalId) -> Option<TokenStream> {
        let code = &self.input.grammar.terminals[terminal].origin.as_ref()?.condition;
        let text = self.free_variable(&[code], "text");
        let mut environment = Environment::default();
        environment.count_as_used(&text);
        self.add_context(&mut environment, &[code], false);
        let Environment { params, take, put_back, .. } = &environment;
        let params = params.iter().map(|Param { pattern, ty }| quote!(#pattern: #ty));
        let name = self.condition_callee(terminal);
        let lifetimes = &self.types.lifetimes;
        let generics = self.types.context.as_ref().map(|context| &context.generics);
        let condition = self.expression(code);
        let lints = self.lints(None);
        Some(quote! {
            #lints
            #[inline]
            fn #name<#lifetimes #generics>(#text: &'input __ll1::str, #(#params),*) -> __ll1::bool {
                #take
                let __r = __ll1::holds(|| #condition);
                #put_back
                __r
            }
        })
    }

    pub(super) fn token_function(&self, terminal: TerminalId) -> Option<TokenStream> {
        let name = self.token_callee(terminal);
        let lifetimes = &self.types.lifetimes;
        Some(match conversion(self.input, terminal)? {
            Conversion::FromText(code) => {
                let ty = self.tokens(code);
                let place = self.input.sources.spans(code.loc).0;
                let function = if INTEGERS.contains(&code.spelling().as_str()) {
                    quote!(__ll1::integer::<#ty>)
                } else {
                    quote_spanned!(place=> __ll1::from_text::<#ty>)
                };
                quote! {
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    fn #name<#lifetimes>(__input: &'input __ll1::str, __span: __ll1::Range<__ll1::usize>)
                        -> __ll1::Result<#ty, __ll1::Cause>
                    {
                        #function(__input, __span)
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
