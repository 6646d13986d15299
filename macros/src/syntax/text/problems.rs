//! Every error and warning of the text notation.

use std::ops::Range;

use super::Problem;
use super::build::MAX_NESTING;
use super::layout::Draft;
use super::quote::quote_symbol;
use super::scan::{Kind, Token};

fn at(token: &Token, message: impl Into<String>) -> Problem {
    over(token.range.clone(), message)
}

fn over(range: Range<usize>, message: impl Into<String>) -> Problem {
    let message = message.into();
    Problem { message, range }
}

/// `tokens` is not empty, and starts where a rule should.
pub fn expected_rule(tokens: &[Token]) -> Problem {
    let rest = tokens[1..].iter().take_while(|token| !token.starts_line());
    let line = &tokens[..=rest.count()];
    let arrow = line.iter().position(|token| token.kind == Kind::Arrow);
    let message = match (line, arrow) {
        ([first, ..], _) if first.kind == Kind::Bar => {
            "this `|` has no rule to continue; start with the rule's name and an arrow"
        }
        (_, Some(0)) => "this arrow has no name before it; write a rule as `Name -> symbols`",
        ([_, second, ..], _) if second.text == "=" && second.kind != Kind::Arrow => {
            "`=` is an arrow only under `#![ebnf]`; add that attribute, or write `->`"
        }
        (_, Some(_)) => {
            "the left side of a rule must be one name; write a name of several words as \
             `<two words>`"
        }
        (_, None) => {
            "expected a rule: a name, then `->`, `→`, `-->`, `::=` or `=>`; start a comment line \
             with `//`"
        }
    };
    let last = &line[arrow.unwrap_or(line.len()).saturating_sub(1)];
    over(line[0].range.start..last.range.end, message)
}

pub fn unclosed_quote(range: Range<usize>) -> Problem {
    let message =
        "this quote is not closed on its line; close it, or write `'\"'` for the quote itself";
    over(range, message)
}

pub fn unclosed_bracket(open: &Token, closer: &str) -> Problem {
    let text = open.text;
    at(
        open,
        format!(
            "this `{text}` has no matching `{closer}`; add one, or write `\"{text}\"` for the literal"
        ),
    )
}

pub fn unopened_bracket(close: &Token) -> Problem {
    let text = close.text;
    at(
        close,
        format!("this `{text}` closes nothing; remove it, or write `\"{text}\"` for the literal"),
    )
}

pub fn too_deep(open: &Token) -> Problem {
    at(
        open,
        format!(
            "brackets nest more than {MAX_NESTING} deep; move the inner part to a rule of its own"
        ),
    )
}

pub fn two_readings(word: &Token, one: &[&str], other: &[&str]) -> Problem {
    let (text, one, other) = (word.text, one.join(" "), other.join(" "));
    at(
        word,
        format!(
            "`{text}` is ambiguous: it has two readings, with `{one}` or with `{other}`; put spaces \
         between the symbols of every rule, or quote the literals"
        ),
    )
}

pub fn unsplit_word(word: &Token, pieces: &[&str]) -> Problem {
    let (text, spaced, quoted) = (word.text, pieces.join(" "), quote_symbol(word.text));
    at(
        word,
        format!(
            "`{text}` is one literal, because this grammar has spaces between its symbols; write \
         `{spaced}` for several symbols, or `{quoted}` for the literal"
        ),
    )
}

pub fn primed_literal(word: &Token) -> Problem {
    let (text, quoted) = (word.text, quote_symbol(word.text));
    at(
        word,
        format!("`{text}` has no rule, so it is a literal; give it a rule, or write `{quoted}`"),
    )
}

pub fn final_semicolon(range: Range<usize>) -> Problem {
    let message = "this `;` is a literal, because not every rule ends in one; quote it as `\";\"`, \
                   or end every rule with `;`";
    over(range, message)
}

pub fn doubtful_terminator(range: Range<usize>) -> Problem {
    let message = "this `;` ends the rule, and is no literal; if you mean one, quote it as `\";\"`, \
                   or else end the last rule with `;` too";
    over(range, message)
}

pub fn inner_arrow(arrow: &Token) -> Problem {
    let text = arrow.text;
    at(
        arrow,
        format!(
            "this `{text}` is a literal; quote it as `\"{text}\"`, or, if a rule begins here, start \
         a new line with its name"
        ),
    )
}

pub fn missing_arrow(first: &Token, rule: &Draft) -> Problem {
    let (name, arrow) = (rule.head.text, rule.arrow.text);
    at(
        first,
        format!(
            "this line has no arrow, so it continues the rule `{name}`; write `{arrow}` to begin a \
         rule, or indent the line"
        ),
    )
}

pub fn late_comment(range: Range<usize>) -> Problem {
    let message = "this `//` is a literal, and so is the text after it; give a comment a line of \
                   its own, or write `\"//\"`";
    over(range, message)
}

pub fn lone_e(word: &Token) -> Problem {
    at(
        word,
        "a lone `e` is a literal; write `ε` for the empty alternative, or `\"e\"` for the letter",
    )
}

pub fn inner_epsilon(word: &Token) -> Problem {
    let text = word.text;
    at(
        word,
        format!("`{text}` beside other symbols is a literal; remove it, or write `\"{text}\"`"),
    )
}

pub fn ellipsis(word: &Token) -> Problem {
    let text = word.text;
    at(
        word,
        format!(
            "`{text}` is a literal, not a range; list every alternative, declare a `token`, or write \
         `\"{text}\"`"
        ),
    )
}

pub fn postfix_operator(word: &Token) -> Problem {
    let text = word.text;
    at(
        word,
        format!(
            "this `{text}` is a literal; write `{{ }}` to repeat, `[ ]` for an option, or \
         `\"{text}\"` for the literal"
        ),
    )
}
