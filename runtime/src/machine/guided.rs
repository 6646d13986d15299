//! The lexer of a grammar with modes. It parses as it goes, to know the mode of each token.
//!
//! ```text
//! {{ a b }} c      "{{" NAME      each in the mode that the stack names
//!                  NAME "}}" NAME  the parse has failed at `b`, so these are read *unguided*
//! ```
//!
//! So the machine sees a plain row of tokens. Once recovery has changed the machine's stack, the
//! lexer restarts from there, and `c` turns out to be text.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::fork::{Fork, Simulator};
use super::verdicts::Verdicts;
use crate::guards::Outcome;
use crate::lexer::modes::{ModeData, ModeTables};
use crate::lexer::{
    Bookmark, Classified, Classify, Fault, Flaw, Lexeme, Overrun, Position, Reader, Tokens,
};
use crate::tables::{ProductionData, Symbol, Tables};

/// A token as it was read.
#[derive(Clone, Copy)]
pub(super) struct Read {
    pub(super) token: Lexeme,
    flaw: Option<Flaw>,
    pub(super) mode: ModeData,
    pub(super) before: Position,
    after: Position,
}

pub(crate) struct GuidedLexer<'input> {
    tables: &'static Tables,
    modes: &'static ModeTables,
    pub(super) reader: Reader<'input>,
    pub(super) verdicts: Verdicts,
    pub(super) classify: Option<Classify<'input>>,
    /// The stack, which shares nothing, and the mode of the next token. A parse that failed has none.
    parse: Option<(Fork, ModeData)>,
    /// The tokens of the guard that failed furthest ahead. An error may lie beyond them.
    guarded: Vec<Read>,
    /// By the span of the bad text.
    flaws: BTreeMap<(usize, usize), Flaw>,
}

impl<'input> GuidedLexer<'input> {
    /// `None` if the grammar has no modes.
    pub(crate) fn new(tables: &'static Tables, entry: usize, input: &'input str) -> Option<Self> {
        let modes = tables.lexer.modes?;
        let reader = Reader::new(&tables.lexer, &modes.entries[entry], input);
        let start = reader.position();
        let mut lexer = Self {
            tables,
            modes,
            reader,
            verdicts: Verdicts::default(),
            classify: None,
            parse: None,
            guarded: Vec::new(),
            flaws: BTreeMap::new(),
        };
        let stack = tables.first_stack(entry);
        lexer.restart(start, &stack, tables.mode_under(stack.last().copied()));
        Some(lexer)
    }

    pub(super) fn restart(&mut self, position: Position, stack: &[Symbol], mode: ModeData) {
        let simulator = Simulator::new(self.tables, stack);
        self.parse = Some((simulator.detach(&simulator.fork()), mode));
        self.guarded.clear();
        self.reader.seek(position);
        self.reader.lexer.forget_overruns(position.offset);
    }

    pub(super) fn has_failed(&self) -> bool {
        self.parse.is_none()
    }

    pub(super) fn next_read(&mut self) -> Read {
        let before = self.reader.position();
        let read = match self.parse.take() {
            None => self.guarded_at(before).unwrap_or_else(|| self.read(self.modes.unguided())),
            Some((mut fork, mode)) => {
                let mut simulator = Simulator::new(self.tables, &[]);
                let read = self.read(mode);
                if self.take(&mut simulator, &mut fork, read) {
                    let mode = simulator.mode(&fork);
                    self.parse = Some((fork, mode));
                    read
                } else {
                    self.guarded_at(before).unwrap_or_else(|| self.read_again(read))
                }
            }
        };
        if let Some(flaw) = read.flaw {
            self.flaws.insert((read.token.start, read.token.end), flaw);
        }
        self.reader.seek(read.after);
        read
    }

    pub(super) fn read(&mut self, mode: ModeData) -> Read {
        let before = self.reader.position();
        let (mut token, flaw) = self.reader.read(mode);
        if let Some(classify) = self.classify {
            token.kind = classify(token);
        }
        Read { token, flaw, mode, before, after: self.reader.position() }
    }

    fn guarded_at(&self, position: Position) -> Option<Read> {
        self.guarded.iter().copied().find(|read| read.before == position)
    }

    /// A token that does not fit may be a contextual literal from elsewhere, or a part of one.
    fn read_again(&mut self, misfit: Read) -> Read {
        let is_explained = match misfit.flaw {
            None => false,
            Some(Flaw::NoMatch(first)) => {
                self.reader.lexer.fault_from(first, misfit.token.start) != Fault::Stray
            }
            Some(Flaw::Trivia(_) | Flaw::Indentation(_)) => true,
        };
        if is_explained {
            return misfit;
        }
        self.reader.seek(misfit.before);
        let unguided = self.read(self.modes.unguided());
        let is_better = unguided.token.start == misfit.token.start
            && unguided.flaw.is_none()
            && (misfit.flaw.is_some() || unguided.token.end >= misfit.token.end);
        if is_better { Read { mode: misfit.mode, ..unguided } } else { misfit }
    }

    /// Has a fork take the token that was just read, as the generated parser would.
    pub(super) fn take(&mut self, simulator: &mut Simulator, fork: &mut Fork, read: Read) -> bool {
        let kind = read.token.kind;
        while let Some(symbol) = simulator.pop(fork) {
            match symbol {
                Symbol::Terminal(terminal) => return self.tables.matches(terminal, kind),
                Symbol::Nonterminal(id) => match self.choose(id, read) {
                    Some(production) => fork.push(production),
                    None => return false,
                },
            }
        }
        false
    }

    fn choose(&mut self, id: u32, read: Read) -> Option<&'static ProductionData> {
        let nonterminal = self.tables.nonterminal(id);
        if nonterminal.has_guards {
            for (index, production) in nonterminal.productions.iter().enumerate() {
                if let Some(guard) = production.guard
                    && self.tables.contains(production.cells, read.token.kind)
                    && self.holds(guard.row, self.modes.of_guard(id, index), read)
                    && guard.pattern.is_none_or(|pattern| self.matches(pattern, read))
                {
                    return Some(production);
                }
            }
        }
        self.tables.unguarded(id, read.token.kind)
    }

    pub(super) fn bookmark(&self, read: Read) -> Bookmark {
        self.reader.bookmark(read.token, read.after)
    }

    fn matches(&mut self, pattern: u32, first: Read) -> bool {
        let first = self.bookmark(first);
        let mut tokens = Classified { tokens: &mut self.reader, classify: self.classify };
        self.verdicts.test(self.tables, &mut tokens, pattern, first).outcome == Outcome::Holds
    }

    /// Tests the tokens after `first`, and then goes back to just after it.
    fn holds(&mut self, sets: &[u32], modes: &[u16], first: Read) -> bool {
        let mut seen = Vec::from([first]);
        let mut holds = true;
        for (&set, &mode) in sets.iter().zip(modes) {
            let read = self.read(self.modes.list[mode as usize]);
            holds = self.tables.contains(set, read.token.kind);
            seen.push(if holds { read } else { self.read_again(read) });
            if !holds {
                break;
            }
        }
        let reach = |reads: &[Read]| reads.last().map_or(0, |read| read.token.start);
        if !holds && reach(&seen) > reach(&self.guarded) {
            self.guarded = seen;
        }
        self.reader.seek(first.after);
        holds
    }
}

impl Tokens for GuidedLexer<'_> {
    fn next(&mut self) -> Lexeme {
        self.next_read().token
    }

    fn fault(&mut self, bad: Lexeme) -> Fault {
        match self.flaws.get(&(bad.start, bad.end)) {
            None => Fault::Stray,
            Some(&flaw) => self.reader.fault(bad, flaw),
        }
    }

    fn overrun(&self, token: Lexeme) -> Option<Overrun> {
        self.reader.lexer.overrun(token)
    }
}
