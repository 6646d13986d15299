//! Turns any name of a grammar into an identifier that is valid and unique.

use std::collections::HashMap;

use proc_macro2::{Ident, Span};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::grammar::{Grammar, Symbol, TerminalKind};

/// The names in use, each with the last number that was put after it.
#[derive(Default)]
pub struct Scope(HashMap<String, usize>);

impl Scope {
    /// The name, with a number from 2 on if it is taken.
    pub fn claim(&mut self, wish: &str) -> Ident {
        // Any other keyword can be a raw identifier.
        let is_reserved = matches!(wish, "self" | "Self" | "super" | "crate" | "_");
        let wish = if is_reserved { format!("{wish}_") } else { wish.to_owned() };
        let (mut name, mut number) = (wish.clone(), self.0.get(&wish).copied().unwrap_or(1));
        while self.0.contains_key(&name) {
            number += 1;
            name = format!("{wish}{number}");
        }
        self.0.insert(name.clone(), 1);
        self.0.insert(wish, number);
        Ident::new_raw(&name, Span::call_site())
    }

    /// Those that are marked as the user's own choice are served first.
    pub fn claim_all(&mut self, wishes: &[(String, bool)]) -> Vec<Ident> {
        let chosen = wishes.iter().map(|(wish, is_chosen)| is_chosen.then(|| self.claim(wish)));
        let chosen = chosen.collect::<Vec<_>>().into_iter().zip(wishes);
        chosen.map(|(name, (wish, _))| name.unwrap_or_else(|| self.claim(wish))).collect()
    }
}

/// An identifier as it is written where it is no keyword.
pub fn text(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}

pub fn of_symbol(grammar: &Grammar, symbol: Symbol) -> String {
    let terminal = match symbol {
        Symbol::Rule(rule) => return of_rule(&grammar.rules[rule].name.text),
        Symbol::Terminal(terminal) => &grammar.terminals[terminal],
    };
    let text = match &terminal.kind {
        TerminalKind::Literal(literal) => literal.text.clone(),
        _ => terminal.to_string(),
    };
    if let Some(name) = sign(&text) {
        return name.to_owned();
    }
    let is_shouted = !text.contains(char::is_lowercase);
    camel_case(&if is_shouted { text.to_lowercase() } else { text })
}

/// Of `Pair<Key, "+">` only the words and the literal's sign count.
pub fn of_rule(name: &str) -> String {
    let mut words = String::new();
    for (index, piece) in name.split('"').enumerate() {
        let is_quoted = index % 2 == 1;
        // The `i` of a literal that ignores case.
        let piece = if index > 0 && !is_quoted { piece.trim_start_matches('i') } else { piece };
        words += &if is_quoted { piece.to_owned() } else { piece.replace(['<', '>', ','], " ") };
        words += " ";
    }
    camel_case(&words)
}

/// Joins the words with capitals, and spells the signs that do not stand between two words.
pub fn camel_case(text: &str) -> String {
    let is_letter = |c: char| c.is_alphanumeric() && is_xid_continue(c) && c != 'ʼ';
    let has_words = text.contains(is_letter);
    let (mut name, mut starts_word) = (String::new(), true);
    for c in text.chars() {
        if is_letter(c) && starts_word {
            name.extend(c.to_uppercase().filter(|&c| is_letter(c)));
        } else if is_letter(c) {
            name.push(c);
        } else if has_words && matches!(c, '\'' | 'ʼ') {
            name += "Prime";
        } else if !has_words || !matches!(c, ' ' | '-' | '_' | '.') {
            match sign(c.encode_utf8(&mut [0; 4])) {
                Some(sign) => name += sign,
                None if c == ' ' => {}
                None => name += &format!("U{:04X}", u32::from(c)),
            }
        }
        starts_word = !is_letter(c);
    }
    if name.starts_with(is_xid_start) { name } else { format!("N{name}") }
}

pub fn snake_case(camel: &str) -> String {
    let letters: Vec<_> = camel.chars().collect();
    let mut name = String::new();
    for (index, &c) in letters.iter().enumerate() {
        let ends_acronym = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if index > 0 && c.is_uppercase() && (!letters[index - 1].is_uppercase() || ends_acronym) {
            name.push('_');
        }
        name.extend(c.to_lowercase());
    }
    name
}

pub fn plural(name: &str) -> String {
    match name.strip_suffix('y') {
        Some(stem) if stem.len() > 1 && !stem.ends_with(['a', 'e', 'o', 'u', '_']) => {
            format!("{stem}ies")
        }
        _ if name.ends_with(['s', 'x']) || name.ends_with("ch") => format!("{name}_list"),
        _ => format!("{name}s"),
    }
}

fn sign(text: &str) -> Option<&'static str> {
    const SIGNS: &str = "+ Plus - Minus * Star / Slash % Percent ^ Caret & Amp | Pipe ~ Tilde \
        ! Bang ? Question = Eq < Lt > Gt <= Le >= Ge != Ne -> Arrow => FatArrow ... Ellipsis \
        ( Paren ) CloseParen [ Bracket ] CloseBracket { Brace } CloseBrace . Dot , Comma \
        : Colon ; Semicolon # Hash $ Dollar @ At _ Underscore \\ Backslash ' Quote \
        \" DoubleQuote ` Backtick \n Newline \r Return \t Tab";
    if text.starts_with(|c: char| c.is_alphabetic()) {
        return None;
    }
    let mut words = SIGNS.split(' ');
    words.find(|&word| word == text)?;
    words.next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_become_type_names() {
        let cases = [
            ("E''", "EPrimePrime"),
            ("if-statement", "IfStatement"),
            ("<digit sequence>", "DigitSequence"),
            ("expr_list", "ExprList"),
            ("URL", "URL"),
            ("List<Item, \";\">", "ListItemSemicolon"),
            ("List<item, \"and\"i>", "ListItemAnd"),
            ("<2nd>", "N2nd"),
            ("größe", "Größe"),
            ("x²", "XU00B2"),
            ("_", "Underscore"),
        ];
        for (rule, name) in cases {
            assert_eq!(of_rule(rule), name);
        }
    }

    #[test]
    fn every_character_gives_identifiers() {
        for c in ('\0'..'\u{3100}').chain('\u{fb00}'..'\u{fe80}') {
            for text in [format!("{c}"), format!("a{c}")] {
                let name = camel_case(&text);
                let mut scope = Scope::default();
                let both = [scope.claim(&name), scope.claim(&snake_case(&name))];
                assert_ne!(both[0], both[1]);
            }
        }
    }

    #[test]
    fn chosen_names_are_kept() {
        let wishes = [("A", false), ("A", true), ("A2", true), ("Self", true), ("A", false)];
        let wishes = wishes.map(|(name, is_chosen)| (name.to_owned(), is_chosen));
        let names: Vec<_> = Scope::default().claim_all(&wishes).iter().map(text).collect();
        assert_eq!(names, ["A3", "A", "A2", "Self_", "A4"]);
    }
}
