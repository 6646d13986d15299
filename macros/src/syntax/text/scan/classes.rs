//! Classes of characters, such as `[a-z_]` and `[#x20#x9]`.

use std::ops::RangeInclusive;

use crate::syntax::text::chars::{is_letter, is_line_end};
use crate::syntax::text::dialect::{Style, Vocabulary};
use crate::syntax::text::model::Dialect;
use crate::syntax::text::quote::read_quoted;
use crate::syntax::text::token::{Cursor, Kind};

/// Each character becomes a terminal of its own.
const MAX_CHARACTERS: usize = 256;
/// The most bytes between the brackets.
const MAX_LEN: usize = 1024;

const USE_A_TOKEN: &str = "help: declare a `token` with this rule's name, to take its place";

/// The class at the cursor, unless the bracket is an option, a literal or a rule's number.
pub fn read(cursor: &Cursor, style: &Style, vocabulary: &Vocabulary) -> Option<(Kind, usize)> {
    let text = cursor.rest();
    let has_escapes = style.dialect != Dialect::W3c || style.has_colons();
    let inner = inner(text, has_escapes)?;
    let len = inner.len() + 2;
    if cursor.starts_line() && is_rule_number(inner, &text[len..]) {
        return None;
    }
    if style.dialect == Dialect::W3c
        && let Some(range) = quoted_range(inner)
    {
        return Some((characters(&[range]), len));
    }
    let negated = inner.strip_prefix('^').filter(|rest| !rest.is_empty());
    let ranges = ranges(negated.unwrap_or(inner), has_escapes);
    let is_class = match style.dialect {
        Dialect::W3c => true,
        _ if negated.is_some() => style.is_strict(),
        _ => is_class(inner, &ranges, style, vocabulary),
    };
    if !is_class {
        return None;
    }
    let kind = if negated.is_some() {
        Kind::Refused(format!("a class with `^` has too many characters to list\n{USE_A_TOKEN}"))
    } else if style.dialect == Dialect::W3c && is_option(inner, vocabulary) {
        let option = inner.trim();
        Kind::Refused(format!(
            "under `#![ebnf(w3c)]`, brackets hold a class of characters; write `({option})?` for \
             an option"
        ))
    } else {
        characters(&ranges)
    };
    Some((kind, len))
}

/// The characters of these ranges, each once.
pub fn characters(ranges: &[RangeInclusive<char>]) -> Kind {
    let mut all = Vec::new();
    for range in ranges {
        if range.is_empty() {
            let (first, last) = (range.start(), range.end());
            return Kind::Refused(format!("this range is empty: {first:?} comes after {last:?}"));
        }
        for c in range.clone() {
            if !all.contains(&c) {
                all.push(c);
            }
            if all.len() > MAX_CHARACTERS {
                let cause = format!("a class or a range has at most {MAX_CHARACTERS} characters");
                return Kind::Refused(format!("{cause}\n{USE_A_TOKEN}"));
            }
        }
    }
    Kind::Class(all)
}

/// The character of the `#x20` that `text` starts with, and its length.
pub fn code_point(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?;
    let len = digits.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(digits.len());
    let c = char::from_u32(u32::from_str_radix(&digits[..len], 16).ok()?)?;
    Some((c, 2 + len))
}

/// What stands between the brackets, on one line.
fn inner(text: &str, has_escapes: bool) -> Option<&str> {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if at > MAX_LEN || is_line_end(c) {
            return None;
        }
        if c == ']' && !is_escaped {
            return (at > 1).then(|| &text[1..at]);
        }
        is_escaped = has_escapes && c == '\\' && !is_escaped;
    }
    None
}

fn is_rule_number(inner: &str, after: &str) -> bool {
    let after = after.trim_start_matches([' ', '\t', '\u{a0}']);
    inner.starts_with(|c: char| c.is_ascii_digit())
        && inner.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
        && after.starts_with(|c| is_letter(c) || c == '<')
}

/// The range of `'0'-'9'`.
fn quoted_range(inner: &str) -> Option<RangeInclusive<char>> {
    match inner.chars().collect::<Vec<_>>()[..] {
        ['\'', first, '\'', '-', '\'', last, '\''] | ['"', first, '"', '-', '"', last, '"'] => {
            Some(first..=last)
        }
        _ => None,
    }
}

fn ranges(inner: &str, has_escapes: bool) -> Vec<RangeInclusive<char>> {
    let mut ranges = Vec::new();
    let mut rest = inner;
    while let Some((first, after)) = character(rest, has_escapes) {
        let end = after.strip_prefix('-').and_then(|after| character(after, has_escapes));
        let (last, after) = end.unwrap_or((first, after));
        ranges.push(first..=last);
        rest = after;
    }
    ranges
}

fn character(text: &str, has_escapes: bool) -> Option<(char, &str)> {
    if let Some((c, len)) = code_point(text) {
        return Some((c, &text[len..]));
    }
    let mut rest = text.chars();
    let first = rest.next()?;
    let Some(escaped) = rest.clone().next().filter(|_| first == '\\' && has_escapes) else {
        return Some((first, rest.as_str()));
    };
    rest.next();
    let code = rest.as_str().get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let c = match (escaped, code.and_then(char::from_u32)) {
        ('u', Some(c)) => return Some((c, &rest.as_str()[4..])),
        ('n', _) => '\n',
        ('r', _) => '\r',
        ('t', _) => '\t',
        ('f', _) => '\u{c}',
        _ => escaped,
    };
    Some((c, rest.as_str()))
}

/// Whether brackets that could also be an option, or two literals, hold a class.
fn is_class(
    inner: &str,
    ranges: &[RangeInclusive<char>],
    style: &Style,
    vocabulary: &Vocabulary,
) -> bool {
    let starts_with_literal = read_quoted(inner.trim_start()).is_some();
    if starts_with_literal || vocabulary.is_name(inner.trim()) || inner.contains('[') {
        return false;
    }
    let is_wide = |range: &RangeInclusive<char>| {
        let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
        let is_one_kind = kinds.iter().any(|is| is(range.start()) && is(range.end()));
        let is_name = |c: &char| vocabulary.is_name(&c.to_string());
        // `[a-b]` and `[E-T]` may be differences.
        is_one_kind
            && range.clone().count() > 2
            && !(is_name(range.start()) && is_name(range.end()))
    };
    let letters =
        ranges.iter().filter(|range| !is_wide(range) && range.start().is_alphabetic()).count();
    let has_spaces = inner.contains(' ');
    if ranges.iter().any(is_wide) && letters == 0 && (!has_spaces || style.quotes_terminals) {
        return true;
    }
    let is_case_pair = matches!(inner.as_bytes(), [a, b] if a != b && a.eq_ignore_ascii_case(b));
    let is_marks =
        !inner.contains(|c: char| c.is_alphabetic() || "<'\"(".contains(c)) && !has_spaces;
    let has_escape = inner.contains('\\') && style.has_colons();
    style.quotes_terminals
        && style.dialect != Dialect::Bnf
        && (is_case_pair || is_marks || has_escape)
}

/// `[ item ]` or `["," item]`, which the author cannot have meant as characters.
fn is_option(inner: &str, vocabulary: &Vocabulary) -> bool {
    let is_name = |word: &str| word.len() > 1 && vocabulary.is_name(word);
    let is_literal = read_quoted(inner.trim()).is_some_and(|(literal, _)| !literal.is_empty());
    is_literal || inner.split(|c| !is_letter(c) && c != '-').any(is_name)
}
