use chumsky::prelude::*;

use super::{digits, space, symbol};
use crate::integer;

pub fn parse(source: &str) -> Option<i64> {
    space().ignore_then(sum()).parse(source.as_bytes()).into_output()
}

fn sum<'a>() -> impl Parser<'a, &'a [u8], i64> {
    recursive(|sum| {
        let number = digits().to_slice().map(integer).then_ignore(space());
        let atom = number.or(sum.delimited_by(symbol(b'('), symbol(b')')));

        let factors = symbol(b'*').ignore_then(atom.clone()).repeated();
        let product = atom.foldl(factors, i64::wrapping_mul);

        let terms = symbol(b'+').or(symbol(b'-')).then(product.clone()).repeated();
        product.foldl(terms, |a, (operator, b)| match operator {
            b'+' => a.wrapping_add(b),
            _ => a.wrapping_sub(b),
        })
    })
}
