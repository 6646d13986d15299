//! Bounds on a repetition: `{b}₀³`, `{b}_0^3` and `b{0,3}`.

use crate::syntax::text::dialect::Style;
use crate::syntax::text::model::{Count, Dialect};
use crate::syntax::text::token::{Kind, Token};

/// As in the token notation, since each counted round is a state of the table.
const MAX_BOUND: usize = 256;

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const DIGITS: &str = "0123456789";

/// The bounds that `text` starts with. It touches `operand`.
pub fn read(text: &str, operand: &Token, style: &Style) -> Option<(Kind, usize)> {
    if text.starts_with('⁺') && (operand.is_symbol() || operand.kind == Kind::Close) {
        return Some((Kind::Postfix(Count::SOME), '⁺'.len_utf8()));
    }
    if text.starts_with('{') {
        let is_operand = operand.is_symbol() || operand.kind == Kind::Close;
        return in_braces(text, style).filter(|_| is_operand);
    }
    operand.is("}").then(|| as_indices(text))?
}

fn in_braces(text: &str, style: &Style) -> Option<(Kind, usize)> {
    let (min, rest) = number(&text[1..], DIGITS)?;
    let (max, rest) = match rest.strip_prefix(',') {
        Some(rest) => number(rest, DIGITS).map_or((None, rest), |(max, rest)| (Some(max), rest)),
        // Where terminals are bare, `1{0}` is a one and some zeros.
        None if style.quotes_terminals || style.dialect == Dialect::W3c => (Some(min), rest),
        None => return None,
    };
    let rest = rest.strip_prefix('}')?;
    // `1{0,}` could be a list of zeros, too.
    let is_sure = max.is_some() || style.quotes_terminals || style.is_strict();
    is_sure.then(|| (postfix(Count { min, max }), text.len() - rest.len()))
}

fn as_indices(text: &str) -> Option<(Kind, usize)> {
    let mut min = None;
    // The inner `None` is `ⁿ` or `^∞`: no limit.
    let mut max = None;
    let mut rest = text;
    loop {
        let lower = number(rest, SUBSCRIPTS).or_else(|| number(rest.strip_prefix('_')?, DIGITS));
        let upper = number(rest, SUPERSCRIPTS).or_else(|| number(rest.strip_prefix('^')?, DIGITS));
        let endless = ["ⁿ", "^n", "^∞"].into_iter().find_map(|sign| rest.strip_prefix(sign));
        if let Some((bound, after)) = lower.filter(|_| min.is_none()) {
            min = Some(bound);
            rest = after;
        } else if let Some((bound, after)) = upper.filter(|_| max.is_none()) {
            max = Some(Some(bound));
            rest = after;
        } else if let Some(after) = endless.filter(|_| max.is_none()) {
            max = Some(None);
            rest = after;
        } else {
            break;
        }
    }
    let kind = match (min, max) {
        (None, None) => return None,
        (None, Some(Some(max))) => Kind::Refused(format!(
            "this bound has two readings; write `_0^{max}` for at most {max}, or write \
             `_{max}^{max}` for exactly {max}"
        )),
        _ => postfix(Count { min: min.unwrap_or(0), max: max.flatten() }),
    };
    Some((kind, text.len() - rest.len()))
}

/// The number that `text` starts with, in these ten digits, and the text after it.
fn number<'t>(text: &'t str, digits: &str) -> Option<(usize, &'t str)> {
    let mut value: usize = 0;
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let Some(digit) = digits.chars().position(|digit| digit == c) else { break };
        value = value.saturating_mul(10).saturating_add(digit);
        rest = &rest[c.len_utf8()..];
    }
    (rest.len() < text.len()).then_some((value, rest))
}

fn postfix(count: Count) -> Kind {
    checked(count).map_or_else(Kind::Refused, Kind::Postfix)
}

pub fn checked(count: Count) -> Result<Count, String> {
    let Count { min, max } = count;
    match max {
        Some(max) if max < min => {
            Err(format!("the upper bound {max} is below the lower bound {min}"))
        }
        Some(0) => Err("this repeats nothing: the upper bound is 0".to_owned()),
        _ if max.unwrap_or(min) > MAX_BOUND => Err(format!("a bound is at most {MAX_BOUND}")),
        _ => Ok(count),
    }
}
