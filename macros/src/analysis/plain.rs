//! Symbols without the steps between them, for the algorithms that look at the language alone.

use crate::grammar::{Item, NtId, Production, TerminalId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Plain {
    Terminal(TerminalId),
    Nonterminal(NtId),
}

impl Plain {
    pub fn of(item: Item) -> Option<Self> {
        match item {
            Item::Terminal(terminal, _) => Some(Self::Terminal(terminal)),
            Item::Call(callee, _) => Some(Self::Nonterminal(callee)),
            _ => None,
        }
    }

    pub fn body(production: &Production) -> Vec<Self> {
        production.items.iter().filter_map(|&item| Self::of(item)).collect()
    }
}
