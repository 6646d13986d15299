//! Answers by brute force, straight from the definitions.

use std::collections::BTreeSet;

use crate::base::Id;
use crate::grammar::{Bnf, Grammar, Item, NtId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(usize),
    Rule(usize),
}

pub struct Cfg {
    productions: Vec<(usize, Vec<Symbol>)>,
    rules: usize,
}

pub fn symbols(items: &[Item]) -> Vec<Symbol> {
    let symbol = |item: &Item| match *item {
        Item::Terminal(terminal, _) => Some(Symbol::Token(terminal.index())),
        Item::Call(callee, _) => Some(Symbol::Rule(callee.index())),
        _ => None,
    };
    items.iter().filter_map(symbol).collect()
}

/// Applies `step` until it changes nothing.
fn fixpoint<T: Clone + PartialEq>(mut value: T, step: impl Fn(&mut T)) -> T {
    loop {
        let before = value.clone();
        step(&mut value);
        if value == before {
            return value;
        }
    }
}

impl Cfg {
    pub fn new(bnf: &Bnf) -> Self {
        let mut productions = Vec::new();
        for (rule, nonterminal) in bnf.nonterminals.iter().enumerate() {
            productions.extend(nonterminal.productions.iter().map(|p| (rule, symbols(&p.items))));
        }
        Self { productions, rules: bnf.nonterminals.len() }
    }

    /// For each rule, all the symbols that it can start with, and `None` if it can be empty.
    fn starts(&self) -> Vec<BTreeSet<Option<Symbol>>> {
        fixpoint(vec![BTreeSet::new(); self.rules], |starts| {
            for (rule, body) in &self.productions {
                let found = start_of(body, starts);
                starts[*rule].extend(found);
            }
        })
    }

    pub fn is_ll1(&self) -> bool {
        let starts = self.starts();
        // `None` is the end of input here.
        let mut follow = vec![BTreeSet::new(); self.rules];
        follow[0].insert(None);
        let select = |body: &[Symbol], follow: &BTreeSet<Option<Symbol>>| {
            let mut set = start_of(body, &starts);
            if set.remove(&None) {
                set.extend(follow);
            }
            set.retain(|symbol| !matches!(symbol, Some(Symbol::Rule(_))));
            set
        };
        let follow = fixpoint(follow, |follow| {
            for (rule, body) in &self.productions {
                for (at, symbol) in body.iter().enumerate() {
                    if let Symbol::Rule(callee) = *symbol {
                        let found = select(&body[at + 1..], &follow[*rule]);
                        follow[callee].extend(found);
                    }
                }
            }
        });
        let is_empty = |body| start_of(body, &starts).contains(&None);
        self.productions.iter().enumerate().all(|(i, (rule, a))| {
            let mut earlier = self.productions[..i].iter().filter(|other| other.0 == *rule);
            !starts[*rule].contains(&Some(Symbol::Rule(*rule)))
                && earlier.all(|(_, b)| {
                    select(a, &follow[*rule]).is_disjoint(&select(b, &follow[*rule]))
                        && !(is_empty(a) && is_empty(b))
                })
        })
    }

    /// Whether every rule is reached from the first, and derives a sentence.
    pub fn is_reduced(&self) -> bool {
        let [reached, productive] =
            fixpoint([BTreeSet::from([0]), BTreeSet::new()], |[reached, productive]| {
                for (rule, body) in &self.productions {
                    let callees = body
                        .iter()
                        .filter_map(|s| if let Symbol::Rule(r) = *s { Some(r) } else { None });
                    if callees.clone().all(|callee| productive.contains(&callee)) {
                        productive.insert(*rule);
                    }
                    if reached.contains(rule) {
                        reached.extend(callees);
                    }
                }
            });
        reached.len() == self.rules && productive.len() == self.rules
    }

    /// In how many ways `from` derives `to`, which may hold rules too: 0, 1, or 2 for more.
    pub fn derivations(&self, from: &[Symbol], to: &[Symbol]) -> u8 {
        let places = to.len() + 1;
        // By rule, start and end.
        type Counts = Vec<Vec<Vec<u8>>>;
        let ends = |body: &[Symbol], start: usize, counts: &Counts| {
            let mut ways = vec![0; places];
            ways[start] = 1;
            for &symbol in body {
                let mut next = vec![0; places];
                for at in (start..places).filter(|&at| ways[at] > 0) {
                    for end in at..places {
                        let itself = u8::from(end == at + 1 && to[at] == symbol);
                        let derived =
                            if let Symbol::Rule(rule) = symbol { counts[rule][at][end] } else { 0 };
                        next[end] = (next[end] + ways[at] * (itself + derived)).min(2);
                    }
                }
                ways = next;
            }
            ways
        };
        let none = vec![vec![vec![0; places]; places]; self.rules];
        let counts = fixpoint(none.clone(), |counts| {
            let mut next = none.clone();
            for (rule, body) in &self.productions {
                for (start, sums) in next[*rule].iter_mut().enumerate() {
                    for (sum, ways) in sums.iter_mut().zip(ends(body, start, counts)) {
                        *sum = (*sum + ways).min(2);
                    }
                }
            }
            *counts = next;
        });
        ends(from, 0, &counts)[to.len()]
    }

    /// The fewest tokens before each rule in a derivation from the first.
    pub fn shortest_prefix(&self, target: NtId) -> usize {
        const NEVER: usize = 1 << 20;
        let mut before = vec![NEVER; self.rules];
        before[0] = 0;
        let [_, before] = fixpoint([vec![NEVER; self.rules], before], |[length, before]| {
            for (rule, body) in &self.productions {
                let mut sum = 0;
                for &symbol in body {
                    sum += match symbol {
                        Symbol::Token(_) => 1,
                        Symbol::Rule(callee) => {
                            before[callee] = before[callee].min(before[*rule] + sum);
                            length[callee]
                        }
                    };
                }
                length[*rule] = length[*rule].min(sum);
            }
        });
        before[target.index()]
    }

    /// The first rule's sentences of up to four one-letter tokens.
    pub fn short_sentences(&self, grammar: &Grammar, length: usize) -> BTreeSet<String> {
        let letter = |token: usize| grammar.terminals[Id::new(token)].to_string().replace('"', "");
        let mut all = fixpoint(vec![BTreeSet::<String>::new(); self.rules], |all| {
            for (rule, body) in &self.productions {
                let mut heads = BTreeSet::from([String::new()]);
                for &symbol in body {
                    let tails = match symbol {
                        Symbol::Token(token) => &BTreeSet::from([letter(token)]),
                        Symbol::Rule(callee) => &all[callee],
                    };
                    let joined = heads.iter().flat_map(|head| {
                        let fitting = tails.iter().filter(|tail| head.len() + tail.len() <= length);
                        fitting.map(move |tail| format!("{head}{tail}"))
                    });
                    heads = joined.collect();
                }
                all[*rule].extend(heads);
            }
        });
        all.swap_remove(0)
    }
}

fn start_of(body: &[Symbol], starts: &[BTreeSet<Option<Symbol>>]) -> BTreeSet<Option<Symbol>> {
    let mut set = BTreeSet::from([None]);
    for &symbol in body {
        if set.remove(&None) {
            set.insert(Some(symbol));
            if let Symbol::Rule(rule) = symbol {
                set.extend(&starts[rule]);
            }
        }
    }
    set
}
