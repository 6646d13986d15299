use winnow::combinator::{delimited, dispatch, opt, peek};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

use crate::integer;

type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(source: &str) -> Option<i64> {
    sum.parse(source.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Result<i64> {
    let mut n = product(input)?;
    loop {
        n = match opt(one_of((b'+', b'-'))).parse_next(input)? {
            Some(b'+') => n.wrapping_add(product(input)?),
            Some(_) => n.wrapping_sub(product(input)?),
            None => return Ok(n),
        };
    }
}

fn product(input: &mut &[u8]) -> Result<i64> {
    let mut n = atom(input)?;
    while opt(b'*').parse_next(input)?.is_some() {
        n = n.wrapping_mul(atom(input)?);
    }
    Ok(n)
}

fn atom(input: &mut &[u8]) -> Result<i64> {
    let bare = dispatch! {peek(any);
        b'(' => delimited(b'(', sum, b')'),
        _ => take_while(1.., b'0'..=b'9').map(integer),
    };
    delimited(space, bare, space).parse_next(input)
}

fn space(input: &mut &[u8]) -> Result<()> {
    take_while(0.., (b' ', b'\n', b'\t', b'\r')).void().parse_next(input)
}
