//! Compiles alternatives to the program by which a view finds its parts among a node's children.
//!
//! The runtime's `tree::shape` defines the instructions, and runs them. For `A ("," B)?`:
//!
//! ```text
//! 0 Rule A
//! 1 Fork 6         try what follows, and failing that go to 6
//! 2 Choice 1       the option is there
//! 3 OtherToken ","
//! 4 Rule B
//! 5 Jump 7
//! 6 Choice 0
//! 7 End
//! ```

use super::parts::{self, Presence};
use super::patterns::Patterns;
use crate::base::Id;
use crate::grammar::{AltId, Alternative, Element, ElementKind, Grammar, RuleId, Symbol};
use crate::syntax::{Repeat, Trailing};

/// Only nested bounds that have been reported as too large come near it.
const MAX_INSTRUCTIONS: usize = 1 << 22;

/// The first byte of an instruction.
#[derive(Clone, Copy)]
#[repr(u8)]
enum Op {
    Token = b'T',
    Rule = b'R',
    OtherToken = b't',
    OtherRule = b'r',
    Choice = b'C',
    Fork = b'F',
    Jump = b'J',
    IfMissing = b'M',
    Guard = b'G',
    GuardTerminal = b'g',
    Pattern = b'P',
    End = b'E',
}

pub struct Shapes<'a> {
    grammar: &'a Grammar,
    /// The length of a rule's shortest sentence.
    lengths: &'a dyn Fn(RuleId) -> u64,
    patterns: Patterns,
    pub code: Vec<[u8; 4]>,
}

impl<'a> Shapes<'a> {
    /// Starts with room for a jump to each alternative's shape.
    pub fn new(
        grammar: &'a Grammar,
        lengths: &'a dyn Fn(RuleId) -> u64,
        patterns: Patterns,
    ) -> Self {
        let mut shapes = Self { grammar, lengths, patterns, code: Vec::new() };
        for _ in grammar.alternatives() {
            shapes.emit(Op::Jump, 0);
        }
        shapes.emit(Op::End, 0);
        shapes
    }

    /// Adds a rule's alternative, the `index`th of its own, and gives where each shown part starts.
    pub fn add(
        &mut self,
        rule: RuleId,
        id: AltId,
        index: Option<usize>,
        alternative: &Alternative,
    ) -> Vec<usize> {
        self.patterns.enter(rule, alternative);
        self.patch(vec![id.index()]);
        if let Some(index) = index {
            self.emit(Op::Choice, index);
        }
        let starts = self.sequence(alternative, Presence::Shown);
        self.emit(Op::End, 0);
        starts
    }

    fn sequence(&mut self, alternative: &Alternative, outer: Presence) -> Vec<usize> {
        let row = alternative.guard.as_ref().and_then(crate::grammar::fixed_row);
        for (ahead, choices) in row.into_iter().flatten().enumerate() {
            self.guard(ahead, choices);
        }
        if let Some(pattern) = self.patterns.to_test(alternative) {
            self.emit(Op::Pattern, pattern.index());
        }
        let mut starts = Vec::new();
        for (element, presence) in parts::all(self.grammar, alternative) {
            if presence == Presence::Shown {
                starts.push(self.code.len());
            }
            self.element(element, if outer == Presence::Shown { presence } else { outer });
        }
        starts
    }

    fn guard(&mut self, ahead: usize, choices: Vec<Symbol>) {
        self.emit(Op::Guard, ahead);
        for choice in choices {
            let Symbol::Terminal(terminal) = choice else { continue };
            for kind in self.grammar.matching(terminal).iter() {
                self.emit(Op::GuardTerminal, kind.index());
            }
        }
    }

    fn element(&mut self, element: &Element, presence: Presence) {
        if self.code.len() > MAX_INSTRUCTIONS {
            return;
        }
        match &element.kind {
            ElementKind::Symbol(symbol, _) => {
                match (symbol, presence) {
                    (Symbol::Terminal(id), Presence::Shown) => self.emit(Op::Token, id.index()),
                    (Symbol::Terminal(id), Presence::Hidden) => {
                        self.emit(Op::OtherToken, id.index())
                    }
                    (Symbol::Rule(id), Presence::Shown) => self.emit(Op::Rule, id.index()),
                    (Symbol::Rule(id), Presence::Hidden) => self.emit(Op::OtherRule, id.index()),
                };
            }
            ElementKind::Group(list) if list.len() == 1 => {
                self.sequence(&list[0], presence);
            }
            ElementKind::Group(list) => self.group(list, presence),
            ElementKind::Optional(item) => {
                let none = self.emit(Op::Fork, 0);
                self.choice(1, presence);
                self.element(item, presence);
                let some = self.emit(Op::Jump, 0);
                self.patch(vec![none]);
                self.choice(0, presence);
                self.patch(vec![some]);
            }
            ElementKind::Repeat(repeat) => self.repeat(repeat, presence),
        }
    }

    /// Tries the alternatives as the parser prefers them: guarded ones first, and empty ones last.
    fn group(&mut self, list: &[Alternative], presence: Presence) {
        let mut order: Vec<_> = (0..list.len()).collect();
        order.sort_by_key(|&i| (list[i].guard.is_none(), list[i].elements.is_empty()));
        let shortest = (0..list.len()).min_by_key(|&index| self.length(&list[index]));
        let if_missing = self.emit(Op::IfMissing, 0);
        let mut exits = Vec::new();
        for &index in &order {
            let others =
                Vec::from_iter((order.last() != Some(&index)).then(|| self.emit(Op::Fork, 0)));
            if Some(index) == shortest {
                self.patch(vec![if_missing]);
            }
            self.choice(index, presence);
            self.sequence(&list[index], presence);
            exits.push(self.emit(Op::Jump, 0));
            self.patch(others);
        }
        self.patch(exits);
    }

    /// Writes out the rounds that are counted. Without an upper bound the last of them loops.
    fn repeat(&mut self, repeat: &Repeat<Symbol>, presence: Presence) {
        let Repeat { item, min, max, separator } = repeat;
        let rounds = max.unwrap_or((*min).max(1));
        let may_trail = matches!(separator, Some((_, Trailing::Allowed)));
        let mut exits = Vec::from_iter((*min == 0).then(|| self.emit(Op::Fork, 0)));
        for round in 1..=rounds {
            let start = self.code.len();
            self.choice(1, presence);
            self.element(item, presence);
            let is_last = Some(round) == *max;
            if is_last && !may_trail {
                break;
            }
            if round >= *min {
                exits.push(self.emit(Op::Fork, 0));
            }
            if let Some((separator, _)) = separator {
                self.element(separator, Presence::Hidden);
            }
            if may_trail && round >= *min && !is_last {
                exits.push(self.emit(Op::Fork, 0));
            }
            if round == rounds && max.is_none() {
                self.emit(Op::Jump, start);
            }
        }
        self.patch(exits);
        self.choice(0, presence);
    }

    /// The length of its shortest sentence.
    fn length(&self, alternative: &Alternative) -> u64 {
        alternative.elements.iter().map(|element| self.element_length(element)).sum()
    }

    fn element_length(&self, element: &Element) -> u64 {
        match &element.kind {
            ElementKind::Symbol(Symbol::Terminal(_), _) => 1,
            ElementKind::Symbol(Symbol::Rule(rule), _) => (self.lengths)(*rule),
            ElementKind::Group(list) => list.iter().map(|a| self.length(a)).min().unwrap_or(0),
            ElementKind::Optional(_) => 0,
            ElementKind::Repeat(repeat) => {
                let separator = repeat.separator.as_ref().map_or(0, |s| self.element_length(&s.0));
                let rounds = (repeat.min as u64)
                    .saturating_mul(self.element_length(&repeat.item) + separator);
                rounds.saturating_sub(separator).min(u32::MAX.into())
            }
        }
    }

    fn choice(&mut self, choice: usize, presence: Presence) {
        if presence == Presence::Shown {
            self.emit(Op::Choice, choice);
        }
    }

    fn emit(&mut self, op: Op, operand: usize) -> usize {
        self.code.push(instruction(op as u8, operand));
        self.code.len() - 1
    }

    /// Makes these forks and jumps lead here.
    fn patch(&mut self, jumps: Vec<usize>) {
        for jump in jumps {
            self.code[jump] = instruction(self.code[jump][0], self.code.len());
        }
    }
}

fn instruction(letter: u8, operand: usize) -> [u8; 4] {
    [letter, operand as u8, (operand >> 8) as u8, (operand >> 16) as u8]
}
