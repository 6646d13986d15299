//! The other spellings of brackets and braces, which a preprocessor leaves as they are.

/// Each has the length of its digraph, so that columns stay the same.
const DIGRAPHS: [(&str, &str); 4] = [("<:", "[ "), (":>", " ]"), ("<%", "{ "), ("%>", " }")];

/// The text with the usual spellings, but in literals, comments and directives.
pub fn respell(mut text: &str) -> String {
    let mut respelt = String::with_capacity(text.len());
    while let Some(start) = text.find(['<', ':', '%', '"', '\'', '/', '#']) {
        let (before, rest) = text.split_at(start);
        let piece = match DIGRAPHS.iter().find(|(digraph, _)| rest.starts_with(digraph)) {
            Some((_, usual)) => usual,
            None => &rest[..verbatim_length(rest)],
        };
        respelt += before;
        respelt += piece;
        text = &rest[piece.len()..];
    }
    respelt + text
}

/// How many bytes at the start can hold no digraph. The first is ASCII.
fn verbatim_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'/', b'*', ..] => text[2..].find("*/").map_or(text.len(), |inside| inside + 4),
        [b'/', b'/', ..] | [b'#', ..] => text.find('\n').unwrap_or(text.len()),
        [b'<', b'<', ..] => 2,
        [quote @ (b'"' | b'\''), rest @ ..] => {
            let mut is_escaped = false;
            for (index, byte) in rest.iter().enumerate() {
                if byte == quote && !is_escaped || *byte == b'\n' {
                    return index + 2;
                }
                is_escaped = *byte == b'\\' && !is_escaped;
            }
            text.len()
        }
        _ => 1,
    }
}
