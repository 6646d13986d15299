//! The signs by which the rough rules of a text give away its dialect.

use std::collections::HashSet;

use super::survey::Survey;
use super::vocabulary::Vocabulary;
use crate::syntax::text::chars::{may_mean_empty, means_empty};
use crate::syntax::text::model::Dialect;
use crate::syntax::text::token::{Kind, Token};

const POSTFIX: [&str; 3] = ["*", "+", "?"];
const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];

/// No grammar has so many bare commas, and hardly two symbols without one.
const MANY_COMMAS: usize = 8;

fn ends_operand(token: &Token) -> bool {
    token.is_symbol() || token.is_any(&CLOSERS)
}

fn starts_operand(token: &Token) -> bool {
    token.is_symbol() || token.is_any(&OPENERS)
}

/// Whether the terminals that are quoted without need outweigh the bare ones.
pub fn quotes_terminals(survey: &Survey, vocabulary: &Vocabulary, dialect: Dialect) -> bool {
    let needs_quotes = |literal: &str| {
        ["", "|", ";", "\"", "'"].contains(&literal)
            || means_empty(literal)
            || may_mean_empty(literal)
            || (dialect != Dialect::Bnf && "()[]{}.=".contains(literal))
    };
    let mut quoted = HashSet::new();
    let mut words = HashSet::new();
    for token in survey.tokens() {
        let text = token.text;
        if let Kind::Quoted(literal) = &token.kind
            && !needs_quotes(literal)
        {
            quoted.insert(literal);
        }
        // Capitals name tokens.
        let is_terminal = text.contains(char::is_lowercase) && !means_empty(text);
        if token.kind == Kind::Word && is_terminal && !vocabulary.is_name(text) {
            words.insert(text);
        }
    }
    // Rules with colons often leave tokens undefined, and the words of ISO's names are no names.
    let has_terminals_among_words =
        survey.own_arrow != Some(":") && matches!(commas(survey, vocabulary), Commas::Literal);
    let words = if has_terminals_among_words { words.len() } else { 0 };
    !quoted.is_empty() && quoted.len() >= words + 2 * bare_marks(survey)
}

/// How many kinds of punctuation can be nothing but terminals. Classes are passed over.
pub fn bare_marks(survey: &Survey) -> usize {
    let operators = [",", ".", "-", "…", "...", "=", "~", "/", "\"", "'"];
    let mut marks = HashSet::new();
    for rule in &survey.rules {
        let mut is_in_class = false;
        for (at, token) in rule.body.iter().enumerate() {
            is_in_class = token.is("[") || (is_in_class && token.touches() && !token.is("]"));
            let follows_operand = rule.body[..at].last().is_some_and(ends_operand);
            let is_operator = token.is_any(&OPENERS)
                || token.is_any(&CLOSERS)
                || (token.is_any(&POSTFIX) && follows_operand)
                || token.is_any(&operators);
            if token.kind == Kind::Mark && !is_in_class && !is_operator {
                marks.insert(token.text);
            }
        }
    }
    marks.len()
}

/// The first `*`, `+` or `?` that stands as a postfix operator does.
pub fn postfix<'s, 'a>(
    survey: &'s Survey<'a>,
    vocabulary: &Vocabulary,
    quotes_terminals: bool,
) -> Option<&'s Token<'a>> {
    let is_spaced = |pair: &[Token]| {
        pair[0].kind != Kind::Bar && pair[1].kind != Kind::Bar && !pair[1].touches()
    };
    let has_spaces = survey.rules.iter().any(|rule| rule.body.windows(2).any(is_spaced));
    for rule in &survey.rules {
        for (at, pair) in rule.body.windows(2).enumerate() {
            let [operand, sign] = pair else { continue };
            if !sign.is_any(&POSTFIX) || !ends_operand(operand) {
                continue;
            }
            let next = rule.body.get(at + 2);
            let is_last = next.is_none_or(|next| next.kind == Kind::Bar || next.is_any(&CLOSERS));
            let is_set_off = is_last || next.is_some_and(|next| !next.touches());
            let is_word = operand.kind == Kind::Word;
            let is_letter = is_word && !operand.text.contains(char::is_lowercase);
            let is_token = survey.own_arrow.is_some() && !operand.text.contains(char::is_lowercase);
            let is_operand = !is_word || is_token || vocabulary.is_name(operand.text);
            // `F->F*|(E)*` is a grammar of regular expressions.
            let is_exercise =
                !has_spaces && (is_letter && operand.text.len() < 3 || operand.is(")"));
            let is_postfix = if quotes_terminals {
                sign.touches() || is_last
            } else {
                sign.touches() && is_set_off && is_operand && !is_exercise
            };
            if is_postfix {
                return Some(sign);
            }
        }
    }
    None
}

/// The first opening bracket that looks like EBNF, and not like a terminal.
pub fn bracket<'s, 'a>(survey: &'s Survey<'a>, quotes_terminals: bool) -> Option<&'s Token<'a>> {
    let quoted: HashSet<_> = survey.tokens().filter_map(quoted_text).collect();
    for rule in &survey.rules {
        let mut open = Vec::new();
        for (at, token) in rule.body.iter().enumerate() {
            if token.is_any(&OPENERS) {
                open.push(at);
            } else if let Some(pair) = CLOSERS.iter().position(|closer| token.is(closer))
                && let Some(start) = open.pop_if(|start| rule.body[*start].is(OPENERS[pair]))
            {
                let opener = &rule.body[start];
                let is_spared = quotes_terminals && (pair > 0 || quoted.contains("("));
                let is_weight = matches!(&rule.body[start..=at], [_, _, dot, _, _] if dot.is(".") && dot.touches());
                let is_class = pair == 1 && (is_weight || is_class(&rule.body[start..=at]));
                if at > start + 1 && !is_class && (is_spared || is_operator(&rule.body, start, at))
                {
                    return Some(opener);
                }
            }
        }
    }
    None
}

/// The halves of each pair that is written as `\[ … \]`.
pub fn escaped_brackets(survey: &Survey) -> Vec<char> {
    let is_escaped = |bracket: &str| {
        let mut pairs = survey.rules.iter().flat_map(|rule| rule.body.windows(2));
        pairs.any(|pair| pair[0].is("\\") && pair[1].is(bracket) && pair[1].touches())
    };
    let mut brackets = Vec::new();
    for (opener, closer) in OPENERS.into_iter().zip(CLOSERS) {
        if is_escaped(opener) && is_escaped(closer) {
            brackets.extend(opener.chars().chain(closer.chars()));
        }
    }
    brackets
}

fn quoted_text<'t>(token: &'t Token) -> Option<&'t str> {
    if let Kind::Quoted(literal) = &token.kind { Some(literal) } else { None }
}

/// Brackets around a range, with no space in them.
fn is_class(tokens: &[Token]) -> bool {
    let is_tight = tokens[1..].iter().all(|token| token.touches() && !token.is_quoted());
    let has_range = |token: &Token| {
        ["a-z", "A-Z", "a-f", "-9", "-7"].iter().any(|range| token.text.contains(range))
    };
    is_tight && tokens.iter().any(has_range)
}

/// `['0'-'9']`.
fn is_quoted_range(tokens: &[Token]) -> bool {
    matches!(tokens, [_, first, dash, last, _] if first.is_quoted() && dash.is("-") && last.is_quoted())
}

/// Whether the brackets at `open` and `close` hold what only EBNF's would.
fn is_operator(body: &[Token], open: usize, close: usize) -> bool {
    // A longer look could make a text of nested brackets slow, and would seldom tell more.
    let inner = &body[open + 1..close.min(open + 64)];
    let (first, last) = (&body[open + 1], &body[close - 1]);
    // In `( | )` and `( X | E )` the brackets may be terminals of two alternatives.
    let is_whole = |at: Option<&Token>| at.is_none_or(|token| token.kind == Kind::Bar);
    let is_inside = !is_whole(body[..open].last()) || !is_whole(body.get(close + 1));
    let has_choice = inner.iter().any(|token| token.kind == Kind::Bar)
        && first.kind != Kind::Bar
        && last.kind != Kind::Bar;
    if has_choice && (is_inside || !body[open].is("(")) {
        return true;
    }
    if body[open].is("(") {
        return false;
    }
    let has_bound =
        body.get(close + 1).is_some_and(|next| next.text.starts_with(['₀', '₁', '²', '³']));
    let starts_with_link = matches!(first.kind, Kind::Mark) && !first.is_any(&OPENERS)
        || first.is_quoted() && inner.len() > 1
        || first.text.eq_ignore_ascii_case("else");
    let repeats =
        body[open].is("{") && body[..open].last().is_some_and(|item| item.text == last.text);
    // `[ sign ] digits`, since a block or an index seldom comes first.
    let leads = is_whole(body[..open].last())
        && body.get(close + 1).is_some_and(|next| next.is_symbol() && next.text.len() > 2);
    let holds_bracket = inner.iter().any(|token| token.is("{")) && body[open].is("[");
    // `a [<b>]` is set off as an option is, and unlike the index in `a[<b>]` or `a [ <b> ]`.
    let clings = !body[open].touches() && first.touches() && body[close].touches() && is_inside;
    clings || has_bound || starts_with_link || repeats || leads || holds_bracket
}

pub enum Commas<'s, 'a> {
    /// They stand between all symbols, and beside a quoted one, as only in ISO 14977.
    Join(&'s Token<'a>),
    /// They stand between all symbols, but there is little to go by.
    MayJoin(&'s Token<'a>),
    Literal,
}

pub fn commas<'s, 'a>(survey: &'s Survey<'a>, vocabulary: &Vocabulary) -> Commas<'s, 'a> {
    let mut joining = Vec::new();
    let mut beside_quote = None;
    let mut missing = 0;
    for rule in &survey.rules {
        let mut is_in_prose = false;
        for (at, token) in rule.body.iter().enumerate() {
            // A special sequence: `? any letter ?`.
            if token.is("?") && (is_in_prose || !rule.body[..at].last().is_some_and(ends_operand)) {
                is_in_prose = !is_in_prose;
            }
            if is_in_prose {
                continue;
            }
            let before = rule.body[..at]
                .last()
                .filter(|before| ends_operand(before) || before.is_any(&["-", "?", "+", "*"]));
            if token.is(",") {
                let after =
                    rule.body.get(at + 1).filter(|after| starts_operand(after) || after.is("?"));
                let (Some(before), Some(after)) = (before, after) else {
                    missing += 1;
                    continue;
                };
                joining.push(token);
                if before.is_quoted() || after.is_quoted() {
                    beside_quote = beside_quote.or(Some(token));
                }
            } else if let Some(before) =
                before.filter(|before| ends_operand(before) && starts_operand(token))
            {
                let is_name_part = |word: &Token| word.kind == Kind::Word && word.text.len() > 1;
                let may_be_one_name = is_name_part(before)
                    && is_name_part(token)
                    && (survey.rules.iter().any(|rule| rule.name.contains(' '))
                        || !vocabulary.is_name(before.text) && !vocabulary.is_name(token.text));
                missing += usize::from(!may_be_one_name);
            }
        }
    }
    match (joining.first(), beside_quote) {
        // A long text may have lost a comma or two.
        _ if missing * 5 > joining.len() => Commas::Literal,
        (_, Some(comma)) => Commas::Join(comma),
        (Some(comma), None) if survey.rules[0].arrow.is("=") || joining.len() >= MANY_COMMAS => {
            Commas::MayJoin(comma)
        }
        _ => Commas::Literal,
    }
}

/// The first sign that only the W3C's notation has: `#x20` or `[^`.
pub fn w3c<'s, 'a>(survey: &'s Survey<'a>) -> Option<&'s [Token<'a>]> {
    let is_code = |text: &str| {
        text.strip_prefix('x').is_some_and(|code| code.starts_with(|c: char| c.is_ascii_hexdigit()))
    };
    survey.rules.iter().flat_map(|rule| rule.body.windows(2)).find(|pair| {
        let is_sign =
            (pair[0].is("#") && is_code(pair[1].text)) || (pair[0].is("[") && pair[1].is("^"));
        is_sign && pair[1].touches()
    })
}

/// Whether the W3C's notation could read it: its brackets are classes, and its words are names.
pub fn fits_w3c(survey: &Survey, vocabulary: &Vocabulary) -> bool {
    for rule in &survey.rules {
        let mut rest = &rule.body[..];
        while let Some(token) = rest.first() {
            let class_len = || rest.iter().position(|token| token.is("]")).map(|end| end + 1);
            let len = match token.kind {
                Kind::Mark if token.is("[") => class_len()
                    .filter(|&len| is_class(&rest[..len]) || is_quoted_range(&rest[..len])),
                Kind::Mark if token.is_any(&["{", ","]) => None,
                Kind::Word => vocabulary.is_name(token.text).then_some(1),
                Kind::Angle(_) => None,
                _ => Some(1),
            };
            let Some(len) = len else { return false };
            rest = &rest[len..];
        }
    }
    survey.rules.iter().all(|rule| rule.arrow.is("::="))
}

/// The first sign that only ABNF has: `%x41`, `1*DIGIT`, `=/`, or `/` between quoted literals.
pub fn abnf<'s, 'a>(survey: &'s Survey<'a>) -> Option<&'s Token<'a>> {
    let is_abnf = survey.rules.iter().all(|rule| rule.arrow.is("="))
        && !survey.tokens().any(|token| token.kind == Kind::Bar || token.is("{"));
    for rule in survey.rules.iter().filter(|_| is_abnf) {
        if let Some(first) = rule.body.first().filter(|first| first.is("/") && first.touches()) {
            return Some(first);
        }
        for (at, pair) in rule.body.windows(2).enumerate() {
            let [token, next] = pair else { continue };
            let before = rule.body[..at].last();
            let is_code = token.is("%") && next.touches() && next.text.starts_with(['x', 'd', 'b']);
            let is_count = before.is_some_and(|count| count.text.starts_with(char::is_numeric));
            let is_prefix = token.is("*")
                && next.touches()
                && (is_count && token.touches() && next.text.len() > 1
                    || !token.touches() && next.is("("));
            let is_choice =
                token.is("/") && (next.is_quoted() || before.is_some_and(Token::is_quoted));
            if is_code || is_prefix || is_choice {
                return Some(token);
            }
        }
    }
    None
}
