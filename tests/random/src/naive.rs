//! The textbook's definitions of the sets and of LL(1), iterated until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use crate::earley::Cfg;

/// Terminals, with `ε` for the empty string and `$` for the end.
pub type Set = BTreeSet<String>;

/// The sets of each rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sets {
    /// Holds `ε` if the rule is nullable.
    pub first: BTreeMap<String, Set>,
    /// Holds `$` if the rule can end the start rule.
    pub follow: BTreeMap<String, Set>,
}

impl Sets {
    /// Works them out.
    pub fn new(cfg: &Cfg) -> Self {
        let empty: BTreeMap<_, _> =
            cfg.productions.iter().map(|(name, _)| (name.clone(), Set::new())).collect();
        let mut sets = Self { first: empty.clone(), follow: empty };
        sets.follow.insert(cfg.productions[0].0.clone(), Set::from(["$".to_owned()]));
        loop {
            let before = sets.clone();
            for (name, symbols) in &cfg.productions {
                sets.first.entry(name.clone()).or_default().extend(before.first_of(symbols));
                for (i, symbol) in
                    symbols.iter().enumerate().filter(|(_, symbol)| cfg.is_rule(symbol))
                {
                    sets.follow
                        .entry(symbol.clone())
                        .or_default()
                        .extend(before.select(name, &symbols[i + 1..]));
                }
            }
            if sets == before {
                return sets;
            }
        }
    }

    fn first_of(&self, symbols: &[String]) -> Set {
        let Some((head, rest)) = symbols.split_first() else { return Set::from(["ε".to_owned()]) };
        let mut first = self.first.get(head).cloned().unwrap_or_else(|| Set::from([head.clone()]));
        if first.remove("ε") {
            first.extend(self.first_of(rest));
        }
        first
    }

    /// The terminals that can come first when the rule goes on with these symbols.
    pub fn select(&self, rule: &str, symbols: &[String]) -> Set {
        let mut select = self.first_of(symbols);
        if select.remove("ε") {
            select.extend(self.follow[rule].clone());
        }
        select
    }
}

/// Whether every rule is reached and derives a sentence, and no two productions share a cell.
pub fn is_reduced_and_ll1(cfg: &Cfg) -> bool {
    let (mut productive, mut reached) = (BTreeSet::new(), BTreeSet::from([&cfg.productions[0].0]));
    for (name, symbols) in cfg.productions.iter().cycle().take(cfg.productions.len().pow(2)) {
        if symbols.iter().all(|symbol| productive.contains(symbol) || !cfg.is_rule(symbol)) {
            productive.insert(name);
        }
        if reached.contains(name) {
            reached.extend(symbols);
        }
    }
    let (sets, mut cells) = (Sets::new(cfg), BTreeSet::new());
    cfg.productions.iter().all(|(name, symbols)| {
        let is_alone =
            sets.select(name, symbols).into_iter().all(|terminal| cells.insert((name, terminal)));
        is_alone && productive.contains(name) && reached.contains(name)
    })
}
