//! Writes a part of the automaton as a function, with a piece of code for each state.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::runs;
use super::structure::structure;
use crate::base::graph::Graph;
use crate::base::{Id, IdVec};
use crate::codegen::number;
use crate::lexer::{Lexer, MatcherId, Plan, Route, StateId};

/// In the table of first bytes.
pub const BLANK: u8 = 254;
pub const EAGER: u8 = 255;
/// The first byte of the end of input. UTF-8 never has it.
pub const END_BYTE: usize = 0xff;
/// Matches that a scanner finishes are numbered from here, above all kinds.
pub const FIRST_SCANNER: usize = 1 << 16;
/// A scan with more states is not worth a copy for each caller.
const MAX_COPIED_STATES: usize = 12;

/// What takes an edge.
enum Test {
    Ascii(Vec<u8>),
    /// Several bytes, where the states between them have no other edge.
    Text(Vec<u8>),
    BeyondAscii,
    /// These classes, for characters beyond ASCII.
    Classes(Vec<usize>),
}

#[derive(Default)]
struct Shape {
    /// Skips the characters that lead back to the state.
    run: Option<TokenStream>,
    edges: Vec<(Test, StateId)>,
}

pub struct States<'a> {
    lexer: &'a Lexer,
    plan: &'a Plan,
    /// What a match of each matcher is called in the code.
    kinds: &'a IdVec<MatcherId, usize>,
    bad: usize,
    classes_beyond_ascii: Vec<usize>,
}

impl<'a> States<'a> {
    pub fn new(
        lexer: &'a Lexer,
        plan: &'a Plan,
        kinds: &'a IdVec<MatcherId, usize>,
        bad: usize,
    ) -> Self {
        Self { lexer, plan, kinds, bad, classes_beyond_ascii: lexer.alphabet.beyond_ascii() }
    }

    /// A scan that is called only where the first character has a route that `takes` accepts.
    pub fn function(&self, takes: &dyn Fn(Route) -> bool) -> Body {
        let states = &self.plan.dfa.states;
        let first = states[StateId::START].next.iter().zip(&self.plan.routes);
        let first: Vec<_> =
            first.map(|(&next, &route)| if takes(route) { next } else { StateId::DEAD }).collect();

        let mut shapes = BTreeMap::new();
        let mut graph = Graph::filled(Vec::new(), states.len());
        let mut pending = vec![StateId::START];
        while let Some(state) = pending.pop() {
            shapes.entry(state).or_insert_with(|| {
                let shape = self.shape(
                    state,
                    if state == StateId::START { &first } else { &states[state].next },
                );
                graph[state] = shape.edges.iter().map(|edge| edge.1).collect();
                pending.extend(&graph[state]);
                shape
            });
        }
        let code = structure(&graph, StateId::START, &|state, jumps| {
            self.state(state, &shapes[&state], jumps)
        });
        let bad = number(self.bad);
        let code = quote!(let mut __at = __start; let mut __match = __ll1::scan::Match { kind: #bad, end: 0 }; #code);
        Body { code, states: shapes.len() }
    }

    fn is_deferred(&self, first: StateId) -> bool {
        let mut routes = self.plan.dfa.states[StateId::START].next.iter().zip(&self.plan.routes);
        routes.any(|(&next, route)| next == first && matches!(route, Route::Deferred(_)))
    }

    fn shape(&self, state: StateId, next: &[StateId]) -> Shape {
        let (mut ascii, mut beyond) = self.targets(next);
        let is_uniform = beyond.len() == 1;
        beyond.remove(&StateId::DEAD);

        let mut shape = Shape::default();
        let takes_non_ascii = is_uniform && beyond.contains_key(&state);
        shape.run = runs::skip(ascii.get(&state).map_or(&[], Vec::as_slice), takes_non_ascii);
        if shape.run.is_some() {
            ascii.remove(&state);
            beyond.retain(|_, _| !takes_non_ascii);
        }
        if state != StateId::START
            && let Some((text, end)) = self.text_from(state)
        {
            shape.edges.push((Test::Text(text), end));
            return shape;
        }
        shape.edges.extend(ascii.into_iter().map(|(next, bytes)| (Test::Ascii(bytes), next)));
        for (next, classes) in beyond {
            shape
                .edges
                .push((if is_uniform { Test::BeyondAscii } else { Test::Classes(classes) }, next));
        }
        shape
    }

    /// The ASCII bytes that lead to each live state, and the other classes that lead to any state.
    fn targets(
        &self,
        next: &[StateId],
    ) -> (BTreeMap<StateId, Vec<u8>>, BTreeMap<StateId, Vec<usize>>) {
        let (mut ascii, mut beyond) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for &(byte, class) in &self.lexer.alphabet.runs[..0x80] {
            if next[class].index() != StateId::DEAD.index() {
                ascii.entry(next[class]).or_default().push(byte as u8);
            }
        }
        for &class in &self.classes_beyond_ascii {
            beyond.entry(next[class]).or_default().push(class);
        }
        (ascii, beyond)
    }

    /// The only way on from a state, if that is several bytes long.
    fn text_from(&self, mut state: StateId) -> Option<(Vec<u8>, StateId)> {
        let mut text = Vec::new();
        while text.len() < 8 && (text.is_empty() || self.plan.dfa.winner(state).is_none()) {
            let (ascii, beyond) = self.targets(&self.plan.dfa.states[state].next);
            match ascii.first_key_value() {
                Some((&next, bytes))
                    if ascii.len() + bytes.len() == 2
                        && next != state
                        && beyond.keys().all(|&next| next == StateId::DEAD) =>
                {
                    text.push(bytes[0]);
                    state = next;
                }
                _ => break,
            }
        }
        (text.len() > 1).then_some((text, state))
    }

    fn state(&self, state: StateId, shape: &Shape, jumps: Vec<TokenStream>) -> TokenStream {
        let run = &shape.run;
        let accept = self.plan.dfa.winner(state).map(|winner| {
            let kind = number(self.kinds[winner]);
            quote!(__match.kind = #kind; __match.end = __at;)
        });
        let stop = if self.plan.wasteful.contains(state) {
            quote!(return __ll1::scan::fall_back(__match, __at))
        } else {
            quote!(return __match)
        };
        // The first byte is known to have an edge.
        if let (StateId::START, [(Test::Ascii(_), _)], [jump]) =
            (state, &shape.edges[..], &jumps[..])
            && self.is_deferred(shape.edges[0].1)
        {
            return quote!(__at += 1; #jump);
        }
        let (mut arms, mut class_arms) = (Vec::new(), Vec::new());
        for ((test, _), jump) in shape.edges.iter().zip(jumps) {
            match test {
                Test::Ascii(bytes) => {
                    let bytes = pattern(bytes.iter().map(|&byte| byte as usize));
                    arms.push(quote!(#bytes => { __at += 1; #jump }));
                }
                Test::Text(text) => {
                    let (length, text) = (number(text.len()), Literal::byte_string(text));
                    return quote! {
                        #accept
                        if !__ll1::scan::sees(__input, __at, #text) { #stop }
                        __at += #length;
                        #jump
                    };
                }
                Test::BeyondAscii => arms.push(quote! {
                    __lead @ 0xc2..=0xf4 => { __at += __lead.leading_ones() as ::core::primitive::usize; #jump }
                }),
                Test::Classes(classes) => {
                    let classes = pattern(classes.iter().copied());
                    class_arms.push(quote!((#classes, __next) => { __at = __next; #jump }));
                }
            }
        }
        if !class_arms.is_empty() {
            arms.push(quote! {
                0xc2..=0xf4 => match __LEXER.class_at(__input, __at) { #(#class_arms)* _ => #stop }
            });
        }
        if arms.is_empty() {
            return quote!(#run #accept #stop;);
        }
        quote!(#run #accept match __ll1::scan::byte(__input, __at) { #(#arms)* _ => #stop })
    }
}

/// A pattern for these numbers, which are in order.
pub fn pattern(numbers: impl Iterator<Item = usize>) -> TokenStream {
    let numbers: Vec<_> = numbers.collect();
    let ranges = numbers.chunk_by(|a, b| a + 1 == *b).map(|range| {
        let (first, last) = (number(range[0]), number(range[range.len() - 1]));
        if range.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// The code of a function from `__input` and `__start` to a match, whose end is 0 if it fails.
pub struct Body {
    code: TokenStream,
    states: usize,
}

/// How many places call a function.
#[derive(Clone, Copy)]
pub enum Callers {
    Few,
    Many,
}

/// Gives a name to a body. A release build copies a short one to its callers, if they are few.
pub fn function(name: &Ident, callers: Callers, body: &Body) -> TokenStream {
    let inline = match (callers, body.states) {
        (Callers::Few, ..=MAX_COPIED_STATES) => {
            quote!(#[cfg_attr(not(debug_assertions), inline(always))])
        }
        _ => quote!(#[inline]),
    };
    let body = &body.code;
    quote! {
        #inline
        #[allow(clippy::all, clippy::pedantic)]
        fn #name(__input: &::core::primitive::str, __start: ::core::primitive::usize) -> __ll1::scan::Match { #body }
    }
}
