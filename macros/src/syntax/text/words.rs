//! Joins bare tokens that touch into the words that the user wrote.

use super::layout::Sheet;
use super::scan::{Gap, Kind, Token};

pub fn join(sheet: &mut Sheet) {
    for draft in &mut sheet.drafts {
        let mut joined: Vec<Token> = Vec::new();
        for mut token in draft.body.drain(..) {
            if matches!(token.kind, Kind::Mark | Kind::Arrow) {
                token.kind = Kind::Word;
            }
            match joined.last_mut() {
                Some(word) if continues(word, &token) => {
                    word.range.end = token.range.end;
                    word.text = &sheet.source[word.range.clone()];
                }
                _ => joined.push(token),
            }
        }
        draft.body = joined;
    }
}

fn continues(word: &Token, next: &Token) -> bool {
    word.kind == Kind::Word && next.kind == Kind::Word && next.gap == Gap::None
}

/// Whether the token at `at` is all of its alternative.
pub fn stands_alone(body: &[Token], at: usize) -> bool {
    let before = body[..at].last();
    let after = body.get(at + 1);
    before.is_none_or(|token| matches!(token.kind, Kind::Bar | Kind::Open))
        && after.is_none_or(|token| matches!(token.kind, Kind::Bar | Kind::Close))
}
