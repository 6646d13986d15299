//! The automaton as data, in the layout that the runtime's `LexerTables` describes.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::base::{Id, IdVec};
use crate::codegen::{Input, number};
use crate::grammar::Terminals;
use crate::lexer::{Gap, Lexer, Matcher, MatcherId, Modes, State, StateId, VariantId};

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
    let mut add_row = |id: StateId, state: &State, next: &mut dyn Iterator<Item = usize>| {
        let pattern = state.alive.iter().map(|&id| &lexer.matchers[id]).find(|m| !m.is_literal());
        let goal = pattern.filter(|_| id != StateId::START).map_or(NOTHING, outcome);
        rows.extend(
            state.accepts.first().map_or(NOTHING, |&winner| outcomes[winner]).to_le_bytes(),
        );
        rows.extend(goal.to_le_bytes());
        for next in next {
            rows.push(next as u8);
            rows.push((next >> 8) as u8);
        }
    };
    for (id, state) in lexer.dfa.states.entries() {
        add_row(id, state, &mut state.next.iter().map(|next| next.index()));
    }
    if let Some(modes) = &lexer.modes {
        let starts = variant_starts(lexer, modes);
        let ordinary = &lexer.dfa.states[StateId::START].next;
        for (variant, dfa) in modes.automata.entries().skip(1) {
            for (id, state) in dfa.states.entries().skip(1) {
                let renumber = |(class, &next): (usize, &StateId)| match next {
                    _ if id == StateId::START && !modes.own_classes[variant][class] => {
                        ordinary[class].index()
                    }
                    StateId::DEAD => next.index(),
                    _ => starts[variant] + next.index() - StateId::START.index(),
                };
                add_row(id, state, &mut state.next.iter().enumerate().map(renumber));
            }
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
    let modes = lexer.modes.as_ref().map_or(quote!(__ll1::None), |modes| mode_tables(input, modes));
    quote! {
        __ll1::LexerTables {
            end: #end, classes: #classes, ascii: #ascii, ranges: #ranges, rows: #rows,
            scanners: &[#(#scanners),*], modes: #modes,
        }
    }
}

/// The rows of each variant follow those of the one before. They share the dead state.
pub fn variant_starts(lexer: &Lexer, modes: &Modes) -> IdVec<VariantId, usize> {
    let mut starts = IdVec::filled(StateId::START.index(), 1);
    let mut next = lexer.dfa.states.len();
    for dfa in modes.automata.iter().skip(1) {
        starts.push(next);
        next += dfa.states.len() - 1;
    }
    starts
}

/// A bit for each kind. It is empty if the set is.
pub fn bits(kinds: &Terminals) -> Literal {
    let bytes: Vec<_> = kinds.words().iter().flat_map(|word| word.to_le_bytes()).collect();
    Literal::byte_string(&bytes)
}

fn mode_tables(input: &Input, modes: &Modes) -> TokenStream {
    let starts = variant_starts(input.lexer, modes);
    let mut list = String::new();
    for mode in modes.list.iter() {
        let [adjacent, spaced] = [starts[mode.adjacent], starts[mode.spaced]];
        let refused = bits(&mode.refused);
        list += &format!(
            "__ll1::modes::ModeData {{ adjacent: {adjacent}, spaced: {spaced}, refused: {refused} }},"
        );
    }
    let mut entries = String::new();
    for entry in &modes.entries {
        entries += &format!(
            "__ll1::modes::EntryData {{ mode: {}, is_tight: {}, has_lines: {} }},",
            entry.mode.index(),
            entry.ends == Gap::Tight,
            entry.has_lines
        );
    }
    let mut guards = String::new();
    for (&(id, production), modes) in &modes.guards {
        let modes: Vec<_> = modes.iter().map(|mode| mode.index()).collect();
        guards += &format!("(({}, {production}), &{modes:?}),", id.index());
    }
    let layout = input.grammar.layout.as_ref().map_or("__ll1::None".to_owned(), |layout| {
        let [newline, indent, dedent] =
            [layout.newline, layout.indent, layout.dedent].map(Id::index);
        let brackets: Vec<_> = layout.brackets.iter().map(|pair| pair.map(Id::index)).collect();
        format!(
            "__ll1::Some(__ll1::modes::LayoutData {{ newline: {newline}, indent: {indent}, \
             dedent: {dedent}, brackets: &{brackets:?} }})"
        )
    });
    let text = format!(
        "__ll1::Some(&__ll1::modes::ModeTables {{ list: &[{list}], entries: &[{entries}], \
         guards: &[{guards}], with_literals: {}, with_all: {}, originals: {}, first_marker: {}, \
         layout: {layout} }})",
        starts[modes.with_literals],
        starts[modes.with_all],
        modes.originals,
        input.bnf.nonterminals.len(),
    );
    text.parse().expect("the fields are Rust tokens")
}

/// What a match is, once any scanner has finished it.
pub fn outcome(matcher: &Matcher) -> u16 {
    matcher.terminal.map_or(TRIVIA, |terminal| terminal.index() as u16)
}
