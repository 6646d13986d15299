use winnow::combinator::{dispatch, empty, fail, opt, peek, preceded, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_till, take_while};

use crate::Json;

/// The bytes left to read, and the whole source.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(source: &str) -> Option<Json<'_>> {
    let input = Input { input: source.as_bytes(), state: source };
    preceded(space, terminated(value, space)).parse(input).ok()
}

fn value<'a>(input: &mut Input<'a>) -> Result<Json<'a>> {
    dispatch! {peek(any);
        b'"' => string.map(Json::Str),
        b'-' | b'0'..=b'9' => number.map(Json::Num),
        b'[' => list(value, b']').map(Json::Arr),
        b'{' => list(member, b'}').map(Json::Obj),
        b't' => b"true".map(|_| Json::Bool(true)),
        b'f' => b"false".map(|_| Json::Bool(false)),
        b'n' => b"null".map(|_| Json::Null),
        _ => fail,
    }
    .parse_next(input)
}

fn member<'a>(input: &mut Input<'a>) -> Result<(&'a str, Json<'a>)> {
    let key = terminated(string, (space, b':', space)).parse_next(input)?;
    Ok((key, value(input)?))
}

/// Items from an opening bracket, which the caller has peeked at, up to `close`.
fn list<'a, T>(
    mut item: impl Parser<Input<'a>, T, EmptyError>,
    close: u8,
) -> impl Parser<Input<'a>, Vec<T>, EmptyError> {
    move |input: &mut Input<'a>| {
        let mut items = Vec::new();
        if preceded((any, space), opt(close)).parse_next(input)?.is_some() {
            return Ok(items);
        }
        loop {
            items.push(item.parse_next(input)?);
            match preceded(space, any).parse_next(input)? {
                b',' => space(input)?,
                byte if byte == close => return Ok(items),
                _ => return Err(EmptyError),
            }
        }
    }
}

fn string<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let start = offset(input);
    b'"'.parse_next(input)?;
    loop {
        let plain = take_till(0.., (b'"', b'\\', ..0x20));
        match preceded(plain, any).parse_next(input)? {
            b'"' => return Ok(&input.state[start..offset(input)]),
            b'\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut Input<'_>) -> Result<()> {
    dispatch! {any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let start = offset(input);
    let whole = dispatch! {any;
        b'0' => empty,
        b'1'..=b'9' => take_while(0.., b'0'..=b'9').void(),
        _ => fail,
    };
    let fraction = (b'.', digits);
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digits);
    (opt(b'-'), whole, opt(fraction), opt(exponent)).void().parse_next(input)?;
    Ok(&input.state[start..offset(input)])
}

fn digits(input: &mut Input<'_>) -> Result<()> {
    take_while(1.., b'0'..=b'9').void().parse_next(input)
}

fn space(input: &mut Input<'_>) -> Result<()> {
    take_while(0.., (b' ', b'\n', b'\t', b'\r')).void().parse_next(input)
}

fn offset(input: &Input<'_>) -> usize {
    input.state.len() - input.input.len()
}
