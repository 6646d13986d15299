//! Joins bare tokens that touch into the words that the user wrote.

use crate::syntax::text::quote::ends_word;
use crate::syntax::text::rules::RawText;
use crate::syntax::text::token::{Kind, Token};

pub fn join(text: &mut RawText) {
    for rule in &mut text.rules {
        let mut joined: Vec<Token> = Vec::new();
        for mut token in rule.body.drain(..) {
            let is_quote = matches!(token.text, "\"" | "“") && token.kind == Kind::Mark;
            if is_quote && !token.touches() && !ends_word(&text.source[token.range.end..]) {
                let message = "this quote is not closed on its line; close it, or write `'\"'` for \
                               the quote itself";
                text.problems.error(token.range.clone(), message);
            }
            if matches!(token.kind, Kind::Mark | Kind::Arrow) {
                token.kind = Kind::Word;
            }
            match joined.last_mut() {
                Some(word) if continues(word, &token) => {
                    *word = word.through(&token, Kind::Word, text.source);
                }
                _ => joined.push(token),
            }
        }
        rule.body = joined;
    }
}

fn continues(word: &Token, next: &Token) -> bool {
    word.kind == Kind::Word && next.kind == Kind::Word && word.range.end == next.range.start
}
