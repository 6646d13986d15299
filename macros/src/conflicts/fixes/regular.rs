//! Rebuilds a rule from the minimal automaton of its language, where no plainer change will do.
//!
//! A rule that it calls is written out if that keeps the language regular, and else is one letter.
//!
//! ```text
//! S -> "a"* "a" "b"       0 ─a→ 1 ─b→ 2, and 1 ─a→ 1       S -> "a"+ "b"
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::shapes::{Sequence, choice, operand, repeated};
use super::{Edit, Fixer, plain};
use crate::base::Id;
use crate::base::graph::Components;
use crate::grammar::*;
use crate::syntax::Loc;

const MAX_NODES: usize = 200;
const MAX_STATES: usize = 40;
/// Past these, the result would be too long to read.
const MAX_NEW_RULES: usize = 4;
const MAX_EDGES: usize = 24;

/// Where a cycle recurses. A lone nonterminal that does so at both ends counts as `Left`.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

/// Node 0 is the start.
struct Nfa<'a> {
    fixer: &'a Fixer<'a>,
    components: Components<NtId>,
    edges: Vec<Vec<(Option<Symbol>, usize)>>,
}

#[derive(PartialEq)]
struct State {
    is_final: bool,
    edges: BTreeMap<Symbol, usize>,
}

impl Fixer<'_> {
    pub(super) fn rebuilt(&self, rule: RuleId) -> Option<(Edit, Grammar)> {
        let components = Components::new(&self.written.calls());
        let mut nfa = Nfa { fixer: self, components, edges: vec![Vec::new()] };
        let root = NtId::new(rule.index());
        if plain::is_instance(&self.grammar.rules[rule]) {
            return None;
        }
        let end = nfa.write_out(root, nfa.recursion(root)?, 0)?;
        let states = minimal(&nfa.states(end)?);
        if states.iter().map(|state| state.edges.len()).sum::<usize>() > MAX_EDGES {
            return None;
        }

        // A state needs a rule if several others lead to it and it goes on to more than the end.
        let mut grammar = self.grammar.clone();
        let mut names = BTreeMap::from([(0, rule)]);
        let leads = |from: usize, to| from != to && states[from].edges.values().any(|&t| t == to);
        for id in 1..states.len() {
            let is_shared = (0..states.len()).filter(|&from| leads(from, id)).count() > 1;
            let goes_on = |&to: &usize| to != id && !states[to].edges.is_empty();
            if is_shared && states[id].edges.values().any(goes_on) {
                names.insert(id, plain::add_rule(&mut grammar, rule));
            }
        }
        let printer = Printer {
            grammar: self.grammar,
            states: &states,
            names: &names,
            loc: grammar.rules[rule].name.loc,
        };
        for (&state, &id) in &names {
            grammar = plain::in_notation(&grammar, id, printer.alternatives(state)?)?;
        }
        let is_short = grammar.rules.len() <= self.grammar.rules.len() + MAX_NEW_RULES;
        is_short.then_some((Edit::Restructure(rule), grammar))
    }
}

impl Nfa<'_> {
    /// `None` unless its rules hold no code, and recurse only at the left or only at the right.
    fn recursion(&self, id: NtId) -> Option<Side> {
        let bnf = self.fixer.written;
        let members = &self.components.members[self.components.of[id]];
        let mut left = true;
        let mut right = true;
        let mut both = members.len() == 1;
        for production in members.iter().flat_map(|&member| &bnf.nonterminals[member].productions) {
            let count = production.symbols().count();
            for (at, item) in production.symbols().enumerate() {
                if item.callee().is_some_and(|callee| self.components.together(callee, id)) {
                    left &= at == 0;
                    right &= at + 1 == count;
                    both &= at == 0 || at + 1 == count;
                }
            }
        }
        let side = if right { Side::Right } else { (left || both).then_some(Side::Left)? };
        let is_plain =
            |&id: &NtId| self.fixer.shapes.plain_body(bnf.nonterminals[id].rule).is_some();
        members.iter().all(is_plain).then_some(side)
    }

    /// Adds a copy of the nonterminal's cycle after a node, and gives the node where it ends.
    /// The construction is Mohri and Nederhof's.
    fn write_out(&mut self, id: NtId, side: Side, from: usize) -> Option<usize> {
        let shared = self.node()?;
        let mut copy = BTreeMap::new();
        for member in self.components.members[self.components.of[id]].clone() {
            let own = self.node()?;
            copy.insert(member, if side == Side::Left { (shared, own) } else { (own, shared) });
        }
        for (&member, &(start, end)) in &copy {
            for production in &self.fixer.written.nonterminals[member].productions {
                let mut at = start;
                let mut last = end;
                for (i, item) in production.symbols().enumerate() {
                    match item.callee().and_then(|callee| copy.get(&callee)) {
                        Some(inner) if i == 0 && side == Side::Left => at = inner.1,
                        Some(inner) => last = inner.0,
                        None => at = self.symbol(item, at)?,
                    }
                }
                self.edges[at].push((None, last));
            }
        }
        let after = self.node()?;
        self.edges[from].push((None, copy[&id].0));
        self.edges[copy[&id].1].push((None, after));
        Some(after)
    }

    fn symbol(&mut self, item: Item, from: usize) -> Option<usize> {
        let letter = match item {
            Item::Terminal(terminal, _) => Symbol::Terminal(terminal),
            _ => {
                let callee = item.callee()?;
                if let Some(side) = self.recursion(callee) {
                    return self.write_out(callee, side, from);
                }
                let callee = &self.fixer.written.nonterminals[callee];
                let takes_nothing = self.fixer.grammar.rules[callee.rule].params.is_empty();
                (callee.role == Role::Rule && takes_nothing).then_some(Symbol::Rule(callee.rule))?
            }
        };
        let to = self.node()?;
        self.edges[from].push((Some(letter), to));
        Some(to)
    }

    fn node(&mut self) -> Option<usize> {
        self.edges.push(Vec::new());
        (self.edges.len() <= MAX_NODES).then(|| self.edges.len() - 1)
    }

    /// The subset construction.
    fn states(&self, end: usize) -> Option<Vec<State>> {
        let closure = |mut nodes: Vec<usize>| {
            let mut all = BTreeSet::new();
            while let Some(node) = nodes.pop() {
                if all.insert(node) {
                    nodes.extend(self.edges[node].iter().filter(|e| e.0.is_none()).map(|e| e.1));
                }
            }
            all
        };
        let mut subsets = vec![closure(vec![0])];
        let mut states = Vec::new();
        while let Some(subset) = subsets.get(states.len()) {
            let mut moves: BTreeMap<Symbol, Vec<usize>> = BTreeMap::new();
            for &(letter, to) in subset.iter().flat_map(|&node| &self.edges[node]) {
                letter.inspect(|&letter| moves.entry(letter).or_default().push(to));
            }
            let is_final = subset.contains(&end);
            let edges =
                moves.into_iter().map(|(letter, to)| (letter, number(&mut subsets, closure(to))));
            states.push(State { is_final, edges: edges.collect() });
            (subsets.len() <= MAX_STATES).then_some(())?;
        }
        Some(states)
    }
}

/// Moore's algorithm. The start stays first.
fn minimal(states: &[State]) -> Vec<State> {
    let (mut classes, mut count) = (vec![0; states.len()], 0);
    loop {
        let mut merged = Vec::new();
        let class = |state: &State| {
            let edges = state.edges.iter().map(|(&letter, &to)| (letter, classes[to])).collect();
            number(&mut merged, State { is_final: state.is_final, edges })
        };
        classes = states.iter().map(class).collect();
        if merged.len() == count {
            return merged;
        }
        count = merged.len();
    }
}

/// The value's place in the list, to which it is added if it is new.
fn number<T: PartialEq>(list: &mut Vec<T>, value: T) -> usize {
    list.iter().position(|known| *known == value).unwrap_or_else(|| {
        list.push(value);
        list.len() - 1
    })
}

struct Printer<'a> {
    grammar: &'a Grammar,
    states: &'a [State],
    names: &'a BTreeMap<usize, RuleId>,
    loc: Loc,
}

impl Printer<'_> {
    /// `None` for a state that never ends.
    fn alternatives(&self, id: usize) -> Option<Vec<Sequence>> {
        let element = |symbol| {
            // A literal is spelled as it was at its place.
            let loc = match symbol {
                Symbol::Terminal(terminal) => self.grammar.terminals[terminal].loc,
                Symbol::Rule(_) => None,
            };
            Element::plain(ElementKind::Symbol(symbol, Vec::new()), loc.unwrap_or(self.loc))
        };
        let mut letters: BTreeMap<usize, Vec<Sequence>> = BTreeMap::new();
        for (&letter, &to) in &self.states[id].edges {
            letters.entry(to).or_default().push(vec![element(letter)]);
        }
        let round = letters.remove(&id).map(|letters| repeated(operand(letters, self.loc), 0));
        let mut list = Vec::new();
        for (to, letters) in letters {
            let rest = match self.names.get(&to) {
                Some(&rule) => vec![element(Symbol::Rule(rule))],
                None => choice(self.alternatives(to)?, self.loc),
            };
            if rest.is_empty() {
                list.extend(letters);
            } else {
                list.push([choice(letters, self.loc), rest].concat());
            }
        }
        list.extend(self.states[id].is_final.then(Vec::new));
        match round {
            _ if list.is_empty() => None,
            Some(round) => Some(vec![[vec![round], choice(list, self.loc)].concat()]),
            None => Some(list),
        }
    }
}
