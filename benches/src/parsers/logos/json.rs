// `build-times` compiles this file on its own, so it may use only `logos` and `Json`.

use logos::Logos;

use crate::Json;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false, skip r"[ \n\t\r]+")]
pub enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""(?-u:[^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    Str,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Num,
}

type Lexer<'a> = logos::Lexer<'a, Token>;

pub fn parse(source: &str) -> Option<Json<'_>> {
    let mut lexer = Token::lexer(source.as_bytes());
    let json = value(source, next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(json)
}

#[inline]
fn next(lexer: &mut Lexer<'_>) -> Option<Token> {
    lexer.next()?.ok()
}

#[inline(always)]
fn value<'a>(source: &'a str, first: Token, lexer: &mut Lexer<'a>) -> Option<Json<'a>> {
    Some(match first {
        Token::Str => Json::Str(&source[lexer.span()]),
        Token::Num => Json::Num(&source[lexer.span()]),
        Token::OpenBracket => Json::Arr(list(source, lexer, value, Token::CloseBracket)?),
        Token::OpenBrace => Json::Obj(list(source, lexer, member, Token::CloseBrace)?),
        Token::True => Json::Bool(true),
        Token::False => Json::Bool(false),
        Token::Null => Json::Null,
        _ => return None,
    })
}

fn member<'a>(source: &'a str, first: Token, lexer: &mut Lexer<'a>) -> Option<(&'a str, Json<'a>)> {
    let key = &source[lexer.span()];
    if first != Token::Str || next(lexer)? != Token::Colon {
        return None;
    }
    Some((key, value(source, next(lexer)?, lexer)?))
}

fn list<'a, T>(
    source: &'a str,
    lexer: &mut Lexer<'a>,
    item: impl Fn(&'a str, Token, &mut Lexer<'a>) -> Option<T>,
    close: Token,
) -> Option<Vec<T>> {
    let mut items = Vec::new();
    let mut first = next(lexer)?;
    if first == close {
        return Some(items);
    }
    loop {
        items.push(item(source, first, lexer)?);
        match next(lexer)? {
            Token::Comma => first = next(lexer)?,
            token => return (token == close).then_some(items),
        }
    }
}
