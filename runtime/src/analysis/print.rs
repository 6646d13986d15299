//! Prints an analysis and its automata.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use super::{Action, Analysis, Automaton, Item, LrProduction, Method, Step};
use crate::Terminal;
use crate::grammar::{Columns, MAX_GRID_WIDTH};

/// The report names this many conflicts of each LR method.
const MAX_LR_CONFLICTS: usize = 10;

/// A heading and its text.
pub(super) type Section = (String, String);

impl Display for Analysis {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n\n{}", self.verdicts(), self.grammar())?;
        let mut clashes = Columns::new(&["Clash in", "Lookahead", "Productions"]);
        let mut clashing = self.cells();
        clashing.retain(|cell| cell.is_clash());
        for cell in &clashing {
            clashes.add_row(&[
                cell.row_name(),
                short(cell.terminal()),
                &cell.productions().join("\n"),
            ]);
        }
        if !clashing.is_empty() {
            write!(f, "\n\n{clashes}")?;
        }
        for (heading, text) in self.sections() {
            write!(
                f,
                "\n\n{heading}\n{}\n{}",
                "-".repeat(heading.chars().count()),
                text.trim_end()
            )?;
        }
        Ok(())
    }
}

impl Analysis {
    pub(super) fn verdicts(&self) -> String {
        let word = |verdict| if verdict { "yes" } else { "no" };
        let [slr, lalr, lr] = self.0.verdicts.map(word);
        format!("LL(1): {}   SLR(1): {slr}   LALR(1): {lalr}   LR(1): {lr}", word(self.is_ll1()))
    }

    /// All of the report that comes after the table.
    pub(super) fn sections(&self) -> Vec<Section> {
        let mut sections = Vec::new();
        for (index, conflict) in self.conflicts().enumerate() {
            sections.push((format!("Conflict {}", index + 1), conflict.to_string()));
        }
        let (tables, mut useless) = (self.grammar().tables, String::new());
        for &rule in self.0.unproductive {
            useless += &format!("{} derives no sentence\n", tables.rules[rule].name);
        }
        for &rule in self.0.unreachable {
            useless += &format!("{} is unreachable\n", tables.rules[rule].name);
        }
        for &terminal in self.0.unused {
            useless += &format!("{} is in no sentence\n", tables.terminals[terminal].name);
        }
        if !useless.is_empty() {
            sections.push(("Useless symbols".into(), useless));
        }
        let mut last = ("", Step::Expand);
        for &step in Step::ALL {
            let text = self.after(step).map_or_else(|reason| reason.0, |grammar| grammar.rules);
            if text == last.0 {
                sections.push((step.to_string(), format!("The same as \"{}\".", last.1)));
            } else {
                sections.push((step.to_string(), text.into()));
                last = (text, step);
            }
        }
        for &(token, text) in self.0.tokens {
            sections.push((format!("Token {}", tables.terminals[token].name), text.into()));
        }
        for &method in Method::ALL {
            let text = self.lr(method).map_or_else(|e| e.0.into(), |a| a.summary(MAX_LR_CONFLICTS));
            sections.push((method.to_string(), text));
        }
        sections
    }
}

impl Display for Automaton {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut productions = Columns::new(&["Number", "Production"]);
        for (number, production) in self.productions().iter().enumerate() {
            productions.add_row(&[&number.to_string(), &production.to_string()]);
        }
        // The textbooks' SLR(1) items are LR(0) items.
        let has_lookaheads = self.method != Method::Slr1;
        let mut items =
            Columns::new(&["State", "Item", if has_lookaheads { "Lookaheads" } else { "" }]);
        for (number, state) in self.states().iter().enumerate() {
            let mut number = number.to_string();
            for item in state.items() {
                let mut lookaheads = String::new();
                for &terminal in if has_lookaheads { item.lookaheads() } else { &[] } {
                    add(&mut lookaheads, " ", short(terminal));
                }
                items.add_row(&[&core::mem::take(&mut number), &item.to_string(), &lookaheads]);
            }
        }
        let table = self.grid().unwrap_or_else(|| self.list());
        write!(f, "{productions}\n\n{items}\n\n{table}\n\n{}", self.summary(usize::MAX))
    }
}

impl Automaton {
    /// The size, and the first conflicts.
    fn summary(&self, limit: usize) -> String {
        let conflicts = self.conflicts();
        let plural = if conflicts.len() == 1 { "" } else { "s" };
        let mut text =
            format!("{} states, {} conflict{plural}", self.states().len(), conflicts.len());
        for &(state, terminal) in conflicts.iter().take(limit) {
            let mut choices = String::new();
            for action in self.states()[state].actions(terminal) {
                let choice = match action {
                    Action::Shift(target) => format!("shift to {target}"),
                    Action::Reduce(number) => format!("reduce {}", self.productions()[number]),
                    Action::Accept => "accept".into(),
                };
                add(&mut choices, ", or ", &choice);
            }
            text += &format!("\nstate {state} on {}: {choices}", short(terminal));
        }
        if conflicts.len() > limit {
            text += &format!("\n… and {} more", conflicts.len() - limit);
        }
        text
    }

    /// ACTION and GOTO side by side, if they fit a terminal.
    fn grid(&self) -> Option<Columns> {
        let mut headings = Vec::from(["State"]);
        headings.extend(self.data.grammar.terminals().map(short));
        headings.extend(self.data.names);
        let mut grid = Columns::new(&headings);
        for (number, state) in self.states().iter().enumerate() {
            let mut cells = Vec::from([number.to_string()]);
            for terminal in self.data.grammar.terminals() {
                cells.push(cell_text(&state.actions(terminal)));
            }
            for name in self.data.names {
                cells.push(state.goto(name).map_or(String::new(), |target| target.to_string()));
            }
            grid.add_row(&cells.iter().map(String::as_str).collect::<Vec<_>>());
            if grid.width() > MAX_GRID_WIDTH {
                return None;
            }
        }
        Some(grid)
    }

    fn list(&self) -> Columns {
        let mut list = Columns::new(&["State", "Symbol", "ACTION or GOTO"]);
        for (number, state) in self.states().iter().enumerate() {
            let mut number = number.to_string();
            for terminal in self.data.grammar.terminals() {
                let cell = cell_text(&state.actions(terminal));
                if !cell.is_empty() {
                    list.add_row(&[&core::mem::take(&mut number), short(terminal), &cell]);
                }
            }
            for (name, target) in &state.gotos {
                list.add_row(&[&core::mem::take(&mut number), name, &target.to_string()]);
            }
        }
        list
    }
}

fn cell_text(actions: &[Action]) -> String {
    let mut text = String::new();
    for action in actions {
        add(&mut text, "/", &action.to_string());
    }
    text
}

fn add(text: &mut String, separator: &str, word: &str) {
    *text += if text.is_empty() { "" } else { separator };
    *text += word;
}

/// The end of input is `$`, as in textbooks.
pub(super) fn short(terminal: Terminal) -> &'static str {
    if terminal.is_end() { "$" } else { terminal.name() }
}

impl Display for LrProduction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let symbols = if self.symbols().is_empty() { &["ε"] } else { self.symbols() };
        f.pad(&[&[self.rule(), "->"], symbols].concat().join(" "))
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (read, rest) = self.production().symbols().split_at(self.dot());
        f.pad(&[&[self.production().rule(), "->"], read, &["•"], rest].concat().join(" "))
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift(state) => f.pad(&format!("s{state}")),
            Self::Reduce(production) => f.pad(&format!("r{production}")),
            Self::Accept => f.pad("acc"),
        }
    }
}

impl Display for Method {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(["SLR(1)", "LALR(1)", "LR(1)"][*self as usize])
    }
}

impl Debug for Analysis {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "Analysis({})", self.verdicts())
    }
}

impl Debug for Automaton {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "Automaton({}: {} states)", self.method, self.states().len())
    }
}
