//! The values of GraphQL's two kinds of string.

const QUOTES: &str = r#"""""#;
const ESCAPED_QUOTES: &str = r#"\""""#;

/// A block string ends at the first three quotes that have no backslash before them.
pub fn block_string_length(text: &str) -> Option<usize> {
    let mut ends = text.match_indices(QUOTES).skip(1);
    let (end, _) = ends.find(|&(at, _)| !text[..at].ends_with('\\'))?;
    Some(end + QUOTES.len())
}

/// Removes the common indentation, and the blank lines at both ends.
pub fn block_string_value(quoted: &str) -> String {
    let raw = &quoted[QUOTES.len()..quoted.len() - QUOTES.len()];
    let raw = raw.replace(ESCAPED_QUOTES, QUOTES).replace("\r\n", "\n");
    let mut lines: Vec<_> = raw.split(['\n', '\r']).collect();
    let indent = |line: &&str| line.find(|c| c != ' ' && c != '\t');
    let common = lines[1..].iter().filter_map(indent).min().unwrap_or(0);
    for line in &mut lines[1..] {
        *line = line.get(common..).unwrap_or("");
    }
    let has_text = |line: &&str| indent(line).is_some();
    match (lines.iter().position(has_text), lines.iter().rposition(has_text)) {
        (Some(first), Some(last)) => lines[first..=last].join("\n"),
        _ => String::new(),
    }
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
