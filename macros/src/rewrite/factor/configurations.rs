//! A configuration is one way in which the input so far can go on. A state of the factored grammar
//! is a set of them.

use super::parts::{Class, Kind, PartId, Parts};
use crate::grammar::*;

#[derive(Clone)]
pub struct Configuration {
    /// The symbols and steps to come.
    pub rest: Vec<PartId>,
    /// The steps that wait at each checkpoint, oldest first.
    pub waiting: Vec<Vec<PartId>>,
    /// Terminals that may not come next: it yields them, or `write_out_for` has given them to
    /// another copy of it.
    pub banned: Terminals,
    pub origins: Vec<Origin>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Checkpoint {
    Tree,
    /// With the type of the register's value, if that is held too.
    Value(Option<TypeId>),
}

/// Equal for configurations that do the same: the classes of each list in `waiting` and then of
/// `rest`, and `banned`.
pub type Key = (Vec<Vec<Class>>, Terminals);

impl Configuration {
    /// The index of the first symbol, or else the length.
    pub fn head(&self, parts: &Parts) -> usize {
        let symbol = self.rest.iter().position(|&part| parts.all[part].is_symbol());
        symbol.unwrap_or(self.rest.len())
    }

    pub fn symbols(&self, parts: &Parts) -> Vec<Class> {
        let symbols = self.rest.iter().map(|&part| &parts.all[part]).filter(|p| p.is_symbol());
        symbols.map(|symbol| symbol.class).collect()
    }

    pub fn key(&self, parts: &Parts) -> Key {
        let lists = self.waiting.iter().chain([&self.rest]);
        (lists.map(|list| parts.classes(list)).collect(), self.banned.clone())
    }

    pub fn size(&self) -> usize {
        1 + self.rest.len() + self.origins.len() + self.waiting.iter().map(Vec::len).sum::<usize>()
    }
}

pub fn first_of(parts: &Parts, sets: &Sets, rest: &[PartId]) -> First {
    let mut terminals = Terminals::default();
    for &part in rest {
        let is_nullable = match parts.all[part].kind {
            Kind::Terminal(terminal) => {
                terminals.insert(terminal);
                false
            }
            Kind::Call(callee) => {
                terminals.add_all(&sets.first[callee]);
                sets.nullable.contains(callee)
            }
            Kind::Tree | Kind::Value => true,
        };
        if !is_nullable {
            return First { terminals, is_nullable };
        }
    }
    First { terminals, is_nullable: true }
}
