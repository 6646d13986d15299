//! The values of GraphQL's two kinds of string.

use std::borrow::Cow;

const QUOTES: &str = r#"""""#;
const ESCAPED_QUOTES: &str = r#"\""""#;

/// A block string ends at the first three quotes that have no backslash before them.
pub fn block_string_length(text: &str) -> Option<usize> {
    let mut at = QUOTES.len();
    loop {
        at += text[at..].find('"')?;
        if !text[at..].starts_with(QUOTES) {
            at += 1;
        } else if text[..at].ends_with('\\') {
            at += QUOTES.len();
        } else {
            return Some(at + QUOTES.len());
        }
    }
}

/// Removes the common indentation, and the blank lines at both ends.
pub fn block_string_value(quoted: &str) -> String {
    let mut raw = Cow::Borrowed(&quoted[QUOTES.len()..quoted.len() - QUOTES.len()]);
    if raw.contains('\\') || raw.contains('\r') {
        raw = raw.replace(ESCAPED_QUOTES, QUOTES).replace("\r\n", "\n").replace('\r', "\n").into();
    }
    let indent = |line: &str| line.bytes().position(|byte| byte != b' ' && byte != b'\t');
    let common = raw.split('\n').skip(1).filter_map(indent).min().unwrap_or(0);
    let mut value = String::with_capacity(raw.len());
    let mut end_of_text = 0;
    for (number, line) in raw.split('\n').enumerate() {
        let has_text = indent(line).is_some();
        if !value.is_empty() {
            value.push('\n');
        } else if !has_text {
            continue;
        }
        value += if number == 0 { line } else { line.get(common..).unwrap_or("") };
        if has_text {
            end_of_text = value.len();
        }
    }
    value.truncate(end_of_text);
    value
}

/// The token's pattern has checked the form of the escapes, but not their values.
pub fn string_value(quoted: &str) -> Result<String, &'static str> {
    let (mut value, mut rest) = (String::new(), &quoted[1..quoted.len() - 1]);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, length) = match escape.as_bytes()[0] {
            b'b' => ('\x08', 1),
            b'f' => ('\x0c', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => unicode(escape).ok_or("a `\\u` escape in this string is no character")?,
            other => (other.into(), 1),
        };
        value += plain;
        value.push(c);
        rest = &escape[length..];
    }
    Ok(value + rest)
}

/// `u{1F600}`, `u00E9`, or a pair of surrogates.
fn unicode(escape: &str) -> Option<(char, usize)> {
    if let Some(braced) = escape.strip_prefix("u{") {
        let (digits, _) = braced.split_once('}')?;
        return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3));
    }
    let unit = |text: &str| u16::from_str_radix(text.get(..4)?, 16).ok();
    let units = [unit(&escape[1..]), escape[5..].strip_prefix("\\u").and_then(unit)];
    let c = char::decode_utf16(units.into_iter().flatten()).next()?.ok()?;
    Some((c, 6 * c.len_utf16() - 1))
}
