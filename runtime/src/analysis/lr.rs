//! The item sets and tables of the LR methods.

use alloc::vec::Vec;

use super::data::AnalysisData;
use crate::Terminal;

/// A way to build an LR parser. It displays as `SLR(1)`, `LALR(1)` or `LR(1)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The LR(0) states, reducing on FOLLOW sets.
    Slr1,
    /// The LR(0) states, with the lookaheads of the canonical ones.
    Lalr1,
    /// The canonical states.
    Lr1,
}

/// An LR automaton. It displays as its productions, item sets, table and conflicts.
///
/// Each entry point adds a production `S' -> S` and a start state. Those come first, in order.
///
/// # Example
///
/// ```
/// use ll1::analysis::{Action, Method};
///
/// let automaton = ll1::analyze!("E -> E + E | n").lr(Method::Lalr1)?;
/// let (state, terminal) = automaton.conflicts()[0];
/// assert_eq!(terminal.literal(), Some("+"));
/// assert_eq!(automaton.states()[state].actions(terminal), [Action::Shift(3), Action::Reduce(1)]);
/// assert_eq!(automaton.productions()[1].to_string(), r#"E -> E "+" E"#);
/// # Ok::<(), ll1::analysis::Unavailable>(())
/// ```
pub struct Automaton {
    pub(super) data: &'static AnalysisData,
    pub(super) method: Method,
    productions: Vec<LrProduction>,
    states: Vec<State>,
}

/// A plain production of an [`Automaton`]. It displays as `E -> E "+" T`.
#[derive(Clone, Copy, Debug)]
pub struct LrProduction(&'static (&'static str, &'static [&'static str]));

/// An item set, with its rows of the ACTION and GOTO tables.
#[derive(Debug)]
pub struct State {
    items: Vec<Item>,
    pub(super) actions: Vec<(Terminal, Action)>,
    pub(super) gotos: Vec<(&'static str, usize)>,
}

/// A production with a dot in it. It displays as `E -> E • "+" T`.
#[derive(Debug)]
pub struct Item {
    production: LrProduction,
    dot: usize,
    lookaheads: Vec<Terminal>,
}

/// An entry of the ACTION table. It displays as `s4`, `r2` or `acc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Take the token, and go to the state with this index.
    Shift(usize),
    /// Reduce by the production with this index.
    Reduce(usize),
    /// The input is a sentence.
    Accept,
}

impl Method {
    /// Every method, the weakest first.
    pub const ALL: &[Self] = &[Self::Slr1, Self::Lalr1, Self::Lr1];
}

impl Automaton {
    /// The data is lists of numbers. Each core has two: the production, dot and slot of its items,
    /// and the symbols that it moves on, with nonterminals numbered after the terminals. A method
    /// has its sets of terminals, and then for each state its core, each slot's set, and each
    /// move's target.
    pub(super) fn new(data: &'static AnalysisData, method: Method, states: &[u8]) -> Self {
        let (grammar, cores, lists) = (&data.grammar, lists(data.cores), lists(states));
        let (sets, rows) = lists[1..].split_at(lists[0][0]);
        let productions = data.productions.iter().map(LrProduction).collect();
        let mut this = Self { data, method, productions, states: Vec::new() };
        for row in rows {
            let (items, symbols) = (&cores[2 * row[0]], &cores[2 * row[0] + 1]);
            let (slots, targets) = row[1..].split_at(row.len() - 1 - symbols.len());
            let mut state = State { items: Vec::new(), actions: Vec::new(), gotos: Vec::new() };
            for (&symbol, &target) in symbols.iter().zip(targets) {
                match grammar.terminal(symbol) {
                    Some(terminal) => state.actions.push((terminal, Action::Shift(target))),
                    None => {
                        state.gotos.push((data.names[symbol - grammar.terminals().len()], target))
                    }
                }
            }
            for item in items.chunks(3) {
                let (production, dot) = (this.productions[item[0]], item[1]);
                let lookaheads = super::terminals(grammar, &sets[slots[item[2]]]);
                if dot == production.symbols().len() {
                    let is_added = item[0] < grammar.tables.entries.len();
                    let action = if is_added { Action::Accept } else { Action::Reduce(item[0]) };
                    for &terminal in &lookaheads {
                        state.actions.push((terminal, action));
                    }
                }
                state.items.push(Item { production, dot, lookaheads });
            }
            this.states.push(state);
        }
        this
    }

    /// The productions, by the numbers that [`Action::Reduce`] gives.
    pub fn productions(&self) -> &[LrProduction] {
        &self.productions
    }

    /// The states, by the numbers that [`Action::Shift`] and [`State::goto`] give.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// Each state and terminal that has more than one action.
    pub fn conflicts(&self) -> Vec<(usize, Terminal)> {
        let mut conflicts = Vec::new();
        for (number, state) in self.states.iter().enumerate() {
            for (at, &(terminal, _)) in state.actions.iter().enumerate() {
                if state.actions[..at].iter().filter(|other| other.0 == terminal).count() == 1 {
                    conflicts.push((number, terminal));
                }
            }
        }
        conflicts
    }
}

impl LrProduction {
    /// The name before the arrow. The parts of a rule `A` that EBNF makes are `A_1`, `A_2` and so on.
    pub fn rule(&self) -> &'static str {
        self.0.0
    }

    /// The names after the arrow.
    pub fn symbols(&self) -> &'static [&'static str] {
        self.0.1
    }
}

impl State {
    /// The kernel, then what the closure adds.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// A cell of the ACTION table: nothing for an error, and several actions for a conflict.
    pub fn actions(&self, terminal: Terminal) -> Vec<Action> {
        self.actions.iter().filter(|entry| entry.0 == terminal).map(|entry| entry.1).collect()
    }

    /// A cell of the GOTO table.
    pub fn goto(&self, rule: &str) -> Option<usize> {
        Some(self.gotos.iter().find(|entry| entry.0 == rule)?.1)
    }
}

impl Item {
    /// The production.
    pub fn production(&self) -> LrProduction {
        self.production
    }

    /// How many symbols stand before the dot.
    pub fn dot(&self) -> usize {
        self.dot
    }

    /// The terminals that may come after the production. For SLR(1), that is the rule's FOLLOW set.
    pub fn lookaheads(&self) -> &[Terminal] {
        &self.lookaheads
    }
}

/// Reads numbers in LEB128. Each is one more than it stands for, and a zero ends a list.
fn lists(bytes: &[u8]) -> Vec<Vec<usize>> {
    let (mut lists, mut list, mut number, mut shift) = (Vec::new(), Vec::new(), 0, 0);
    for &byte in bytes {
        number |= usize::from(byte & 0x7f) << shift;
        shift += 7;
        if byte < 0x80 {
            match number {
                0 => lists.push(core::mem::take(&mut list)),
                _ => list.push(number - 1),
            }
            (number, shift) = (0, 0);
        }
    }
    lists
}
