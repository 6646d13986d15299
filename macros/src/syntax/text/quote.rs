//! Quoted literals and angle names, read and written.

use super::chars::{self, is_bar, is_letter, is_line_end, is_space};

/// Spells a literal so that it reads back unchanged. Empty text gives `""`, which is no symbol.
pub fn quote_symbol(literal: &str) -> String {
    let mut quoted = String::from('"');
    for (at, c) in literal.char_indices() {
        match c {
            // At the start, these would read as a lone backslash and as a bare quote.
            '"' if at == 0 && ends_word(&literal[1..]) && literal.len() > 1 => {
                quoted.extend(c.escape_unicode());
            }
            ' ' if at == 0 && literal.len() > 1 => quoted.extend(c.escape_unicode()),
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if c.is_control() || (is_space(c) && c != ' ') => quoted.extend(c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// Spells a rule's name so that it reads back unchanged.
pub fn spell_name(name: &str) -> String {
    let is_plain = chars::name_len(name) == name.len()
        && !name.starts_with(char::is_numeric)
        && !chars::means_empty(name);
    if is_plain { name.to_owned() } else { format!("<{name}>") }
}

/// A name as the rules have it: without angle brackets, and with every prime as `'`.
pub fn plain_rule_name(written: &str) -> String {
    let angled = read_angle(written).filter(|(_, len)| *len == written.len());
    angled.map_or_else(|| chars::plain_primes(written), |(name, _)| name)
}

/// The name in the angle brackets that `text` starts with, and their length in all.
pub fn read_angle(text: &str) -> Option<(String, usize)> {
    let opens = |c| matches!(c, '<' | '＜' | '⟨' | '\u{2329}' | '\u{3008}');
    let closes = |c| matches!(c, '>' | '＞' | '⟩' | '\u{232a}' | '\u{3009}');
    let inner = text.strip_prefix(opens)?;
    let end = inner.find(|c| {
        opens(c) || closes(c) || is_line_end(c) || is_bar(c) || matches!(c, ';' | '"' | '=')
    })?;
    let (name, rest) = inner.split_at(end);
    let rest = rest.strip_prefix(closes)?;
    if !name.starts_with(is_letter) || name.ends_with(|c| is_space(c) || c == '-') {
        return None;
    }
    let words: Vec<_> = name.split(is_space).filter(|w| !w.is_empty()).collect();
    let name = chars::plain_primes(&words.join(" "));
    Some((name, text.len() - rest.len()))
}

/// The literal in the quotes that `text` starts with, and their length in all.
pub fn read_quoted(text: &str) -> Option<(String, usize)> {
    let open = text.chars().next()?;
    if let Some(typeset) = read_mismatched(text, open) {
        return Some(typeset);
    }
    let close = match open {
        '"' | '\'' => open,
        '“' => '”',
        '‘' => '’',
        _ => return None,
    };
    // Reports that know no escapes print a quote and a backslash in these ways.
    for form in [r#""""""#, r#"""""#, "'''", r#""\""#, r"'\'"] {
        if text.strip_prefix(form).is_some_and(ends_word) {
            return Some((form[1..2].to_owned(), form.len()));
        }
    }
    let inner = &text[open.len_utf8()..];
    let mut literal = String::new();
    let mut rest = inner;
    loop {
        if let Some((c, after)) = escape(rest) {
            literal.push(c);
            rest = after;
            continue;
        }
        let c = rest.chars().next()?;
        let written = &inner[..inner.len() - rest.len()];
        rest = &rest[c.len_utf8()..];
        if c == close {
            return is_pair(open, written, rest).then(|| (literal, text.len() - rest.len()));
        }
        if c == open || is_line_end(c) {
            return None;
        }
        literal.push(c);
    }
}

/// Word processors turn some quotes the wrong way, as in `‘(‘`, and Markdown has backquotes.
fn read_mismatched(text: &str, open: char) -> Option<(String, usize)> {
    let closers: &[char] = match open {
        '‘' | '’' => &['‘', '’'],
        '“' | '”' => &['“', '”'],
        '`' => &['`', '´', '’', '\''],
        _ => return None,
    };
    let inner = &text[open.len_utf8()..];
    let end = inner.find(|c| is_space(c) || closers.contains(&c))?;
    let rest = inner[end..].strip_prefix(closers)?;
    let literal = &inner[..end];
    // `“a”` and `“\n”` are read in the usual way, and in `` `E` `` the quotes may be terminals.
    let is_usual = inner[end..].starts_with(['’', '”']) && matches!(open, '‘' | '“');
    let may_be_bare = open == '`' && literal.starts_with(char::is_uppercase);
    let meant = match escape(literal) {
        Some((c, "")) => c.to_string(),
        _ => literal.to_owned(),
    };
    (!literal.is_empty() && !is_usual && !may_be_bare && ends_word(rest))
        .then(|| (meant, text.len() - rest.len()))
}

/// Like [`read_quoted`], for the standards that have no escapes: the next such quote closes it.
pub fn read_verbatim(text: &str) -> Option<(String, usize)> {
    let open = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let end = 1 + text[1..].find(|c| c == open || is_line_end(c))?;
    let after = text[end..].strip_prefix(open)?;
    // `"""` and `"\""` are common even so.
    (!after.starts_with(open)).then(|| (text[1..end].to_owned(), end + 1))
}

/// Tells a pair of quotes from two bare ones, as in `" chars "`, or from a bare one and a prime.
fn is_pair(open: char, inner: &str, after: &str) -> bool {
    if !inner.contains(is_space) || !open.is_ascii() {
        return true;
    }
    let core = inner.trim_matches(is_space);
    if inner.starts_with(is_space) {
        return core.is_empty() || (open == '"' && !inner.ends_with(is_space) && ends_word(after));
    }
    let is_phrase = inner.starts_with(is_letter) && !inner.ends_with(is_space);
    open == '"' || (!after.starts_with(is_letter) && (is_phrase || !core.contains(is_space)))
}

pub fn ends_word(rest: &str) -> bool {
    rest.chars()
        .next()
        .is_none_or(|c| is_space(c) || is_bar(c) || matches!(c, ';' | '.' | ')' | ']' | '}'))
}

fn escape(text: &str) -> Option<(char, &str)> {
    let mut rest = text.strip_prefix('\\')?.chars();
    let c = match rest.next()? {
        c @ ('\\' | '"' | '\'') => c,
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let digits = rest.as_str().strip_prefix('{')?;
            let (digits, rest) = digits.split_at(digits.find(|c: char| !c.is_ascii_hexdigit())?);
            let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            return Some((c, rest.strip_prefix('}')?));
        }
        _ => return None,
    };
    Some((c, rest.as_str()))
}
