//! Gives each place where a token is read a *mode*: how the lexer works there.
//!
//! ```text
//! contextual token CHARS = r#"[^"]+"#;
//! Line -> "say" Str ";";
//! #[skip(none)] Str -> "\"" CHARS? "\"";
//! ```
//!
//! | After | Can come next | Mode |
//! |---|---|---|
//! | the opening quote | `CHARS` or `"\""`, tight | `CHARS` exists, and trivia does not |
//! | `CHARS` | `"\""`, tight | trivia does not exist |
//! | any other terminal | ordinary terminals, loose | the ordinary one |
//!
//! `copies` makes the second column exact, `gaps` tells tight from loose, and `variant` has the
//! rules for the automata. So the mode is known when the grammar is compiled, and a parser names it
//! each time it has consumed a token.

use std::collections::{BTreeMap, HashMap};

use super::MatcherId;
use super::dfa::Dfa;
use super::gaps::Gap;
use crate::base::{BitSet, IdVec, id};
use crate::grammar::{NtId, Terminals};
use crate::table::Site;

id!(ModeId);
id!(VariantId);

impl ModeId {
    pub const ORDINARY: Self = Self(0);
}

impl VariantId {
    pub const ORDINARY: Self = Self(0);
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Mode {
    /// The automaton for the text just after the last token.
    pub adjacent: VariantId,
    /// The one for the text after trivia.
    pub spaced: VariantId,
    /// The terminals that must not come after trivia.
    pub refused: Terminals,
}

pub struct Entry {
    pub mode: ModeId,
    /// The gap at both ends of its input. If it is tight, a byte-order mark is text.
    pub ends: Gap,
    /// If it holds no token of `indent`, as an expression does not, line ends are trivia.
    pub has_lines: bool,
}

/// A grammar has modes if it uses `contextual`, `#[skip(none)]` or `indent`.
pub struct Modes {
    pub list: IdVec<ModeId, Mode>,
    /// The automaton of each variant, from the first characters at which it differs.
    pub automata: IdVec<VariantId, Dfa>,
    /// The first characters at which each variant differs.
    pub own_classes: IdVec<VariantId, Vec<bool>>,
    /// For text that does not fit: the variant with all contextual literals.
    pub with_literals: VariantId,
    /// For text that matches nothing else: the variant with all terminals.
    pub with_all: VariantId,
    pub entries: Vec<Entry>,
    /// For each guarded production, the modes of its guard's tokens after the first.
    pub guards: BTreeMap<(NtId, usize), Vec<ModeId>>,
    /// The nonterminals after so many are further copies.
    pub originals: usize,
    pub(super) after_terminals: HashMap<Site, ModeId>,
}

impl Modes {
    /// Whether the place makes any difference. With `indent` alone it does not.
    pub fn are_several(&self) -> bool {
        self.list.len() > 1
    }

    /// The variants that some mode has.
    pub fn used_variants(&self) -> BitSet<VariantId> {
        self.list.iter().flat_map(|mode| [mode.adjacent, mode.spaced]).collect()
    }

    /// The matchers that win some text in the own part of those variants.
    pub(super) fn winners(&self) -> BitSet<MatcherId> {
        let mut winners = BitSet::default();
        for variant in self.used_variants().iter() {
            winners.add_all(
                &self.automata[variant]
                    .states
                    .iter()
                    .filter_map(|state| state.accepts.first().copied())
                    .collect(),
            );
        }
        winners
    }

    /// The mode after the terminal at this site.
    pub fn after(&self, site: Site) -> ModeId {
        self.after_terminals.get(&site).copied().unwrap_or(ModeId::ORDINARY)
    }
}
