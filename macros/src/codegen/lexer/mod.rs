//! Writes the lexer: its tables, and the cursor through which the drivers read tokens.

mod external;
mod fused;
mod modes;
mod runs;
mod states;
mod structure;
mod tables;

pub use external::without_guard;
use fused::Fused;
use proc_macro2::TokenStream;
use quote::quote;
pub use states::pattern;
pub use tables::tables;

use super::{Input, number};
use crate::base::Id;
use crate::grammar::{NtId, Terminals};
use crate::lexer::ModeId;
use crate::table::Site;

/// The code for a driver's variable `__c`.
pub struct Cursor<'a> {
    input: Input<'a>,
    /// The type of the `extern` tokens.
    token: Option<&'a TokenStream>,
    fused: Fused<'a>,
}

impl<'a> Cursor<'a> {
    pub fn new(input: &Input<'a>) -> Self {
        let token = input.grammar.options.lexer.as_ref().map(|code| &input.sources.code[code.id]);
        Self { input: *input, token, fused: Fused::new(*input) }
    }

    /// What all the entry points share.
    pub fn items(&self) -> TokenStream {
        match self.token {
            Some(token) => external::classifier(&self.input, token),
            None => self.fused.items(),
        }
    }

    /// The cursor's type, for an argument of a function with the lifetime `'input`.
    pub fn ty(&self) -> TokenStream {
        match self.token {
            Some(token) => quote! {
                __ll1::Extern<'input, #token, impl ::core::iter::Iterator<Item: __ll1::Spanned<#token>>>
            },
            None => quote!(__ll1::Cursor<'input, __Scan>),
        }
    }

    /// Makes the cursor for an entry, from `input` and `tokens`.
    pub fn start(&self, entry: usize) -> TokenStream {
        let Some(modes) = &self.input.lexer.modes else { return self.plain_start() };
        let mode = modes::name(modes.entries[entry].mode);
        let entry = number(entry);
        quote!(__ll1::Cursor::<__Scan>::at_entry::<#mode>(input, #entry))
    }

    fn plain_start(&self) -> TokenStream {
        if self.token.is_none() {
            return quote!(__ll1::Cursor::<__Scan>::new(input));
        }
        let end = number(self.input.grammar.end().index());
        quote!(__ll1::Extern::new(input, ::core::iter::IntoIterator::into_iter(tokens), #end, __classify))
    }

    /// Consumes the lookahead, which is of one of these kinds.
    pub fn shift(&self, kinds: &Terminals) -> TokenStream {
        if self.token.is_some() { quote!(__c.shift();) } else { self.fused.shift(kinds) }
    }

    /// The mode of the token after the terminal at a site, if the grammar has several.
    pub fn mode_after(&self, site: Site) -> Option<ModeId> {
        let modes = self.input.lexer.modes.as_ref().filter(|modes| modes.are_several())?;
        Some(modes.after(site))
    }

    /// Finds the next token after a shift. Without a mode, the shift has done so.
    pub fn look(&self, mode: Option<ModeId>) -> Option<TokenStream> {
        let mode = modes::name(mode?);
        Some(quote!(__c.look_in::<#mode>();))
    }

    /// The kind of a token that a production's guard looks at, so many after the lookahead.
    pub fn peek(&self, production: (NtId, usize), ahead: usize) -> TokenStream {
        if self.input.lexer.modes.is_none() {
            let ahead = number(ahead);
            return quote!(__c.peek(#ahead));
        }
        let modes = self.modes_ahead(production, ahead);
        quote!(__c.peek_in(#modes))
    }

    /// A slice with the mode of each token after the lookahead, up to that one.
    pub fn modes_ahead(&self, production: (NtId, usize), ahead: usize) -> TokenStream {
        let modes = self.input.lexer.modes.as_ref().map(|modes| &modes.guards[&production]);
        let modes = (0..ahead).map(|index| number(modes.map_or(0, |modes| modes[index].index())));
        quote!(&[#(#modes),*])
    }

    /// The type of the `extern` tokens.
    pub fn token(&self) -> Option<&'a TokenStream> {
        self.token
    }

    /// The bytes that `__c.first()` gives for these kinds and no others, if there are such.
    pub fn first_bytes(&self, kinds: &Terminals) -> Option<Vec<usize>> {
        if self.token.is_some() { None } else { self.fused.first_bytes(kinds) }
    }

    /// All the tokens again, after `__c` has failed.
    pub fn replay(&self) -> TokenStream {
        match self.token {
            Some(_) => quote!(__c.replay()),
            None => quote!(__ll1::Lexer::new(__LEXER, input)),
        }
    }

    /// The tokens of `input` and `tokens`, for the interpreter.
    pub fn source(&self) -> TokenStream {
        match self.token {
            Some(_) => self.plain_start(),
            None => quote!(__ll1::Lexer::new(__LEXER, input)),
        }
    }
}
