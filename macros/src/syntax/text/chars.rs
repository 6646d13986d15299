//! The characters and spellings that the notation gives a meaning.

/// Besides the usual five: what typesetting makes of them. The last two are the arrows of the
/// Symbol and Wingdings fonts, as they arrive when copied from slides.
pub const ARROWS: [&str; 11] =
    ["->", "→", "-->", "::=", "=>", "⟶", "⇒", "–>", "−→", "\u{f0ae}", "\u{f0e0}"];

/// The signs that can start a comment which runs to the end of its line.
pub const LINE_COMMENTS: [&str; 5] = ["//", "#", "%", "--", ";;"];

/// The signs around a comment of any length.
pub const BLOCK_COMMENTS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];

pub fn means_empty(word: &str) -> bool {
    let signs = ["ε", "ϵ", "ɛ", "𝜀", "𝜖", "Ɛ", "Ε", "ℇ", "λ", "𝜆", "Λ", "€", "∈", "∊", "Є", "є"];
    let name = word.strip_prefix('\\').unwrap_or(word);
    let names = ["eps", "epsilon", "varepsilon", "lambda"];
    signs.contains(&word) || names.iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// What some authors write for ε, and others for a terminal.
pub fn may_mean_empty(word: &str) -> bool {
    let signs = ["e", "#", "@", "$", "^", "&", "~", "_", "\\e", "∅", "ø", "Ø", "φ", "Φ", "ξ"];
    let enclosed = word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    signs.contains(&word) || says_empty(enclosed.unwrap_or(word))
}

/// A word for nothing, as in `/* empty */` and `<empty>`.
pub fn says_empty(word: &str) -> bool {
    const WORDS: &str = "empty nothing null nil none vazio vazia vacio vacío vacia vacía nada nulo \
        vide rien néant vuoto niente leer nichts vid пусто 空";
    let word = word.to_lowercase();
    WORDS.split(' ').any(|known| word == known)
}

/// Short words that grammars use as terminals, and that might pass for something else.
pub fn is_common_terminal(word: &str) -> bool {
    let words = [
        "add", "and", "as", "by", "call", "case", "char", "dec", "def", "div", "do", "else", "end",
        "eq", "fi", "for", "id", "if", "in", "int", "let", "mod", "nil", "not", "num", "od", "of",
        "op", "or", "then", "to", "var",
    ];
    words.contains(&word)
}

/// The ASCII character for a full-width one, such as `;` for `；`. Any other stays as it is.
pub fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    }
}

/// The length of `sign` if `text` starts with it, in either width.
pub fn sign_len(text: &str, sign: &str) -> Option<usize> {
    let mut rest = text.chars();
    for expected in sign.chars() {
        if narrow(rest.next()?) != expected {
            return None;
        }
    }
    Some(text.len() - rest.as_str().len())
}

/// Whether the `;` that `text` starts with has words after it on its line, but no rule.
pub fn is_remark_after_semicolon(text: &str) -> bool {
    let after = first_line(text)[1..].trim_start();
    after.starts_with(is_letter) && !after.contains([':', '=', '→']) && !after.contains("->")
}

/// `text` up to its first line end.
pub fn first_line(text: &str) -> &str {
    &text[..text.find(is_line_end).unwrap_or(text.len())]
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
