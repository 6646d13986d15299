//! The stack machine that matches patterns.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::memo::{Ending, Entry, Key, Memo, Task};
use super::verdict::{Outcome, Verdict, test_row};
use crate::Grammar;
use crate::lexer::{Bookmark, Classified, Lexeme, LookAhead, Rank, Rewindable};
use crate::tables::{ProductionData, Symbol, Tables};

/// A call that takes no more steps is not remembered. One that is counts as a single step.
const QUICK_STEPS: usize = 24;
/// Nor is the reading of a token that, with its trivia, has no more bytes.
const QUICK_BYTES: usize = 256;

/// Tests patterns on the tokens of one input.
#[derive(Default)]
pub struct Matcher {
    symbols: Vec<Symbol>,
    calls: Vec<Call>,
    choices: Vec<Choice>,
    memo: Memo,
}

/// A nonterminal that is being matched.
struct Call {
    key: Key,
    /// It ends when the symbols are down to so many.
    height: usize,
    steps_before: usize,
    reach_before: Rank,
    /// How many calls around it have started at the same token.
    left_depth: usize,
}

/// A choice inside a pattern, which waits for the pattern of its own guard.
struct Choice {
    nonterminal: u32,
    production: usize,
    mark: Bookmark,
    required: usize,
    symbols: usize,
    calls: usize,
}

impl Matcher {
    /// Remembers nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether a generated parser's tokens start with a match of the pattern.
    pub fn holds(&mut self, grammar: &Grammar, pattern: u32, source: &mut dyn LookAhead) -> bool {
        source.look_ahead(&mut |tokens, first| self.holds_at(grammar, pattern, tokens, first))
    }

    /// The same in a grammar with `from`. `derive` gives the kind that a token counts as.
    pub fn holds_deriving(
        &mut self,
        grammar: &Grammar,
        pattern: u32,
        source: &mut dyn LookAhead,
        derive: &mut dyn FnMut(usize, Range<usize>) -> usize,
    ) -> bool {
        let derive = RefCell::new(derive);
        let classify = |token: Lexeme| {
            derive.borrow_mut()(token.kind as usize, token.start..token.end.max(token.start)) as u16
        };
        source.look_ahead(&mut |tokens, first| {
            let mut tokens = Classified { tokens, classify: Some(&classify) };
            let first = tokens.apply(first);
            self.holds_at(grammar, pattern, &mut tokens, first)
        })
    }

    fn holds_at(
        &mut self,
        grammar: &Grammar,
        pattern: u32,
        tokens: &mut dyn Rewindable,
        first: Bookmark,
    ) -> bool {
        // A generated parser never goes back.
        self.memo.forget_before(first.rank);
        self.test(grammar.tables, tokens, pattern, first).outcome == Outcome::Holds
    }

    /// Drops what it remembers, since tokens may now count as others.
    pub fn forget(&mut self) {
        self.memo = Memo::default();
    }

    pub(crate) fn test(
        &mut self,
        tables: &'static Tables,
        tokens: &mut dyn Rewindable,
        pattern: u32,
        first: Bookmark,
    ) -> Verdict {
        self.symbols.clear();
        self.symbols.push(Symbol::Nonterminal(pattern));
        let reach = first.rank;
        Test { matcher: self, tables, tokens, mark: first, required: 1, reach, steps: 0 }.run()
    }
}

/// One test of a pattern. Its methods give an outcome once the innermost pattern has ended.
struct Test<'a> {
    matcher: &'a mut Matcher,
    tables: &'static Tables,
    tokens: &'a mut dyn Rewindable,
    /// The next token.
    mark: Bookmark,
    /// How many of the innermost pattern's symbols cannot be empty.
    required: usize,
    /// That of the innermost call.
    reach: Rank,
    steps: usize,
}

impl Test<'_> {
    fn run(mut self) -> Verdict {
        loop {
            let mut ended = self.step();
            while let Some(outcome) = ended {
                while self.innermost_call().is_some() {
                    self.end_call(Ending::With(outcome));
                }
                let Some(choice) = self.matcher.choices.pop() else {
                    return Verdict { outcome, reach: self.reach };
                };
                ended = self.resume(&choice, outcome);
            }
        }
    }

    /// Deals with the symbol on top.
    fn step(&mut self) -> Option<Outcome> {
        while self.innermost_call().is_some_and(|call| call.height == self.matcher.symbols.len()) {
            self.end_call(Ending::Before(self.mark));
        }
        if self.mark.token.kind == Bookmark::UNKNOWN {
            return Some(Outcome::Undecided);
        }
        self.steps += 1;
        let symbol = self.matcher.symbols.pop().expect("some symbol is required");
        self.required -= usize::from(!self.tables.is_nullable(symbol));
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(id) => self.call(id),
        }
    }

    fn shift(&mut self, terminal: u16) -> Option<Outcome> {
        if !self.tables.matches(terminal, self.mark.token.kind) {
            return Some(Outcome::Fails);
        }
        if self.required == 0 {
            return Some(Outcome::Holds);
        }
        let mode = self.tables.mode_number(self.matcher.symbols.last().copied());
        if mode != 0 {
            self.matcher.symbols.pop();
        }
        let key = Key::new(&self.mark, Task::Read(mode));
        if let Some(&entry) = self.matcher.memo.get(key) {
            return self.repeat(entry);
        }
        let next = self.tokens.after(self.mark, mode);
        if next.token.end > self.mark.token.end + QUICK_BYTES {
            self.matcher.memo.insert(key, Entry { ending: Ending::Before(next), reach: next.rank });
        }
        self.mark = next;
        self.reach = self.reach.max(next.rank);
        None
    }

    fn call(&mut self, id: u32) -> Option<Outcome> {
        let task = if self.required == 0 { Task::Last(id) } else { Task::Whole(id) };
        let key = Key::new(&self.mark, task);
        if let Some(&entry) = self.matcher.memo.get(key) {
            return self.repeat(entry);
        }
        let caller = self.matcher.calls.last().filter(|caller| caller.key.start == key.start);
        let left_depth = caller.map_or(0, |caller| caller.left_depth + 1);
        // Only the tables of `analyze!` can be left-recursive.
        if left_depth > self.tables.nonterminals.len() {
            return Some(Outcome::Fails);
        }
        self.matcher.calls.push(Call {
            key,
            height: self.matcher.symbols.len(),
            steps_before: self.steps,
            reach_before: core::mem::replace(&mut self.reach, key.start),
            left_depth,
        });
        self.choose(id, 0)
    }

    /// Does in one step what has been done before.
    fn repeat(&mut self, entry: Entry) -> Option<Outcome> {
        self.reach = self.reach.max(entry.reach);
        match entry.ending {
            Ending::Before(next) => self.mark = next,
            Ending::With(outcome) => return Some(outcome),
        }
        None
    }

    /// Tries the guards from the production `first` on, and then the table's cell.
    fn choose(&mut self, id: u32, first: usize) -> Option<Outcome> {
        let nonterminal = self.tables.nonterminal(id);
        let guarded = if nonterminal.has_guards { nonterminal.productions } else { &[] };
        for (index, production) in guarded.iter().enumerate().skip(first) {
            let Some(guard) = production.guard else { continue };
            let row = test_row(self.tables, self.tokens, id, index, self.mark);
            self.reach = self.reach.max(row.reach);
            match (row.outcome, guard.pattern) {
                (Outcome::Fails, _) => continue,
                (Outcome::Undecided, _) => return Some(Outcome::Undecided),
                (Outcome::Holds, None) => self.expand(production),
                (Outcome::Holds, Some(pattern)) => self.start_pattern(id, index, pattern),
            }
            return None;
        }
        let Some(production) = self.tables.unguarded(id, self.mark.token.kind) else {
            return Some(Outcome::Fails);
        };
        self.expand(production);
        None
    }

    fn start_pattern(&mut self, nonterminal: u32, production: usize, pattern: u32) {
        let Matcher { symbols, calls, choices, .. } = self.matcher;
        choices.push(Choice {
            nonterminal,
            production,
            mark: self.mark,
            required: core::mem::replace(&mut self.required, 1),
            symbols: symbols.len(),
            calls: calls.len(),
        });
        symbols.push(Symbol::Nonterminal(pattern));
    }

    /// Goes back to a choice whose pattern has ended.
    fn resume(&mut self, choice: &Choice, outcome: Outcome) -> Option<Outcome> {
        self.matcher.symbols.truncate(choice.symbols);
        self.mark = choice.mark;
        self.required = choice.required;
        match outcome {
            Outcome::Holds => {
                let nonterminal = self.tables.nonterminal(choice.nonterminal);
                self.expand(&nonterminal.productions[choice.production]);
                None
            }
            Outcome::Fails => self.choose(choice.nonterminal, choice.production + 1),
            Outcome::Undecided => Some(outcome),
        }
    }

    fn expand(&mut self, production: &ProductionData) {
        let symbols = &mut self.matcher.symbols;
        let height = symbols.len();
        production.push_onto(symbols);
        for &symbol in &symbols[height..] {
            self.required += usize::from(!self.tables.is_nullable(symbol));
        }
    }

    /// The last call, unless it lies outside the innermost pattern.
    fn innermost_call(&self) -> Option<&Call> {
        let outside = self.matcher.choices.last().map_or(0, |choice| choice.calls);
        self.matcher.calls[outside..].last()
    }

    fn end_call(&mut self, ending: Ending) {
        let Some(call) = self.matcher.calls.pop() else { return };
        if self.steps - call.steps_before > QUICK_STEPS {
            self.matcher.memo.insert(call.key, Entry { ending, reach: self.reach });
            self.steps = call.steps_before;
        }
        self.reach = self.reach.max(call.reach_before);
    }
}
