use chumsky::prelude::*;

use super::{byte, digits, space, symbol};
use crate::Json;

pub fn parse(source: &str) -> Option<Json<'_>> {
    space().ignore_then(value(source)).parse(source.as_bytes()).into_output()
}

fn value<'a>(source: &'a str) -> impl Parser<'a, &'a [u8], Json<'a>> {
    let text = move |span: SimpleSpan| &source[span.into_range()];

    let exponent = one_of(b"eE").then(one_of(b"+-").or_not()).then(digits());
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits()))
        .then(just(b'.').then(digits()).or_not())
        .then(exponent.or_not())
        .to_span()
        .map(text);

    let plain = byte(|b| !matches!(b, b'"' | b'\\' | ..0x20)).repeated();
    let unicode = just(b'u').ignore_then(byte(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(unicode));
    let string = plain
        .then(escape.then(plain).repeated())
        .delimited_by(just(b'"'), just(b'"'))
        .to_span()
        .map(text);

    recursive(move |value| {
        let member = string.then_ignore(space().then(symbol(b':'))).then(value.clone());
        let members = member.separated_by(symbol(b',')).collect();
        let items = value.separated_by(symbol(b',')).collect();
        choice((
            string.map(Json::Str),
            number.map(Json::Num),
            items.delimited_by(symbol(b'['), just(b']')).map(Json::Arr),
            members.delimited_by(symbol(b'{'), just(b'}')).map(Json::Obj),
            just(b"true").to(Json::Bool(true)),
            just(b"false").to(Json::Bool(false)),
            just(b"null").to(Json::Null),
        ))
        .then_ignore(space())
    })
}
