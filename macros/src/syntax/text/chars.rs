//! The characters and spellings that the notation gives a meaning.

/// Besides the usual five: what typesetting makes of them. The last two are the arrows of the
/// Symbol and Wingdings fonts, as they arrive when copied from slides.
pub const ARROWS: [&str; 11] =
    ["->", "→", "-->", "::=", "=>", "⟶", "⇒", "–>", "−→", "\u{f0ae}", "\u{f0e0}"];

pub fn means_empty(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "λ" | "€" | "∈" | "Є" | "eps" | "epsilon")
}

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜')
}

pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | 'ʼ' | '″')
}

pub fn is_circled_number(c: char) -> bool {
    matches!(c, '①'..='⒛')
}

/// A letter, a digit or an underscore.
pub fn is_letter(c: char) -> bool {
    c == '_' || (c.is_alphanumeric() && !is_prime(c) && !is_circled_number(c))
}

/// A prime, accent, subscript or superscript, which belongs to the letter before it.
pub fn is_suffix(c: char) -> bool {
    is_prime(c)
        || matches!(c, '\u{300}'..='\u{36f}' | '⁰'..='ₜ' | 'ᵢ'..='ᵪ' | '¹' | '²' | '³' | 'ⱼ')
}

/// The length of the name that `text` starts with, or 0. A hyphen counts only inside a name.
pub fn name_len(text: &str) -> usize {
    if !text.starts_with(is_letter) {
        return 0;
    }
    let continues = |at: usize, c: char| {
        is_letter(c) || is_suffix(c) || (c == '-' && text[at + 1..].starts_with(is_letter))
    };
    text.char_indices().find(|&(at, c)| !continues(at, c)).map_or(text.len(), |(at, _)| at)
}

/// Spells every prime as `'`.
pub fn plain_primes(name: &str) -> String {
    name.replace('″', "''").replace(is_prime, "'")
}
