//! A grammar's rules and sets, to look at while the program runs.

mod columns;
mod names;
mod print;
mod table;

use core::fmt::{self, Debug, Display, Formatter};
use core::hash::{Hash, Hasher};

pub(crate) use columns::Columns;
pub(crate) use names::{production_text, symbol_name};
pub(crate) use table::MAX_GRID_WIDTH;
use table::{Synch, Table};

use crate::lexer::LexerTables;
use crate::tables::Tables;

/// The rules, sets and table of a grammar. `grammar!` declares one, as `GRAMMAR`.
///
/// It displays as its productions with their SELECT sets, then FIRST and FOLLOW, then the table.
/// Rules and sets are those of the grammar as it was written, before any rewrite.
///
/// # Example
///
/// ```
/// ll1::grammar!("S -> ( S ) S | ε");
///
/// let rule = GRAMMAR.rule("S").unwrap();
/// assert!(rule.is_nullable());
/// let follow: Vec<_> = rule.follow().map(|terminal| terminal.to_string()).collect();
/// assert_eq!(follow, [r#"")""#, "end of input"]);
/// println!("{GRAMMAR}");
/// ```
pub struct Grammar {
    pub(crate) tables: &'static Tables,
}

/// Wraps the tables that the macro wrote.
pub const fn grammar(tables: &'static Tables) -> Grammar {
    Grammar { tables }
}

/// The automaton of a grammar's tokens.
pub const fn lexer_tables(grammar: &Grammar) -> &'static LexerTables {
    &grammar.tables.lexer
}

/// A rule of a [`Grammar`]. It displays as its name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Rule(Handle);

/// An alternative of a [`Rule`]. It displays as `E' -> "+" T E'`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Production(Handle);

/// A literal, a named token or the end of input. They display as `"+"`, `NUM` and `end of input`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Terminal(Handle);

/// An index into one of a grammar's lists. Those of different grammars are never equal.
#[derive(Clone, Copy)]
struct Handle {
    tables: &'static Tables,
    index: usize,
}

impl Grammar {
    /// The rule with this name, in any spelling of its primes, and with or without `<` `>` round it.
    pub fn rule(&self, name: &str) -> Option<Rule> {
        let name = name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name);
        let name = name.strip_prefix("r#").unwrap_or(name);
        let plain = |c| if matches!(c, '’' | '′' | 'ʼ') { '\'' } else { c };
        self.rules().find(|rule| rule.name().chars().map(plain).eq(name.chars().map(plain)))
    }

    /// The rules, in the order that they were written.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + Clone + use<> {
        let tables = self.tables;
        (0..tables.rules.len()).map(move |index| Rule(Handle { tables, index }))
    }

    /// The terminals, in the order of their first use. The end of input is last.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + use<> {
        let tables = self.tables;
        (0..tables.terminals.len()).map(move |index| Terminal(Handle { tables, index }))
    }

    /// The table that the parser runs, to print. An option, a repetition, a group and what a
    /// rewrite made each have a row of their own.
    pub fn table(&self) -> impl Display + use<> {
        Table { tables: self.tables, synch: Synch::Hidden }
    }

    /// The [table](Self::table), with `synch` in each cell where panic mode pops the rule.
    pub fn table_with_synch(&self) -> impl Display + use<> {
        Table { tables: self.tables, synch: Synch::Shown }
    }

    pub(crate) fn lexer(&self) -> &'static LexerTables {
        lexer_tables(self)
    }

    pub(crate) fn written_rule(&self, index: usize) -> Rule {
        Rule(Handle { tables: self.tables, index })
    }

    /// The alternative with this number among those of all the rules.
    pub(crate) fn production(&self, index: usize) -> Production {
        Production(Handle { tables: self.tables, index })
    }

    pub(crate) fn rule_of(&self, alternative: usize) -> usize {
        self.tables.alternatives[alternative].rule as usize
    }

    /// Bad text has none.
    pub(crate) fn terminal(&self, index: usize) -> Option<Terminal> {
        let tables = self.tables;
        (index < tables.terminals.len()).then_some(Terminal(Handle { tables, index }))
    }
}

impl Rule {
    /// Its name, with a prime as `'` and without `r#`.
    pub fn name(&self) -> &'static str {
        self.0.tables.rules[self.0.index].name
    }

    /// Whether it derives the empty string.
    pub fn is_nullable(&self) -> bool {
        self.0.tables.rules[self.0.index].is_nullable
    }

    /// The terminals that it can start with. For ε, ask [`is_nullable`](Self::is_nullable).
    pub fn first(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        members(self.0.tables, self.0.tables.rules[self.0.index].first)
    }

    /// The terminals that can come after it.
    pub fn follow(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        members(self.0.tables, self.0.tables.rules[self.0.index].follow)
    }

    /// Its alternatives, in order.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = Production> + Clone + use<> {
        let Handle { tables, index } = self.0;
        let start = |rule| tables.alternatives.partition_point(|a| (a.rule as usize) < rule);
        (start(index)..start(index + 1)).map(move |index| Production(Handle { tables, index }))
    }
}

impl Production {
    /// The rule that it is an alternative of.
    pub fn rule(&self) -> Rule {
        Rule(Handle { index: self.0.tables.alternatives[self.0.index].rule as usize, ..self.0 })
    }

    /// The terminals that choose it: its FIRST set, and the rule's FOLLOW set if it can be empty.
    pub fn select(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        members(self.0.tables, self.0.tables.alternatives[self.0.index].select)
    }
}

impl Terminal {
    /// The text that it displays as: `"+"` with its quotes, `NUM` or `end of input`.
    pub fn name(&self) -> &'static str {
        self.0.tables.terminals[self.0.index].name
    }

    /// The text of a literal, without quotes.
    pub fn literal(&self) -> Option<&'static str> {
        self.0.tables.terminals[self.0.index].literal
    }

    /// Whether it is the end of input.
    pub fn is_end(&self) -> bool {
        self.0.index == self.0.tables.end() as usize
    }
}

fn members(tables: &'static Tables, set: u32) -> impl Iterator<Item = Terminal> + Clone {
    (0..tables.terminals.len())
        .filter(move |&kind| tables.contains(set, kind as u16))
        .map(move |index| Terminal(Handle { tables, index }))
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tables, other.tables) && self.index == other.index
    }
}

impl Eq for Handle {}

impl Hash for Handle {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Display for Production {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = self.0.tables.alternatives[self.0.index].text;
        f.pad(&[self.rule().name(), " -> ", text].concat())
    }
}

impl Display for Terminal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

macro_rules! debug_as_display {
    ($($ty:ty),*) => {$(
        impl Debug for $ty {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
    )*};
}
debug_as_display!(Rule, Production, Terminal);

impl Debug for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Grammar ")?;
        f.debug_list().entries(self.rules().flat_map(|rule| rule.productions())).finish()
    }
}
