//! lalrpop, over the same logos lexers as the recursive descent parser.
//! `#[recursive_ascent]` is faster here than its default tables.

pub mod arithmetic;
pub mod json;

use logos::Logos;

/// Tokens in the form that lalrpop takes from an external lexer.
fn tokens<'a, T>(source: &'a str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'a, Source = [u8], Error = (), Extras = ()>,
{
    T::lexer(source.as_bytes()).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
