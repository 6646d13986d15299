use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use crate::integer;

#[derive(pest_derive::Parser)]
#[grammar = "parsers/pest/arithmetic.pest"]
struct Grammar;

pub fn parse(source: &str) -> Option<i64> {
    let pratt = PrattParser::new()
        .op(Op::infix(Rule::plus, Assoc::Left) | Op::infix(Rule::minus, Assoc::Left))
        .op(Op::infix(Rule::times, Assoc::Left));
    let sum = Grammar::parse(Rule::document, source).ok()?.next()?;
    Some(evaluate(sum, &pratt))
}

fn evaluate(pair: Pair<'_, Rule>, pratt: &PrattParser<Rule>) -> i64 {
    if pair.as_rule() == Rule::number {
        return integer(pair.as_str().as_bytes());
    }
    pratt
        .map_primary(|atom| evaluate(atom, pratt))
        .map_infix(|a, operator, b| match operator.as_rule() {
            Rule::plus => a.wrapping_add(b),
            Rule::minus => a.wrapping_sub(b),
            _ => a.wrapping_mul(b),
        })
        .parse(pair.into_inner())
}
