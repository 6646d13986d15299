//! chumsky, on bytes, with its zero-sized default error.

pub mod arithmetic;
pub mod json;

use chumsky::prelude::*;

fn byte<'a>(test: impl Fn(&u8) -> bool + Copy) -> impl Parser<'a, &'a [u8], ()> + Copy {
    any().filter(test).ignored()
}

fn digits<'a>() -> impl Parser<'a, &'a [u8], ()> + Copy {
    byte(u8::is_ascii_digit).repeated().at_least(1)
}

/// Not `padded`, which also takes form feeds and other space that JSON forbids.
fn space<'a>() -> impl Parser<'a, &'a [u8], ()> + Copy {
    byte(|b| matches!(b, b' ' | b'\n' | b'\t' | b'\r')).repeated()
}

fn symbol<'a>(symbol: u8) -> impl Parser<'a, &'a [u8], u8> + Copy {
    just(symbol).then_ignore(space())
}
