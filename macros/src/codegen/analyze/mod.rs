//! The expansion of `analyze!`: static data in the layout of the runtime's `AnalysisData`.

mod automata;

use proc_macro2::TokenStream;
use quote::quote;

use super::Input;
use crate::base::Id;
use crate::syntax::Report;
use crate::table::Conflict;
use crate::theory::right_linear;
use crate::theory::textbook::{self, Failure, GROWTH_LIMIT, Useless};

/// The body of a constant block of type `ll1::Analysis`, given each conflict and its message.
pub fn expression(
    input: &Input,
    conflicts: &[Conflict],
    messages: &[String],
    report: &mut Report,
) -> Option<TokenStream> {
    let Input { grammar, written, bnf, .. } = *input;
    let automata = automata::fields(input, report)?;
    let mut rows = String::new();
    for (conflict, message) in conflicts.iter().zip(messages) {
        let (kind, rule) = (conflict.kind, conflict.choices[0].of(bnf).origins[0].rule.index());
        let terminals: Vec<_> = conflict.terminals.iter().map(Id::index).collect();
        rows += &format!("(__ll1::ConflictKind::{kind:?}, {rule}, &{terminals:?}, {message:?}),");
    }
    let mut steps = String::new();
    for step in textbook::steps(grammar, written) {
        steps += &match step {
            Ok(step) => format!("__ll1::Ok(({:?}, {:?})),", step.rules, step.source),
            Err(Failure::NoSentence) => "__ll1::Err(\"the grammar has no sentence\"),".to_owned(),
            Err(Failure::TooLarge) => format!(
                "__ll1::Err(\"the grammar would grow by more than the limit of {GROWTH_LIMIT} symbols\"),"
            ),
        };
    }
    let mut tokens = String::new();
    for pattern in &grammar.patterns {
        if let Some(token) = pattern.terminal {
            tokens += &format!("({}, {:?}),", token.index(), right_linear(grammar, token, pattern));
        }
    }
    #[cfg(feature = "diagrams")]
    let diagrams: Vec<_> =
        grammar.rules.ids().map(|id| super::diagrams::svg(grammar, id)).collect();
    #[cfg(not(feature = "diagrams"))]
    let diagrams: [&str; 0] = [];
    let Useless { unproductive, unreachable, unused } = Useless::new(grammar, written);
    let fields = format!(
        "conflicts: &[{rows}], unproductive: &{unproductive:?}, unreachable: &{unreachable:?}, \
         unused: &{unused:?}, steps: [{steps}], tokens: &[{tokens}], diagrams: &{diagrams:?},"
    );
    let fields: TokenStream = fields.parse().expect("the fields are Rust tokens");
    let tables = super::tables::grammar(input);
    Some(quote! {
        #[allow(clippy::unreadable_literal, clippy::unicode_not_nfc, clippy::non_ascii_literal)]
        static __ANALYSIS: __ll1::AnalysisData =
            __ll1::AnalysisData { grammar: #tables, #fields #automata };
        __ll1::analysis(&__ANALYSIS)
    })
}

/// Stands in beside an error, so that the uses of the analysis draw no more.
pub fn stub() -> TokenStream {
    quote! {
        const fn __stub() -> __ll1::Analysis { loop {} }
        __stub()
    }
}
