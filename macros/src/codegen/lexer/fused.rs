//! The generated half of the runtime's `Cursor`: its `Scan`, and the code for each shift.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::modes::{self, Ordinary};
use super::states::{BLANK, Callers, EAGER, END_BYTE, FIRST_SCANNER, States, function, pattern};
use super::tables;
use crate::base::{Id, IdVec};
use crate::codegen::{Input, number};
use crate::grammar::{Item, TerminalId, Terminals};
use crate::lexer::{MatcherId, Plan, Route};
use crate::syntax::Case;

/// With more terminals than this in the rules, release builds would take too long.
const MAX_INLINED: usize = 300;
/// With no more than this, a deferred token's scan may be copied to each place that shifts it.
const FEW_SHIFTS: usize = 40;

/// How the end of a lookahead is found.
#[derive(Clone, Copy, PartialEq)]
enum End {
    /// The cursor has it.
    Known,
    /// The token is deferred, and has one byte.
    NextByte,
    /// The token is deferred, and a function scans it.
    Scanned(MatcherId),
    /// It is the end of input.
    Here,
}

pub struct Fused<'a> {
    input: Input<'a>,
    plan: Plan,
    ends: IdVec<TerminalId, End>,
    /// For each first byte: the kind of a deferred token, `BLANK` or `EAGER`.
    first: Vec<u8>,
}

impl<'a> Fused<'a> {
    pub fn new(input: Input<'a>) -> Self {
        let plan = Plan::new(input.lexer);
        let mut ends = IdVec::filled(End::Known, input.grammar.terminals.len());
        ends[input.grammar.end()] = End::Here;
        for &route in &plan.routes {
            if let Route::Deferred(id) = route
                && let Some(terminal) = input.lexer.matchers[id].terminal
            {
                let is_byte = input.lexer.matchers[id].literal().is_some_and(|l| l.text.len() == 1);
                ends[terminal] = if is_byte { End::NextByte } else { End::Scanned(id) };
            }
        }
        let first =
            if input.lexer.dfa.states.is_empty() { Vec::new() } else { first(&input, &plan) };
        Self { input, plan, ends, first }
    }

    pub fn first_bytes(&self, kinds: &Terminals) -> Option<Vec<usize>> {
        if self.input.lexer.modes.is_some() {
            return None;
        }
        let mut bytes = Vec::new();
        for kind in kinds.iter() {
            if self.ends[kind] == End::Known || kind.index() >= BLANK as usize {
                return None;
            }
            bytes.extend((0..256).filter(|&byte| self.first[byte] as usize == kind.index()));
        }
        bytes.sort_unstable();
        Some(bytes)
    }

    pub fn shift(&self, kinds: &Terminals) -> TokenStream {
        let mut ends = kinds.iter().map(|kind| self.ends[kind]);
        match ends.next().filter(|&first| ends.all(|end| end == first)) {
            Some(End::Known) => quote!(__c.shift();),
            Some(End::NextByte) => quote!(__c.shift_bytes(1);),
            Some(End::Here) => quote!(__c.shift_bytes(0);),
            Some(End::Scanned(id)) => {
                let scan = scan_name(id);
                quote!(if !__c.shift_match(#scan(__c.input(), __c.start())) { return __ll1::Err(__ll1::Stop); })
            }
            None => quote!(if !__c.shift_any() {
                return __ll1::Err(__ll1::Stop);
            }),
        }
    }

    pub fn items(&self) -> TokenStream {
        let lexer = self.input.lexer;
        let mut next_scanner = FIRST_SCANNER..;
        let kinds = (lexer.matchers.iter())
            .map(|matcher| match matcher.scanner {
                Some(_) => next_scanner.next().unwrap_or_default(),
                None => tables::outcome(matcher) as usize,
            })
            .collect();
        let states = States::new(lexer, &self.plan, &kinds, self.bad());

        let productions = self.input.bnf.nonterminals.iter().flat_map(|nt| &nt.productions);
        let items = productions.flat_map(|production| &production.items);
        let shifts = items.filter(|item| matches!(item, Item::Terminal(..))).count();
        let inlines = shifts <= MAX_INLINED;
        let callers = if shifts <= FEW_SHIFTS { Callers::Few } else { Callers::Many };

        let (mut functions, mut arms) = (Vec::new(), Vec::new());
        for (terminal, &end) in self.ends.entries() {
            if let End::Scanned(id) = end {
                let (name, kind) = (scan_name(id), number(terminal.index()));
                let body = states.function(&|route| route == Route::Deferred(id));
                functions.push(function(&name, callers, &body));
                arms.push(quote!(#kind => #name(__input, __start),));
            }
        }
        if self.ends.contains(&End::NextByte) {
            let bytes = self.ends.ids().filter(|&id| self.ends[id] == End::NextByte);
            let bytes = pattern(bytes.map(Id::index));
            arms.push(
                quote!(#bytes => __ll1::scan::Match { kind: __match.kind, end: __start + 1 },),
            );
        }
        let eager = self.eager(&states, &kinds, &mut functions);

        let last_blank = number(self.first.iter().rposition(|&kind| kind == BLANK).unwrap_or(0));
        let defers_all = !self.first.contains(&EAGER) && lexer.modes.is_none();
        let first = Literal::byte_string(&self.first);
        let asks_tables = self.plan.asks_tables();
        let modes = lexer.modes.as_ref().map(|modes| {
            let ordinary = Ordinary { first: &self.first, asks_tables, kinds: &kinds };
            functions.push(modes::items(&self.input, modes, &ordinary));
            modes::scan_members(&self.input, modes)
        });
        let (str, usize) = (quote!(::core::primitive::str), quote!(::core::primitive::usize));
        quote! {
            static __LEXER: &__ll1::LexerTables = __ll1::lexer_tables(&GRAMMAR);
            struct __Scan;
            #[allow(clippy::all, clippy::pedantic)]
            impl __ll1::Scan for __Scan {
                const FIRST: &'static [::core::primitive::u8; 256] = #first;
                const LAST_BLANK: ::core::primitive::u8 = #last_blank;
                const DEFERS_ALL: ::core::primitive::bool = #defers_all;
                const INLINES: ::core::primitive::bool = #inlines;
                const ASKS_TABLES: ::core::primitive::bool = #asks_tables;
                #[inline]
                fn tables() -> &'static __ll1::LexerTables { __LEXER }
                #eager
                #modes
                #[inline]
                fn finish(__input: &#str, __start: #usize, __match: __ll1::scan::Match) -> __ll1::scan::Match {
                    match __match.kind { #(#arms)* _ => __match }
                }
            }
            #(#functions)*
        }
    }

    fn bad(&self) -> usize {
        self.input.grammar.terminals.len()
    }

    /// The method of that name.
    fn eager(
        &self,
        states: &States,
        kinds: &IdVec<MatcherId, usize>,
        items: &mut Vec<TokenStream>,
    ) -> TokenStream {
        let (lexer, routes) = (self.input.lexer, &self.plan.routes);
        let beyond_ascii = lexer.alphabet.beyond_ascii();
        // Only ASCII blanks are in the table of first bytes.
        let wide_blanks = beyond_ascii.iter().any(|&class| routes[class] == Route::Blank);
        let (bad, end) = (number(self.bad()), number(self.input.grammar.end().index()));

        let mut arms = Vec::new();
        let mut inline = quote!(#[inline(never)]);
        let found = if wide_blanks || routes.contains(&Route::Eager) {
            let takes = |route| route == Route::Eager || (wide_blanks && route == Route::Blank);
            items.push(function(&format_ident!("__scan"), Callers::Many, &states.function(&takes)));
            quote!(__scan(__input, __start))
        } else {
            inline = quote!(#[inline]);
            quote!(__ll1::scan::Match { kind: #bad, end: 0 })
        };
        if !self.plan.keywords.is_empty() {
            let mut hosts: Vec<_> = self.plan.hosts.iter().map(|host| kinds[host]).collect();
            hosts.sort_unstable();
            let hosts = pattern(hosts.into_iter());
            items.push(self.keywords());
            arms.push(quote!(#hosts => __KEYWORDS.refine(__input, __start, __match),));
        }
        if kinds.iter().any(|&kind| kind >= FIRST_SCANNER) {
            let first = number(FIRST_SCANNER);
            arms.push(quote!(#first.. => __ll1::scan::scanner(__LEXER, __match.kind - #first, __input, __start),));
        }
        if routes.contains(&Route::Tables) {
            arms.push(
                quote!(#bad => __ll1::scan::Match { kind: __ll1::scan::ASK_TABLES, end: 0 },),
            );
        } else if self.bad() > BLANK as usize {
            arms.push(quote!(#bad if __start == __input.len() => __ll1::scan::Match { kind: #end, end: __start },));
        }
        quote! {
            #inline
            fn eager(__input: &::core::primitive::str, __start: ::core::primitive::usize) -> __ll1::scan::Match {
                let __match: __ll1::scan::Match = #found;
                match __match.kind { #(#arms)* _ => __match }
            }
        }
    }

    fn keywords(&self) -> TokenStream {
        let keywords = self.plan.keywords.iter().filter_map(|&id| {
            let matcher = &self.input.lexer.matchers[id];
            let (literal, kind) = (matcher.literal()?, tables::outcome(matcher));
            let (text, ignores_case) = (&literal.text, literal.case == Case::Ignore);
            Some(quote!(__ll1::Keyword::new(#text, #kind, #ignores_case)))
        });
        // So sparse that a name which is no keyword seldom meets one.
        let slots = number((self.plan.keywords.len() * 8).next_power_of_two());
        quote!(static __KEYWORDS: __ll1::Keywords<#slots> = __ll1::Keywords::new(&[#(#keywords),*]);)
    }
}

fn first(input: &Input, plan: &Plan) -> Vec<u8> {
    let (lexer, end) = (input.lexer, input.grammar.end().index());
    let kind = |kind: usize| if kind < BLANK as usize { kind as u8 } else { EAGER };
    let is_ascii =
        lexer.alphabet.beyond_ascii().iter().all(|&class| plan.routes[class] == Route::Bad);
    let first = |byte: usize| match byte {
        END_BYTE => kind(end),
        0x80.. if is_ascii => kind(end + 1),
        0x80.. => EAGER,
        _ => match plan.routes[lexer.alphabet.runs[byte].1] {
            Route::Bad => kind(end + 1),
            Route::Blank => BLANK,
            Route::Deferred(id) => kind(tables::outcome(&lexer.matchers[id]) as usize),
            Route::Eager | Route::Tables => EAGER,
        },
    };
    (0..256).map(first).collect()
}

fn scan_name(id: MatcherId) -> Ident {
    format_ident!("__scan{}", id.index())
}
