//! Writes text that lexes as given terminals, by random walks through the lexer's automaton.
//!
//! A walk ends in a state where its token wins, so a name is never a keyword. The scans of earlier
//! tokens run on over each new one, and none may find a longer match, so no two tokens merge.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::random::Random;
use crate::lexer::modes::{LayoutData, ModeData, has_kind};
use crate::lexer::{Lexer, LexerTables, Tokens};
use crate::machine::GuidedLexer;
use crate::tables::{Symbol, Tables};

const DEAD: usize = LexerTables::DEAD;
const START: usize = LexerTables::START;
const TRIVIA: u16 = LexerTables::TRIVIA;
const FAR: usize = usize::MAX;

/// A walk wanders for at most this many characters, and then takes the shortest way to its end.
const MAX_WANDER: usize = 6;
const TRIES: usize = 48;

/// The text of a token or of trivia, and the first state of the automaton that will read it.
struct Piece {
    first: usize,
    text: String,
}

pub(super) struct Speller {
    tables: &'static Tables,
    pub(super) text: String,
    /// Whether the text has a token that a scanner ends.
    pub(super) has_scanned: bool,
    /// How the lexer will read the next token.
    mode: ModeData,
    /// How many blocks of `indent` are open.
    open_blocks: usize,
    /// Whether the next token is the first of a line of `indent`.
    starts_line: bool,
    /// The states of the earlier tokens' scans that are still running.
    scans: Vec<usize>,
    /// Characters to write, with their classes. Every class has one.
    letters: Vec<(char, usize)>,
    /// For each state, those that lead to it.
    sources: Vec<Vec<usize>>,
    /// For each kind and then for trivia, how far each state is from a match. Filled when needed.
    distances: Vec<Vec<usize>>,
}

impl Speller {
    pub(super) fn new(tables: &'static Tables) -> Self {
        let lexer = &tables.lexer;
        let (mut letters, mut sources) = (Vec::new(), vec![Vec::new(); lexer.states()]);
        let mut seen = vec![0; lexer.classes];
        for (run, class) in lexer.runs() {
            // The middle of a long run is likelier to be printable than its start.
            let point = (run.start() + 0x69).min(*run.end());
            seen[class] += usize::from(point >= 0x80);
            if point < 0x80 || seen[class] <= 4 {
                let letter = char::from_u32(point).or(char::from_u32(*run.start()));
                letters.extend(letter.map(|letter| (letter, class)));
            }
        }
        for state in START..lexer.states() {
            for class in 0..lexer.classes {
                sources[lexer.next(state, class)].push(state);
            }
        }
        let (text, distances) = (String::new(), vec![Vec::new(); tables.terminals.len()]);
        Self {
            tables,
            text,
            has_scanned: false,
            mode: ModeData::ORDINARY,
            open_blocks: 0,
            starts_line: false,
            scans: Vec::new(),
            letters,
            sources,
            distances,
        }
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.scans.clear();
        self.has_scanned = false;
        self.open_blocks = 0;
        self.starts_line = self.layout().is_some();
    }

    /// Sets the mode of the next token, given the symbol on top of the parser's stack.
    pub(super) fn expect(&mut self, top: Option<Symbol>) {
        self.mode = self.tables.mode_under(top);
    }

    fn layout(&self) -> Option<&'static LayoutData> {
        self.tables.lexer.modes?.layout.as_ref()
    }

    /// Adds a token of `indent`, if the kind is one.
    fn append_layout(&mut self, kind: u16) -> bool {
        let Some(layout) = self.layout() else { return false };
        if kind == layout.newline {
            self.text.push('\n');
            self.scans.clear();
            self.starts_line = true;
        } else if kind == layout.indent {
            self.open_blocks += 1;
        } else if kind == layout.dedent {
            self.open_blocks = self.open_blocks.saturating_sub(1);
        } else {
            return false;
        }
        true
    }

    /// Adds a token, after a space if that is trivia, or else after whatever keeps it apart.
    pub(super) fn append(&mut self, kind: u16, random: &mut Random) -> bool {
        if self.sources.is_empty() {
            let terminal = &self.tables.terminals[kind as usize];
            self.text += if self.text.is_empty() { "" } else { " " };
            self.text += terminal.literal.unwrap_or(terminal.name);
            return true;
        }
        if self.append_layout(kind) {
            return true;
        }
        let starts_line = core::mem::take(&mut self.starts_line);
        if starts_line {
            self.text += &"    ".repeat(self.open_blocks);
        }
        let (lexer, mode) = (&self.tables.lexer, self.mode);
        let is_trivia =
            |gap| lexer.outcome(lexer.next(mode.adjacent, lexer.class_at(gap, 0).0)) == TRIVIA;
        let allows_trivia = !starts_line && !has_kind(mode.refused, kind.into());
        let first = |pieces: &[Piece]| if pieces.is_empty() { mode.adjacent } else { mode.spaced };
        for attempt in 0..TRIES {
            let mut pieces = Vec::new();
            // A token that swallows a space often ends with its line.
            if let Some(&gap) = [" ", " ", "\n", "\n"].get(attempt) {
                if allows_trivia && is_trivia(gap) && !self.text.is_empty() {
                    pieces.push(Piece { first: mode.adjacent, text: gap.into() });
                }
            } else if allows_trivia {
                for _ in 0..attempt % 3 {
                    pieces.extend(self.walk(first(&pieces), TRIVIA, random));
                }
            }
            let Some(token) = self.walk(first(&pieces), kind, random) else { continue };
            pieces.push(token);
            if let Some(scans) = self.scan(&pieces) {
                self.scans = scans;
                self.text.extend(pieces.iter().map(|piece| &*piece.text));
                self.has_scanned |= lexer.scanners.iter().any(|scanner| scanner.0 == kind);
                return true;
            }
        }
        false
    }

    /// With no trivia to keep tokens apart, only some can come next.
    pub(super) fn allow_next(&mut self, allowed: &mut [bool], random: &mut Random) {
        allowed.fill(true);
        let first = self.mode.adjacent;
        if !self.scans.is_empty() && self.distance(TRIVIA)[first] == FAR {
            for kind in 0..self.tables.end() {
                allowed[kind as usize] = (0..4).any(|_| {
                    self.walk(first, kind, random)
                        .is_some_and(|token| self.scan(&[token]).is_some())
                });
            }
            if let Some(layout) = self.layout() {
                for kind in [layout.newline, layout.indent, layout.dedent] {
                    allowed[kind as usize] = true;
                }
            }
        }
    }

    /// The lexer has the last word, since only it calls the scanners.
    pub(super) fn reads_as(&self, entry: usize, kinds: &[u16]) -> bool {
        let mut kinds = kinds.iter().copied().chain([self.tables.end()]);
        if let Some(mut lexer) = GuidedLexer::new(self.tables, entry, &self.text) {
            return kinds.all(|kind| lexer.next().kind == kind);
        }
        let mut lexer = Lexer::new(&self.tables.lexer, &self.text);
        self.sources.is_empty() || kinds.all(|kind| lexer.next().kind == kind)
    }

    /// The scans that run on after these pieces, unless one of them would swallow a piece.
    fn scan(&self, pieces: &[Piece]) -> Option<Vec<usize>> {
        let (lexer, mut scans) = (&self.tables.lexer, self.scans.clone());
        for Piece { first, text: piece } in pieces {
            let (mut own, mut at) = (*first, 0);
            while at < piece.len() {
                let class;
                (class, at) = lexer.class_at(piece, at);
                own = lexer.next(own, class);
                for state in &mut scans {
                    *state = lexer.next(*state, class);
                    if lexer.outcome(*state) != LexerTables::NOTHING {
                        return None;
                    }
                }
            }
            scans.retain(|&state| state != DEAD && state != own);
            scans.push(own);
        }
        Some(scans)
    }

    /// The text of a token, or of trivia.
    fn walk(&mut self, first: usize, kind: u16, random: &mut Random) -> Option<Piece> {
        self.distance(kind);
        let (lexer, distances) = (&self.tables.lexer, &self.distances[self.slot(kind)]);
        let (mut text, mut state) = (String::new(), first);
        let mut wander = random.below(MAX_WANDER + 1);
        loop {
            let limit = if wander > 0 { FAR } else { distances[state] };
            wander = wander.saturating_sub(1);
            let choice = random.weighted(self.letters.len(), &|index| {
                let (letter, class) = self.letters[index];
                let weight = if letter.is_control() { 1 } else { 32 };
                if distances[lexer.next(state, class)] < limit { weight } else { 0 }
            });
            let Some(index) = choice else { break };
            text.push(self.letters[index].0);
            state = lexer.next(state, self.letters[index].1);
        }
        if let Some((_, scanner)) = lexer.scanner(lexer.outcome(state)) {
            // Most scanners look for what mirrors the start, as `]==]` does `[==[`.
            let closed = text.chars().rev().filter_map(mirror).fold(text.clone(), |mut text, c| {
                text.push(c);
                text
            });
            if scanner(&closed) == Some(closed.len()) {
                return Some(Piece { first, text: closed });
            }
        }
        (distances[state] == 0).then_some(Piece { first, text })
    }

    fn slot(&self, kind: u16) -> usize {
        kind.min(self.tables.end()) as usize
    }

    /// A search backwards from the states that match.
    fn distance(&mut self, kind: u16) -> &[usize] {
        let (lexer, slot) = (&self.tables.lexer, self.slot(kind));
        let distances = &mut self.distances[slot];
        if distances.is_empty() {
            let mut queue = Vec::new();
            for state in 0..lexer.states() {
                let outcome = lexer.outcome(state);
                let is_match = lexer.scanner(outcome).map_or(outcome, |scanner| scanner.0) == kind;
                distances.push(if is_match { 0 } else { FAR });
                queue.extend(is_match.then_some(state));
            }
            let mut done = 0;
            while let Some(&state) = queue.get(done) {
                done += 1;
                for &source in &self.sources[state] {
                    if distances[source] == FAR {
                        distances[source] = distances[state] + 1;
                        queue.push(source);
                    }
                }
            }
        }
        distances
    }
}

fn mirror(c: char) -> Option<char> {
    match "([{<".find(c) {
        Some(index) => Some(b")]}>"[index].into()),
        None => Some(c).filter(|c| !c.is_alphanumeric()),
    }
}
