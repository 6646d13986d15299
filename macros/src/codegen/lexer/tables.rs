//! The automaton as data, in the layout that the runtime's `LexerTables` describes.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::number;
use crate::base::{Id, IdVec};
use crate::codegen::Input;
use crate::lexer::{Matcher, MatcherId, StateId};

const TRIVIA: u16 = u16::MAX - 1;
const NOTHING: u16 = u16::MAX;

/// A constant expression of type `LexerTables`.
pub fn tables(input: &Input) -> TokenStream {
    let (lexer, end) = (input.lexer, input.grammar.end().index());
    let mut scanners = Vec::new();
    let mut outcomes = IdVec::<MatcherId, u16>::default();
    for matcher in lexer.matchers.iter() {
        outcomes.push(match &matcher.scanner {
            None => outcome(matcher),
            Some(code) => {
                let (outcome, scanner) = (outcome(matcher), &input.sources.code[code.id]);
                scanners.push(quote!((#outcome, #scanner)));
                (end + scanners.len()) as u16
            }
        });
    }

    let mut rows = Vec::new();
    for (id, state) in lexer.dfa.states.entries() {
        let pattern = state.alive.iter().map(|&id| &lexer.matchers[id]).find(|m| !m.is_literal());
        let goal = pattern.filter(|_| id != StateId::START).map_or(NOTHING, outcome);
        rows.extend(lexer.dfa.winner(id).map_or(NOTHING, |winner| outcomes[winner]).to_le_bytes());
        rows.extend(goal.to_le_bytes());
        for next in &state.next {
            rows.push(next.index() as u8);
            rows.push((next.index() >> 8) as u8);
        }
    }
    let (mut ascii, mut ranges) = (Vec::new(), Vec::new());
    for &(first, class) in &lexer.alphabet.runs {
        if first < 0x80 {
            ascii.push(class as u8);
        } else {
            ranges.extend(first.to_le_bytes());
            ranges.extend((class as u16).to_le_bytes());
        }
    }

    let (end, classes) = (number(end), number(lexer.alphabet.len));
    let [ascii, ranges, rows] = [ascii, ranges, rows].map(|bytes| Literal::byte_string(&bytes));
    quote! {
        __ll1::LexerTables {
            end: #end, classes: #classes, ascii: #ascii, ranges: #ranges, rows: #rows,
            scanners: &[#(#scanners),*],
        }
    }
}

/// What a match is, once any scanner has finished it.
pub fn outcome(matcher: &Matcher) -> u16 {
    matcher.terminal.map_or(TRIVIA, |terminal| terminal.index() as u16)
}
