//! Rewritten grammars, run on a reference machine and compared with the grammars as written.

mod cases;
mod machine;
mod naive;
mod properties;
mod random;

use crate::base::Id;
use crate::grammar::*;
use crate::syntax::{Report, Severity};
use crate::table::{self, Conflict, Table};
use machine::{Machine, Outcome};

struct Rewritten {
    source: String,
    grammar: Grammar,
    written: Bnf,
    bnf: Bnf,
    table: Table,
    conflicts: Vec<Conflict>,
    report: Report,
}

impl Rewritten {
    /// Nothing if the grammar is faulty before it is rewritten.
    fn try_new(source: &str) -> Option<Self> {
        let (grammar, _, report) = crate::testing::grammar(source);
        let written = (!report.has_errors()).then(|| lower(&grammar))?;
        if productive(&written).len() < written.nonterminals.len() {
            return None;
        }
        let mut report = Report::default();
        let bnf = super::rewrite(&grammar, &written, &mut report);
        let sets = Sets::new(&bnf, grammar.end());
        let productive = productive(&bnf);
        let is_dead =
            |(id, nt): (_, &Nonterminal)| !nt.productions.is_empty() && !productive.contains(id);
        let has_greedy = source.contains("greedy");
        assert!(
            report.has_errors() || has_greedy || !bnf.nonterminals.entries().any(is_dead),
            "{source}"
        );
        let table = Table::new(&grammar, &bnf, &sets);
        let conflicts = table::conflicts(&bnf, &sets, &table);
        Some(Self { source: source.to_owned(), grammar, written, bnf, table, conflicts, report })
    }

    fn new(source: &str) -> Self {
        Self::try_new(source).unwrap_or_else(|| panic!("a faulty grammar: {source}"))
    }

    fn compiles(&self) -> bool {
        self.conflicts.is_empty() && !self.report.has_errors()
    }

    fn assert_compiles(self) -> Self {
        assert!(self.compiles(), "{self}\n{:?}\n{:?}", self.report, self.conflicts);
        self
    }

    fn messages(&self, severity: Severity) -> String {
        let problems = self.report.problems.iter().filter(|problem| problem.severity == severity);
        problems.map(|problem| problem.message.clone() + "\n").collect()
    }

    fn parse(&self, input: &[TerminalId]) -> Result<Outcome, usize> {
        machine::parse(&self.grammar, &self.bnf, &self.table, input)
    }

    /// Parses terminals that are given by name, with spaces between them.
    fn tree(&self, words: &str) -> Result<String, usize> {
        let terminal = |word| {
            let mut all = self.grammar.terminals.entries();
            all.find(|(_, t)| t.to_string().trim_matches('"') == word).expect(word).0
        };
        Ok(self.parse(&words.split_whitespace().map(terminal).collect::<Vec<_>>())?.tree)
    }

    /// Compares every short input with its derivations in the written grammar. Returns whether
    /// those were few enough to list.
    fn agrees_up_to(&self, max_len: usize) -> bool {
        let Some(sentences) = naive::sentences(&self.written, max_len) else { return false };
        let sets = Sets::new(&self.written, self.grammar.end());
        for input in naive::strings(self.grammar.end().index(), max_len) {
            let derivations = sentences.get(&input).map_or(&[][..], Vec::as_slice);
            let greedy = derivations.iter().filter(|d| naive::is_greedy(d, &sets));
            let run = |derivation: &naive::Derivation| {
                let mut machine = Machine::new(&self.grammar, &self.written.values);
                for &item in derivation.iter() {
                    machine.step(item);
                }
                machine.finish()
            };
            let ours =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| self.parse(&input)));
            let ours = ours.unwrap_or_else(|_| panic!("{self}\non {input:?}")).ok();
            // Whatever greedy choices leave must be ours, so no ambiguity is hidden.
            for expected in greedy.map(run) {
                assert_eq!(ours, Some(expected), "{self}\non {input:?}");
            }
            let is_derived = |ours: &Outcome| derivations.iter().any(|d| run(d) == *ours);
            assert!(ours.iter().all(is_derived), "{self}\non {input:?}: {ours:?}");
        }
        true
    }
}

impl std::fmt::Display for Rewritten {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(f, "{}", self.source)?;
        for (id, Nonterminal { name, productions, .. }) in self.bnf.nonterminals.entries() {
            for Production { items, yields, .. } in productions {
                write!(f, "{name}#{} ->", id.index())?;
                for item in items {
                    match item {
                        Item::Terminal(t, _) => write!(f, " {}", self.grammar.terminals[*t]),
                        Item::Call(callee, _) => write!(f, " #{}", callee.index()),
                        Item::Tree(op) => write!(f, " {op:?}"),
                        Item::Value(op) => write!(f, " {op:?}"),
                        _ => write!(f, " {item:?}"),
                    }?;
                }
                yields.iter().try_for_each(|t| write!(f, " !{}", self.grammar.terminals[t]))?;
                writeln!(f)?;
            }
        }
        Ok(())
    }
}
