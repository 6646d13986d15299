//! What [`analyze!`](crate::analyze) finds out about a grammar.

mod conflict;
mod conflict_kind;
pub(crate) mod data;
#[cfg(feature = "diagrams")]
mod html;
mod lr;
mod print;
mod steps;

use alloc::string::String;
use alloc::vec::Vec;

pub use conflict::{Cell, Conflict};
pub use conflict_kind::ConflictKind;
pub use lr::{Action, Automaton, Item, LrProduction, Method, State};
pub use steps::{Rewritten, Step, Unavailable};

use crate::grammar::production_text;
use crate::{Grammar, Rule, Terminal};

/// A grammar under examination, which need not be LL(1). [`analyze!`](crate::analyze) makes one.
///
/// It displays as a report of all but the LR item sets and tables, which [`lr`](Self::lr) gives.
///
/// # Example
///
/// ```
/// use ll1::analysis::{ConflictKind, Step};
///
/// let analysis = ll1::analyze!("L -> L , x | x");
/// assert!(!analysis.is_ll1() && analysis.is_slr1());
/// assert_eq!(analysis.conflicts().next().unwrap().kind(), ConflictKind::LeftRecursion);
///
/// let mended = analysis.after(Step::RemoveLeftRecursion)?;
/// assert_eq!(mended.rules(), "L  -> \"x\" L';\nL' -> \",\" \"x\" L' | ε;\n");
/// # Ok::<(), ll1::analysis::Unavailable>(())
/// ```
#[derive(Clone, Copy)]
pub struct Analysis(&'static data::AnalysisData);

impl Analysis {
    /// The rules, their sets and the LL(1) table.
    pub fn grammar(&self) -> &'static Grammar {
        &self.0.grammar
    }

    /// Whether no conflict is left once the grammar's attributes and guards have done their work.
    pub fn is_ll1(&self) -> bool {
        self.0.conflicts.is_empty()
    }

    /// The conflicts that `grammar!` would report.
    pub fn conflicts(&self) -> impl ExactSizeIterator<Item = Conflict> + Clone + use<> {
        let data = self.0;
        (0..data.conflicts.len()).map(move |index| Conflict { data, index })
    }

    /// The cells of the LL(1) table that are not empty, row by row.
    pub fn cells(&self) -> Vec<Cell> {
        let (tables, mut cells) = (self.grammar().tables, Vec::new());
        for (row, nonterminal) in tables.rows().iter().enumerate() {
            for (kind, terminal) in self.grammar().terminals().enumerate() {
                let (mut productions, mut unguarded) = (Vec::<String>::new(), 0);
                for production in nonterminal.productions {
                    if tables.contains(production.cells, kind as u16) {
                        productions.push(production_text(tables, production));
                        unguarded += usize::from(production.guard.is_none());
                    }
                }
                if !productions.is_empty() {
                    let name = nonterminal.name;
                    cells.push(Cell { row, name, terminal, productions, unguarded });
                }
            }
        }
        cells
    }

    /// The rules that derive no sentence.
    pub fn unproductive_rules(&self) -> Vec<Rule> {
        self.rules(self.0.unproductive)
    }

    /// The other rules that take part in no sentence: no entry point leads to them, or only through
    /// productions that derive nothing.
    pub fn unreachable_rules(&self) -> Vec<Rule> {
        self.rules(self.0.unreachable)
    }

    /// The terminals that are in no sentence.
    pub fn unused_terminals(&self) -> Vec<Terminal> {
        terminals(self.grammar(), self.0.unused)
    }

    /// The grammar after one of the textbook's steps.
    ///
    /// # Errors
    ///
    /// If the grammar has no sentence, or the step would make it grow past the limit.
    pub fn after(&self, step: Step) -> Result<Rewritten, Unavailable> {
        let (rules, source) = self.0.steps[step as usize].map_err(Unavailable)?;
        Ok(Rewritten { rules, source })
    }

    /// The right-linear grammar of a token's automaton: a rule for each state, and `ε` where a match
    /// can end. `None` if no token of this name has a pattern.
    pub fn token_grammar(&self, name: &str) -> Option<&'static str> {
        let names = self.grammar().tables.terminals;
        Some(self.0.tokens.iter().find(|token| names[token.0].name == name)?.1)
    }

    /// Whether the productions, as written, are SLR(1).
    pub fn is_slr1(&self) -> bool {
        self.0.verdicts[Method::Slr1 as usize]
    }

    /// Whether the productions, as written, are LALR(1).
    pub fn is_lalr1(&self) -> bool {
        self.0.verdicts[Method::Lalr1 as usize]
    }

    /// Whether the productions, as written, are LR(1). If so, they are not ambiguous.
    pub fn is_lr1(&self) -> bool {
        self.0.verdicts[Method::Lr1 as usize]
    }

    /// The item sets and tables of an LR method.
    ///
    /// # Errors
    ///
    /// If the canonical LR(1) automaton is too large to keep. The other two are always there.
    pub fn lr(&self, method: Method) -> Result<Automaton, Unavailable> {
        Ok(Automaton::new(self.0, method, self.0.states[method as usize].map_err(Unavailable)?))
    }

    fn rules(&self, indices: &[usize]) -> Vec<Rule> {
        indices.iter().map(|&index| self.grammar().written_rule(index)).collect()
    }
}

fn terminals(grammar: &Grammar, indices: &[usize]) -> Vec<Terminal> {
    indices.iter().filter_map(|&index| grammar.terminal(index)).collect()
}
