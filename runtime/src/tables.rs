//! A grammar as static data, in the form that the macro writes.

use alloc::vec::Vec;

use crate::lexer::LexerTables;
use crate::lexer::modes::ModeData;

/// All that the runtime knows of a grammar. A *set* is an offset into `sets`.
pub struct Tables {
    /// By kind. The end of input is last.
    pub terminals: &'static [TerminalData],
    /// The rules as the user wrote them.
    pub rules: &'static [RuleData],
    /// The alternatives of all those rules, in order.
    pub alternatives: &'static [AlternativeData],
    /// The rules and their parts, as the parser runs them.
    pub nonterminals: &'static [Nonterminal],
    /// The nonterminal of each entry point.
    pub entries: &'static [u32],
    /// Sets of terminals, one bit for each kind and one for bad text.
    pub sets: &'static [u8],
    /// A row for each nonterminal and a cell for each terminal: the number of the unguarded
    /// production to take, from 1, or 0 for none.
    pub cells: &'static [u8],
    /// The bytes in a cell: one, or two in little-endian order.
    pub cell_size: usize,
    /// How many tokens a choice may look at: one, or as many as the longest row of a guard.
    pub lookahead: usize,
    /// Whether some guard has a pattern, which may look at any number.
    pub has_patterns: bool,
    /// How `recover` and `trace` go on after an error.
    pub recovery: Recovery,
    /// The automaton of the tokens.
    pub lexer: LexerTables,
}

/// A way to go on after an error.
#[derive(Clone, Copy)]
pub enum Recovery {
    /// Search for a small edit.
    Repair,
    /// The textbook's panic mode.
    Panic,
}

/// A literal, a token or the end of input.
pub struct TerminalData {
    /// As it is displayed, so a literal has its quotes.
    pub name: &'static str,
    /// What messages call it.
    pub label: Option<&'static str>,
    /// The text of a literal.
    pub literal: Option<&'static str>,
    /// The token that a soft keyword counts as.
    pub soft_as: Option<u16>,
}

/// A rule as the user wrote it.
pub struct RuleData {
    /// Its name.
    pub name: &'static str,
    /// What messages call it.
    pub label: Option<&'static str>,
    /// Whether it derives the empty string.
    pub is_nullable: bool,
    /// Its FIRST set.
    pub first: u32,
    /// Its FOLLOW set.
    pub follow: u32,
}

/// An alternative as the user wrote it.
pub struct AlternativeData {
    /// The rule that it belongs to.
    pub rule: u32,
    /// What stands after the arrow.
    pub text: &'static str,
    /// Its SELECT set.
    pub select: u32,
}

/// A row of the table.
pub struct Nonterminal {
    /// A rule's name, or a part's EBNF.
    pub name: &'static str,
    /// The rule, if this is a whole one, which makes exactly one node.
    pub rule: Option<u32>,
    /// The set of terminals that it can start with, soft keywords included.
    pub first: u32,
    /// The set of terminals that can follow it, soft keywords included.
    pub follow: u32,
    /// The tokens in its shortest sentence, up to a limit, or `u32::MAX` if there is none.
    pub min_length: u32,
    /// The production that leads to that sentence. Taking these always comes to an end.
    pub shortest: u32,
    /// Whether any of its productions has a guard.
    pub has_guards: bool,
    /// Whether it takes the operators after an operand of a `#[precedence]` rule.
    pub is_operator_loop: bool,
    /// Its productions.
    pub productions: &'static [ProductionData],
}

/// A production that the parser runs.
pub struct ProductionData {
    /// Its symbols, and between them the steps that build the tree. See `ProductionStep::decode`.
    pub steps: &'static [u32],
    /// The set of cells that it stands in.
    pub cells: u32,
    /// What it asks of the input beside its cells.
    pub guard: Option<&'static GuardData>,
}

/// A test of the tokens ahead.
pub struct GuardData {
    /// For each token after the first, the set that it must be in.
    pub row: &'static [u32],
    /// The nonterminal that they must start with, if the guard holds rules.
    pub pattern: Option<u32>,
}

/// What stands on the parser's stack.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Symbol {
    Terminal(u16),
    Nonterminal(u32),
}

#[derive(Clone, Copy)]
pub(crate) enum TreeStep {
    Open,
    Close(u32),
    CloseWithChild(u32),
    Rewind,
    Forward,
    Hold,
    Resume(u32),
    Release(u32),
}

#[derive(Clone, Copy)]
pub(crate) enum ProductionStep {
    Symbol(Symbol),
    Tree(TreeStep),
}

/// How the macro writes a step. A test keeps the two sides alike.
mod step_code {
    /// The low bits tell the kind of step, and the others are its operand.
    pub const KIND_BITS: u32 = 4;

    pub const TERMINAL: u32 = 0;
    pub const NONTERMINAL: u32 = 1;
    pub const OPEN: u32 = 2;
    pub const CLOSE: u32 = 3;
    pub const REWIND: u32 = 4;
    pub const FORWARD: u32 = 5;
    pub const HOLD: u32 = 6;
    pub const RESUME: u32 = 7;
    pub const RELEASE: u32 = 8;
    pub const CLOSE_WITH_CHILD: u32 = 9;
}

impl ProductionStep {
    #[inline]
    pub(crate) fn decode(code: u32) -> Self {
        let operand = code >> step_code::KIND_BITS;
        let kind = code & ((1 << step_code::KIND_BITS) - 1);
        Self::Tree(match kind {
            step_code::TERMINAL => return Self::Symbol(Symbol::Terminal(operand as u16)),
            step_code::NONTERMINAL => return Self::Symbol(Symbol::Nonterminal(operand)),
            step_code::OPEN => TreeStep::Open,
            step_code::CLOSE => TreeStep::Close(operand),
            step_code::REWIND => TreeStep::Rewind,
            step_code::FORWARD => TreeStep::Forward,
            step_code::HOLD => TreeStep::Hold,
            step_code::RESUME => TreeStep::Resume(operand),
            step_code::RELEASE => TreeStep::Release(operand),
            _ => {
                debug_assert_eq!(kind, step_code::CLOSE_WITH_CHILD);
                TreeStep::CloseWithChild(operand)
            }
        })
    }
}

impl ProductionData {
    /// Pushes the symbols, so that the first is on top.
    #[inline]
    pub(crate) fn push_onto(&self, stack: &mut Vec<Symbol>) {
        let mut steps = self.steps;
        while let [rest @ .., last] = steps {
            if let ProductionStep::Symbol(symbol) = ProductionStep::decode(*last) {
                stack.push(symbol);
            }
            steps = rest;
        }
    }
}

impl Tables {
    /// The kind of the end of input.
    #[inline]
    pub(crate) fn end(&self) -> u16 {
        (self.terminals.len() - 1) as u16
    }

    /// The kind of text that is no token.
    #[inline]
    pub(crate) fn bad(&self) -> u16 {
        self.terminals.len() as u16
    }

    #[inline]
    pub(crate) fn contains(&self, set: u32, kind: u16) -> bool {
        self.sets[set as usize + kind as usize / 8] >> (kind % 8) & 1 == 1
    }

    #[inline]
    pub(crate) fn nonterminal(&self, id: u32) -> &'static Nonterminal {
        &self.nonterminals[id as usize]
    }

    /// Whether a token of this kind can stand for the terminal.
    #[inline]
    pub(crate) fn matches(&self, terminal: u16, kind: u16) -> bool {
        terminal == kind
            || kind < self.bad() && self.terminals[kind as usize].soft_as == Some(terminal)
    }

    /// Whether a token of this kind can be the first of the symbol.
    pub(crate) fn starts(&self, symbol: Symbol, kind: u16) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => self.matches(terminal, kind),
            Symbol::Nonterminal(id) => self.contains(self.nonterminal(id).first, kind),
        }
    }

    /// Whether panic mode pops a nonterminal that has no production for this kind. One that can be
    /// empty has refused it on purpose, as after a `nonassoc` operator.
    pub(crate) fn synchronises(&self, nonterminal: &Nonterminal, kind: u16) -> bool {
        nonterminal.min_length > 0 && self.contains(nonterminal.follow, kind)
    }

    /// The stack that a parse starts with.
    pub(crate) fn first_stack(&self, entry: usize) -> Vec<Symbol> {
        let mut stack =
            Vec::from([Symbol::Terminal(self.end()), Symbol::Nonterminal(self.entries[entry])]);
        stack.extend(
            self.lexer
                .modes
                .and_then(|modes| modes.first_marker_of(entry))
                .map(Symbol::Nonterminal),
        );
        stack
    }

    /// The nonterminals that a table shows: without the copies and markers of the lexer's modes.
    pub(crate) fn rows(&self) -> &'static [Nonterminal] {
        self.lexer.modes.map_or(self.nonterminals, |modes| &self.nonterminals[..modes.originals])
    }

    /// The mode that a symbol stands for, if it is a [marker](crate::lexer::modes).
    pub(crate) fn marked_mode(&self, symbol: Symbol) -> Option<ModeData> {
        let Symbol::Nonterminal(id) = symbol else { return None };
        self.lexer.modes?.marked_by(id)
    }

    pub(crate) fn is_marker(&self, symbol: Symbol) -> bool {
        self.marked_mode(symbol).is_some()
    }

    /// The lexer's mode, given the symbol on top of the stack just after a token was taken.
    pub(crate) fn mode_under(&self, top: Option<Symbol>) -> ModeData {
        top.and_then(|top| self.marked_mode(top)).unwrap_or(ModeData::ORDINARY)
    }

    /// The number of that mode. The ordinary one is 0.
    #[inline]
    pub(crate) fn mode_number(&self, top: Option<Symbol>) -> u16 {
        match (self.lexer.modes, top) {
            (Some(modes), Some(Symbol::Nonterminal(id))) if id >= modes.first_marker => {
                (id - modes.first_marker) as u16 + 1
            }
            _ => 0,
        }
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.nonterminal(id).min_length == 0)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &'static str {
        match symbol {
            Symbol::Terminal(kind) => self.terminals[kind as usize].name,
            Symbol::Nonterminal(id) => self.nonterminal(id).name,
        }
    }

    /// The label of a whole rule or of a token.
    pub(crate) fn label(&self, symbol: Symbol) -> Option<&'static str> {
        match symbol {
            Symbol::Terminal(kind) => self.terminals[kind as usize].label,
            Symbol::Nonterminal(id) => self.rules[self.nonterminal(id).rule? as usize].label,
        }
    }

    /// What a message calls the symbol.
    pub(crate) fn describe(&self, symbol: Symbol) -> &'static str {
        self.label(symbol).unwrap_or(self.name(symbol))
    }

    /// The production in a cell that has no guard.
    #[inline]
    pub(crate) fn unguarded(&self, id: u32, kind: u16) -> Option<&'static ProductionData> {
        if kind == self.bad() {
            return None;
        }
        let at = (id as usize * self.terminals.len() + kind as usize) * self.cell_size;
        let high = if self.cell_size == 2 { self.cells[at + 1] as usize } else { 0 };
        match self.cells[at] as usize | high << 8 {
            0 => None,
            number => Some(&self.nonterminal(id).productions[number - 1]),
        }
    }
}
