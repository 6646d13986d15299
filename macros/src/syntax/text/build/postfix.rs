//! Decides which `*`, `+` and `?` are operators.
//!
//! Wirth's EBNF has none, so under `#![ebnf]` they can be bare terminals:
//!
//! ```text
//! list = item+ "."?       operators: each clings to its operand
//! term = f { * f }        a terminal: it has no operand, and so is every `*` of that text
//! sum  = t + t | "x"      either, so it stays a terminal, with a warning
//! ```

use super::names::Names;
use crate::syntax::text::model::{Count, Dialect};
use crate::syntax::text::rules::RawText;
use crate::syntax::text::token::{Kind, Token, closes_alternative};

const SIGNS: [(&str, Count); 3] = [("*", Count::ANY), ("+", Count::SOME), ("?", Count::OPTIONAL)];

/// A sign that comes after an operand.
struct Use {
    rule: usize,
    at: usize,
    /// Where the operand starts in the text.
    operand_start: usize,
    /// Its index in [`SIGNS`].
    sign: usize,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// `item* x`, `(a b)*`: only an operator is written so.
    Operator,
    /// `char* x`, `item * |`: it is an operator if others are.
    Likely,
    /// `item * |`, among bare terminals.
    Last,
    /// `a + b`, `a+b`.
    Infix,
}

pub fn mark(text: &mut RawText, names: &Names) {
    if text.style.dialect == Dialect::Bnf {
        return;
    }
    let quotes = text.style.quotes_terminals;
    let (uses, is_terminal) = find_uses(text, names);
    let has_operators = uses.iter().any(|it| it.shape == Shape::Operator && !is_terminal[it.sign]);
    let is_quoted = SIGNS.map(|(sign, _)| {
        let mut tokens = text.rules.iter().flat_map(|rule| &rule.body);
        tokens.any(|token| matches!(&token.kind, Kind::Quoted(literal) if literal == sign))
    });
    let is_operator_somewhere: [bool; 3] = std::array::from_fn(|sign| {
        uses.iter().any(|it| it.sign == sign && it.shape == Shape::Operator)
    });
    for Use { rule, at, operand_start, sign, shape } in uses {
        let is_operator = match shape {
            _ if text.style.is_strict() => true,
            _ if is_terminal[sign] => false,
            Shape::Operator => true,
            Shape::Likely => has_operators,
            Shape::Last => is_operator_somewhere[sign],
            Shape::Infix => quotes && has_operators && (is_quoted[sign] || sign != 1),
        };
        let body = &mut text.rules[rule].body;
        if is_operator {
            body[at].kind = Kind::Postfix(SIGNS[sign].1);
        } else if quotes
            || is_operator_somewhere[sign]
            || matches!(shape, Shape::Operator | Shape::Likely)
        {
            let operand = &text.source[operand_start..body[at - 1].range.end];
            text.problems
                .warn(operand_start..body[at].range.end, literal_sign(operand, SIGNS[sign].0));
        }
    }
}

/// Also says for each of [`SIGNS`] whether it stands somewhere with no operand.
fn find_uses(text: &RawText, names: &Names) -> (Vec<Use>, [bool; 3]) {
    let is_spaced = text.rules.iter().any(|rule| !rule.arrow.touches());
    let mut uses = Vec::new();
    let mut is_terminal = [false; 3];
    for (index, rule) in text.rules.iter().enumerate() {
        let mut open = Vec::new();
        let mut operand_start = None;
        for (at, token) in rule.body.iter().enumerate() {
            if let Some(sign) =
                SIGNS.iter().position(|sign| token.kind == Kind::Mark && token.is(sign.0))
            {
                match operand_start {
                    Some(operand_start) => {
                        let shape =
                            shape(&rule.body, at, names, is_spaced, text.style.quotes_terminals);
                        uses.push(Use { rule: index, at, operand_start, sign, shape });
                    }
                    None => is_terminal[sign] = true,
                }
            }
            operand_start = match token.kind {
                Kind::Open => {
                    open.push(token.range.start);
                    None
                }
                Kind::Close => open.pop(),
                Kind::Refused(_) => Some(token.range.start),
                _ => token.is_symbol().then_some(token.range.start),
            };
        }
    }
    (uses, is_terminal)
}

fn shape(
    body: &[Token],
    at: usize,
    names: &Names,
    is_spaced: bool,
    quotes_terminals: bool,
) -> Shape {
    let (operand, sign, next) = (&body[at - 1], &body[at], body.get(at + 1));
    let is_last = closes_alternative(next);
    let is_bracket = matches!(operand.kind, Kind::Close | Kind::Class(_));
    if !sign.touches() {
        return match is_last {
            true if quotes_terminals && (is_bracket || sign.is("?")) => Shape::Operator,
            true if quotes_terminals || is_bracket => Shape::Likely,
            true => Shape::Last,
            _ => Shape::Infix,
        };
    }
    let is_set_off = is_last || next.is_some_and(|next| !next.touches());
    let is_name = operand.kind != Kind::Word || names.get(operand.text).is_some();
    if quotes_terminals || is_bracket || (is_set_off && is_name && is_spaced) {
        Shape::Operator
    } else if is_set_off {
        Shape::Likely
    } else {
        Shape::Infix
    }
}

fn literal_sign(operand: &str, sign: &str) -> String {
    let operand = operand.split_whitespace().collect::<Vec<_>>().join(" ");
    let operator = match sign {
        "*" => format!("`{{ {operand} }}` to repeat"),
        "+" => format!("`{operand} {{ {operand} }}` to repeat"),
        _ => format!("`[ {operand} ]` for an option"),
    };
    format!("this `{sign}` is a literal; write {operator}, or write `{operand} \"{sign}\"`")
}
