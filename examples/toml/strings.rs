//! The values of the four kinds of string. Their tokens' patterns have checked the syntax.

use std::borrow::Cow;

pub fn literal(token: &str) -> Cow<'_, str> {
    Cow::Borrowed(&token[1..token.len() - 1])
}

pub fn basic(token: &str) -> Result<Cow<'_, str>, String> {
    unescape(literal(token))
}

/// A line end right after the opening quotes is dropped, and CRLF becomes LF.
pub fn multiline_literal(token: &str) -> Cow<'_, str> {
    let body = &token[3..token.len() - 3];
    let body = body.strip_prefix("\r\n").or(body.strip_prefix('\n')).unwrap_or(body);
    if body.contains('\r') { Cow::Owned(body.replace('\r', "")) } else { Cow::Borrowed(body) }
}

pub fn multiline_basic(token: &str) -> Result<Cow<'_, str>, String> {
    unescape(multiline_literal(token))
}

fn unescape(body: Cow<'_, str>) -> Result<Cow<'_, str>, String> {
    if !body.contains('\\') {
        return Ok(body);
    }
    let mut value = String::with_capacity(body.len());
    let mut rest = &*body;
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b' ' | b'\t' | b'\n' => {
                rest = escape.trim_start_matches([' ', '\t', '\n']);
                continue;
            }
            b'b' => ('\x08', 1),
            b'f' => ('\x0c', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => (scalar_value(&escape[1..5])?, 5),
            b'U' => (scalar_value(&escape[1..9])?, 9),
            other => (other.into(), 1),
        };
        value.push(character);
        rest = &escape[length..];
    }
    Ok(Cow::Owned(value + rest))
}

fn scalar_value(digits: &str) -> Result<char, String> {
    let number = u32::from_str_radix(digits, 16).ok();
    number.and_then(char::from_u32).ok_or_else(|| format!("U+{digits} is no Unicode character"))
}
