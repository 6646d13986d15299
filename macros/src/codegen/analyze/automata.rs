//! The LR automata, packed as the runtime's `Automaton::new` reads them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::base::{Budget, Id, Interner, id};
use crate::codegen::Input;
use crate::grammar::{Item, Terminals};
use crate::syntax::Report;
use crate::theory::lr::{Clash, Cores, Plain, STATE_LIMIT, State};
use crate::theory::textbook;

id!(SetId);

/// Few states may still hold very many items.
const STEP_LIMIT: usize = 5_000_000;
/// The canonical automaton is kept up to this size, since every build pays for it.
const KEPT_STATES: usize = 3000;

/// The fields of `AnalysisData` that are about LR. It is an error if a verdict cannot be had.
pub fn fields(input: &Input, report: &mut Report) -> Option<TokenStream> {
    let Input { grammar, written, written_sets: sets, .. } = *input;
    let mut too_large = |automaton: &str| {
        let message = format!(
            "the {automaton} automaton of this grammar is too large to analyze: the limit is \
             {STATE_LIMIT} states, with {STEP_LIMIT} items in all\n\
             help: analyze a part of the grammar"
        );
        report.error(grammar.rules[grammar.entries[0]].name.loc, message);
        None
    };
    let Some(cores) = Cores::new(written, sets, grammar.end(), &mut Budget(STEP_LIMIT)) else {
        return too_large("LR(0)");
    };
    let (slr, lalr) = (cores.slr(sets), cores.lalr());
    let canonical = cores.canonical(KEPT_STATES, &mut Budget(STEP_LIMIT));
    let is_clean = |states: &[State]| cores.worst_clash(states) == Clash::None;
    let is_lr1 = match &canonical {
        Some(states) => Some(is_clean(states)),
        None => cores.is_lr1(cores.worst_clash(&lalr), &mut Budget(STEP_LIMIT)),
    };
    let Some(is_lr1) = is_lr1 else { return too_large("canonical LR(1)") };
    let verdicts = [is_clean(&slr), is_clean(&lalr), is_lr1];

    let (names, added) = textbook::names(grammar, written);
    let mut productions = String::new();
    for (name, entry) in added.iter().zip(&written.entries) {
        productions += &format!("({name:?}, &[{:?}]),", names[entry.index()]);
    }
    // The number of each nonterminal's first production.
    let (mut firsts, mut count) = (Vec::new(), added.len());
    for (name, nonterminal) in names.iter().zip(written.nonterminals.iter()) {
        firsts.push(count);
        count += nonterminal.productions.len();
        for production in &nonterminal.productions {
            let mut symbols = Vec::new();
            for &item in &production.items {
                match item {
                    Item::Terminal(id, _) => symbols.push(grammar.terminals[id].to_string()),
                    Item::Call(callee, _) => symbols.push(names[callee.index()].clone()),
                    _ => {}
                }
            }
            productions += &format!("({name:?}, &{symbols:?}),");
        }
    }
    let fields =
        format!("verdicts: {verdicts:?}, names: &{names:?}, productions: &[{productions}],");
    let fields: TokenStream = fields.parse().expect("the fields are Rust tokens");
    let cores = pack_cores(&cores, &firsts, grammar.terminals.len());
    let (slr, lalr) = (pack_states(&slr), pack_states(&lalr));
    let canonical = canonical.map_or_else(
        || {
            let reason = format!(
                "the canonical LR(1) automaton has more than {KEPT_STATES} states or {STEP_LIMIT} \
                 items, so only its verdict is kept"
            );
            quote!(__ll1::Err(#reason))
        },
        |states| pack_states(&states),
    );
    Some(quote!(#fields cores: #cores, states: [#slr, #lalr, #canonical],))
}

fn pack_cores(cores: &Cores, firsts: &[usize], terminals: usize) -> Literal {
    let mut lists = Lists::default();
    for core in &cores.cores {
        for &(item, slot) in &core.items {
            let item = &cores.dotted[item];
            lists.add(item.owner.map_or(0, |owner| firsts[owner.index()]) + item.production);
            lists.add(item.dot);
            lists.add(slot.index());
        }
        lists.end();
        for step in &core.moves {
            lists.add(match step.symbol {
                Plain::Terminal(terminal) => terminal.index(),
                Plain::Nonterminal(callee) => terminals + callee.index(),
            });
        }
        lists.end();
    }
    Literal::byte_string(&lists.0)
}

fn pack_states(states: &[State]) -> TokenStream {
    let (mut sets, mut rows) = (Interner::<SetId, &Terminals>::default(), Lists::default());
    for state in states {
        rows.add(state.core);
        for set in state.lookaheads.iter() {
            rows.add(sets.intern(set).index());
        }
        for &target in state.targets.iter() {
            rows.add(target);
        }
        rows.end();
    }
    let mut lists = Lists::default();
    lists.add(sets.len());
    lists.end();
    for set in sets.iter() {
        for terminal in set.iter() {
            lists.add(terminal.index());
        }
        lists.end();
    }
    let bytes = Literal::byte_string(&[lists.0, rows.0].concat());
    quote!(__ll1::Ok(#bytes))
}

/// Lists of numbers in LEB128, each one more than it stands for, with a zero after each list.
#[derive(Default)]
struct Lists(Vec<u8>);

impl Lists {
    fn add(&mut self, number: usize) {
        let mut rest = number + 1;
        while rest >= 0x80 {
            self.0.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.0.push(rest as u8);
    }

    fn end(&mut self) {
        self.0.push(0);
    }
}
