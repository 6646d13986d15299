//! The generated half of the modes: a type for each mode, and one for each of their automata.
//!
//! An automaton has code only for the first characters at which it differs from the ordinary one.
//! For `contextual ">>";` that is, in outline:
//!
//! ```text
//! fn eager(input, start) -> Match {
//!     match byte(input, start) { b'>' => __scan_variant1(input, start), _ => __Scan::eager(input, start) }
//! }
//! ```

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::states::{Callers, EAGER, END_BYTE, FIRST_SCANNER, States, function, pattern};
use super::tables;
use crate::base::{Id, IdVec};
use crate::codegen::{Input, number};
use crate::lexer::{MatcherId, ModeId, Modes, Plan, Route, VariantId};

/// What the variants share with the code of the ordinary automaton.
pub struct Ordinary<'a> {
    /// The table of first bytes.
    pub first: &'a [u8],
    pub asks_tables: bool,
    /// What a match of each matcher is called in the code.
    pub kinds: &'a IdVec<MatcherId, usize>,
}

pub fn name(mode: ModeId) -> Ident {
    format_ident!("__Mode{}", mode.index())
}

fn automaton_type(variant: VariantId) -> TokenStream {
    let name = format_ident!("__Variant{}", variant.index());
    if variant == VariantId::ORDINARY {
        quote!(__ll1::modes::Ordinary<__Scan>)
    } else {
        quote!(#name)
    }
}

/// What a grammar with modes adds to its `Scan`.
pub fn scan_members(input: &Input, modes: &Modes) -> TokenStream {
    let has_modes = modes.are_several();
    let has_layout = input.grammar.layout.is_some();
    let numbers = modes.list.ids().skip(1).map(|mode| number(mode.index()));
    let names = modes.list.ids().skip(1).map(name);
    let ordinary = name(ModeId::ORDINARY);
    quote! {
        const HAS_MODES: ::core::primitive::bool = #has_modes;
        const HAS_LAYOUT: ::core::primitive::bool = #has_layout;
        #[inline]
        fn look_in_mode(__c: &mut __ll1::Cursor<'_, Self>, __mode: ::core::primitive::u16) {
            match __mode { #(#numbers => __c.look_in::<#names>(),)* _ => __c.look_in::<#ordinary>() }
        }
    }
}

pub fn items(input: &Input, modes: &Modes, ordinary: &Ordinary) -> TokenStream {
    let mut items = TokenStream::new();
    for (id, mode) in modes.list.entries() {
        let name = name(id);
        let [adjacent, spaced] = [mode.adjacent, mode.spaced].map(automaton_type);
        let is_tight = mode.adjacent != mode.spaced;
        let refused = tables::bits(&mode.refused);
        items.extend(quote! {
            struct #name;
            impl __ll1::modes::Mode for #name {
                type Adjacent = #adjacent;
                type Spaced = #spaced;
                const IS_TIGHT: ::core::primitive::bool = #is_tight;
                const REFUSED: &'static [::core::primitive::u8] = #refused;
            }
        });
    }
    let plans = Plan::of_variants(modes);
    let starts = tables::variant_starts(input.lexer, modes);
    for id in modes.used_variants().iter().filter(|&id| id != VariantId::ORDINARY) {
        let variant = Variant {
            id,
            plan: &plans[id],
            own_classes: &modes.own_classes[id],
            start: starts[id],
        };
        items.extend(automaton(input, &variant, ordinary));
    }
    items
}

struct Variant<'a> {
    id: VariantId,
    plan: &'a Plan,
    own_classes: &'a [bool],
    /// Its first state in the tables.
    start: usize,
}

fn automaton(input: &Input, variant: &Variant, ordinary: &Ordinary) -> TokenStream {
    let (lexer, plan) = (input.lexer, variant.plan);
    let bad = input.grammar.terminals.len();
    // Beyond ASCII all the classes are its own, or none.
    let is_own = |&byte: &usize| variant.own_classes[lexer.alphabet.runs[byte.min(0x80)].1];
    let own_bytes: Vec<_> = (0..END_BYTE).filter(is_own).collect();
    let mut first = ordinary.first.to_vec();
    for &byte in &own_bytes {
        first[byte] = EAGER;
    }

    let scan = format_ident!("__scan_variant{}", variant.id.index());
    let body =
        States::new(lexer, plan, ordinary.kinds, bad).function(&|route| route == Route::Eager);
    let mut arms = Vec::new();
    if ordinary.kinds.iter().any(|&kind| kind >= FIRST_SCANNER) {
        let first = number(FIRST_SCANNER);
        arms.push(quote!(#first.. => __ll1::scan::scanner(__LEXER, __match.kind - #first, __input, __start),));
    }
    if plan.routes.contains(&Route::Tables) {
        let bad = number(bad);
        arms.push(quote!(#bad => __ll1::scan::Match { kind: __ll1::scan::ASK_TABLES, end: 0 },));
    }
    let own_arm = (!own_bytes.is_empty()).then(|| {
        let own_bytes = pattern(own_bytes.into_iter());
        quote! {
            #own_bytes => {
                let __match = #scan(__input, __start);
                match __match.kind { #(#arms)* _ => __match }
            }
        }
    });

    let (name, scan) = (automaton_type(variant.id), function(&scan, Callers::Many, &body));
    let (start, first) = (number(variant.start), Literal::byte_string(&first));
    let asks_tables = ordinary.asks_tables || plan.asks_tables();
    quote! {
        #scan
        struct #name;
        #[allow(clippy::all, clippy::pedantic)]
        impl __ll1::modes::Automaton for #name {
            const START: ::core::primitive::usize = #start;
            const FIRST: &'static [::core::primitive::u8; 256] = #first;
            const ASKS_TABLES: ::core::primitive::bool = #asks_tables;
            #[inline(never)]
            fn eager(__input: &::core::primitive::str, __start: ::core::primitive::usize) -> __ll1::scan::Match {
                match __ll1::scan::byte(__input, __start) {
                    #own_arm
                    _ => <__Scan as __ll1::Scan>::eager(__input, __start),
                }
            }
        }
    }
}
