//! Finds the level of each operator of a `#[precedence]` rule.
//!
//! A production whose operators have several levels gets a copy for each:
//!
//! ```text
//! #[precedence(left "+"; left "*")]
//! E -> E ("+" | "*") E          level 0:  ("+" | "*") E, on "+" alone
//!                               level 1:  ("+" | "*") E, on "*" alone
//! ```

use crate::base::Id;
use crate::grammar::*;
use crate::syntax::{Fixity, Lint, Loc, Report};

/// Where an alternative has its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Prefix,
    Infix,
    Postfix,
}

impl Shape {
    /// The kinds of level that suit it, best first. `left "."` is how many write `E "." NAME`.
    fn fixities(self) -> &'static [&'static [Fixity]] {
        const INFIX: &[Fixity] = &[Fixity::Left, Fixity::Right, Fixity::NonAssoc];
        match self {
            Self::Prefix => &[&[Fixity::Prefix]],
            Self::Infix => &[INFIX],
            Self::Postfix => &[&[Fixity::Postfix], INFIX],
        }
    }

    fn of(fixity: Fixity) -> Self {
        match fixity {
            Fixity::Prefix => Self::Prefix,
            Fixity::Postfix => Self::Postfix,
            Fixity::Left | Fixity::Right | Fixity::NonAssoc => Self::Infix,
        }
    }

    /// Its name, and the word for a level of its kind.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Prefix => ("prefix", "prefix"),
            Self::Infix => ("infix", "left"),
            Self::Postfix => ("postfix", "postfix"),
        }
    }
}

/// One operator of the attribute.
struct Entry {
    symbol: Symbol,
    loc: Loc,
    level: usize,
    fixity: Fixity,
    /// Such a rule is more than its first terminal, so it lends that no level.
    has_guards: bool,
    is_used: bool,
}

pub struct Levels<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    entries: Vec<Entry>,
    is_faulty: bool,
}

impl<'a> Levels<'a> {
    pub fn new(
        grammar: &'a Grammar,
        bnf: &Bnf,
        sets: &'a Sets,
        list: &[Level],
        report: &mut Report,
    ) -> Self {
        let mut levels = Self { grammar, sets, entries: Vec::new(), is_faulty: false };
        for (level, &Level { fixity, ref operators }) in list.iter().enumerate() {
            for &(symbol, loc) in operators {
                let shape = Shape::of(fixity);
                if levels.entries.iter().any(|e| e.symbol == symbol && Shape::of(e.fixity) == shape)
                {
                    let name = spell::symbol(grammar, symbol);
                    let kind = shape.words().0;
                    levels.error(
                        report,
                        loc,
                        format!("the {kind} operator {name} is listed twice"),
                    );
                }
                let has_guards = matches!(symbol, Symbol::Rule(rule) if bnf.nonterminals[NtId::new(rule.index())].has_guards());
                levels.entries.push(Entry {
                    symbol,
                    loc,
                    level,
                    fixity,
                    has_guards,
                    is_used: false,
                });
            }
        }
        levels
    }

    pub fn is_prefix(&self, terminal: TerminalId) -> bool {
        self.starting_with(terminal, Shape::Prefix).or(self.nonassoc_prefix(terminal)).is_some()
    }

    /// The operators that are listed as rules.
    pub fn rules(&self) -> impl Iterator<Item = NtId> {
        self.entries.iter().filter_map(|entry| match entry.symbol {
            Symbol::Rule(rule) => Some(NtId::new(rule.index())),
            Symbol::Terminal(_) => None,
        })
    }

    /// The production once for each level of its first terminals. Each copy yields the others.
    pub fn split(
        &mut self,
        production: &Production,
        shape: Shape,
        report: &mut Report,
    ) -> Vec<(usize, Production)> {
        let last = self.before_operand(production, shape);
        let later = self.later_word(production, shape).or(last);
        let nonassoc = |levels: &Self, terminal| {
            levels.nonassoc_prefix(terminal).filter(|_| shape == Shape::Prefix)
        };
        if let Some(entry) = self.listed_rule(production, shape) {
            self.entries[entry].is_used = true;
            return vec![(self.entries[entry].level, production.clone())];
        }
        let first = self.sets.first_of(&production.items).terminals;
        let (mut copies, mut missing) = (Vec::<(usize, Terminals)>::new(), Vec::new());
        for terminal in first.iter() {
            let is_bare = matches!(production.symbols().next(), Some(Item::Terminal(..)));
            let own = self.starting_with(terminal, shape);
            let own = own.filter(|&entry| !(is_bare && self.entries[entry].has_guards));
            let Some(entry) = own.or(later).or_else(|| nonassoc(self, terminal)) else {
                missing.push(self.grammar.terminals[terminal].to_string());
                continue;
            };
            let Entry { level, is_used, .. } = &mut self.entries[entry];
            *is_used = true;
            match copies.iter_mut().find(|copy| copy.0 == *level) {
                Some((_, terminals)) => {
                    terminals.insert(terminal);
                }
                None => copies.push((*level, Terminals::single(terminal))),
            }
        }
        if !missing.is_empty() {
            self.error(report, production.origins[0].loc, no_level(shape, &missing));
        }
        let copy = |(level, own)| {
            (level, Production { yields: first.without(&own), ..production.clone() })
        };
        copies.into_iter().map(copy).collect()
    }

    /// The entry of the rule that the production starts with, or else of the innermost one that has
    /// been written out there.
    fn listed_rule(&self, production: &Production, shape: Shape) -> Option<usize> {
        let callee = production.symbols().next().and_then(Item::callee);
        let callee = callee.map(|callee| RuleId::new(callee.index()));
        let written_out = production.origins.iter().rev().map(|origin| origin.rule);
        let written_out = written_out.filter(|&rule| rule != production.origins[0].rule);
        let mut rules = callee.into_iter().chain(written_out);
        rules.find_map(|rule| self.find(shape, &|symbol| symbol == Symbol::Rule(rule)))
    }

    /// A `nonassoc` level serves a prefix operator that has no other.
    fn nonassoc_prefix(&self, terminal: TerminalId) -> Option<usize> {
        let entry = self.starting_with(terminal, Shape::Infix)?;
        (self.entries[entry].fixity == Fixity::NonAssoc).then_some(entry)
    }

    /// The entry of a terminal that comes right after the first, as `"between"` does after `"not"`.
    fn later_word(&self, production: &Production, shape: Shape) -> Option<usize> {
        let word = |item| if let Item::Terminal(word, _) = item { Some(word) } else { None };
        let mut words = production.symbols().skip(1).map_while(word);
        words.find_map(|word| self.starting_with(word, shape)).filter(|_| shape != Shape::Prefix)
    }

    /// The entry of the symbol before the last operand, if that is not the first. As in yacc, `"="`
    /// can give `NAME "=" E` its level, and `":"` can be listed beside `"?"`.
    fn before_operand(&mut self, production: &Production, shape: Shape) -> Option<usize> {
        let symbols: Vec<_> = production.symbols().collect();
        let ([_, .., symbol, _], Shape::Prefix | Shape::Infix) = (&symbols[..], shape) else {
            return None;
        };
        let entry = |t| self.starting_with(t, Shape::Infix).or(self.starting_with(t, shape));
        let first = self.sets.first_of(&[*symbol]).terminals;
        let entries: Vec<_> = first.iter().map(entry).collect::<Option<_>>()?;
        for &entry in &entries {
            self.entries[entry].is_used = true;
        }
        let level = self.entries[*entries.first()?].level;
        entries.iter().all(|&entry| self.entries[entry].level == level).then_some(entries[0])
    }

    /// A terminal's own entry comes before that of a rule which starts with it.
    fn starting_with(&self, terminal: TerminalId, shape: Shape) -> Option<usize> {
        let starts = |symbol| matches!(symbol, Symbol::Rule(rule) if self.sets.first[NtId::new(rule.index())].contains(terminal));
        self.find(shape, &|symbol| symbol == Symbol::Terminal(terminal))
            .or_else(|| self.find(shape, &starts))
    }

    fn find(&self, shape: Shape, matches: &dyn Fn(Symbol) -> bool) -> Option<usize> {
        shape.fixities().iter().find_map(|fixities| {
            self.entries.iter().position(|e| fixities.contains(&e.fixity) && matches(e.symbol))
        })
    }

    pub fn shared_start(&mut self, terminal: TerminalId, loc: Loc, report: &mut Report) {
        let message = format!(
            "{} starts this operator and a tighter one, so it does not tell the level\n\
             help: give both one level, or put a guard `&(…)` on the tighter one",
            self.grammar.terminals[terminal]
        );
        self.error(report, loc, message);
    }

    fn error(&mut self, report: &mut Report, loc: Loc, message: String) {
        self.is_faulty = true;
        report.error(loc, message);
    }

    pub fn warn_of_unused(&self, rule: &str, report: &mut Report) {
        for entry in self.entries.iter().filter(|entry| !entry.is_used && !self.is_faulty) {
            let name = spell::symbol(self.grammar, entry.symbol);
            let kind = Shape::of(entry.fixity).words().0;
            let message = format!("no alternative of `{rule}` has the {kind} operator {name}");
            report.lint(Lint::UnusedOperator, entry.loc, message);
        }
    }
}

fn no_level(shape: Shape, operators: &[String]) -> String {
    let (kind, level) = shape.words();
    let (plural, verb, them) =
        if operators.len() == 1 { ("", "has", "it") } else { ("s", "have", "them") };
    format!(
        "the {kind} operator{plural} {} {verb} no level\n\
         help: add {them} to `#[precedence(…)]`, where the loosest level comes first, as in `{level} {}`",
        crate::base::join_words(operators, "and"),
        operators.join(" "),
    )
}
