//! Writes text that lexes as given terminals, by random walks through the lexer's automaton.
//!
//! A walk ends in a state where its token wins, so a name is never a keyword. The scans of earlier
//! tokens run on over each new one, and none may find a longer match, so no two tokens merge.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Random;
use crate::lexer::{Lexer, LexerTables, Tokens};
use crate::tables::Tables;

const DEAD: usize = LexerTables::DEAD;
const START: usize = LexerTables::START;
const TRIVIA: u16 = LexerTables::TRIVIA;
const FAR: usize = usize::MAX;

/// A walk wanders for at most this many characters, and then takes the shortest way to its end.
const MAX_WANDER: usize = 6;
const TRIES: usize = 48;

pub(super) struct Speller {
    tables: &'static Tables,
    pub(super) text: String,
    /// Whether the text has a token that a scanner ends.
    pub(super) has_scanned: bool,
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
            (0..lexer.classes).for_each(|class| sources[lexer.next(state, class)].push(state));
        }
        let (text, distances) = (String::new(), vec![Vec::new(); tables.terminals.len()]);
        Self { tables, text, has_scanned: false, scans: Vec::new(), letters, sources, distances }
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.scans.clear();
        self.has_scanned = false;
    }

    /// Adds a token, after a space if that is trivia, or else after whatever keeps it apart.
    pub(super) fn append(&mut self, kind: u16, random: &mut Random) -> bool {
        if self.sources.is_empty() {
            let terminal = &self.tables.terminals[kind as usize];
            self.text += if self.text.is_empty() { "" } else { " " };
            self.text += terminal.literal.unwrap_or(terminal.name);
            return true;
        }
        let lexer = &self.tables.lexer;
        let is_trivia = |gap| lexer.outcome(lexer.next(START, lexer.class_at(gap, 0).0)) == TRIVIA;
        for attempt in 0..TRIES {
            let mut pieces = Vec::new();
            // A token that swallows a space often ends with its line.
            if let Some(&gap) = [" ", " ", "\n", "\n"].get(attempt) {
                pieces.extend((is_trivia(gap) && !self.text.is_empty()).then(|| gap.into()));
            } else {
                (0..attempt % 3).for_each(|_| pieces.extend(self.walk(TRIVIA, random)));
            }
            pieces.extend(self.walk(kind, random));
            if let Some(scans) = self.scan(&pieces).filter(|_| self.distance(kind)[START] != FAR) {
                self.scans = scans;
                pieces.iter().for_each(|piece| self.text += piece);
                self.has_scanned |= lexer.scanners.iter().any(|scanner| scanner.0 == kind);
                return true;
            }
        }
        false
    }

    /// With no trivia to keep tokens apart, only some can come next.
    pub(super) fn allow_next(&mut self, allowed: &mut [bool], random: &mut Random) {
        allowed.fill(true);
        if !self.scans.is_empty() && self.distance(TRIVIA)[START] == FAR {
            for kind in 0..self.tables.end() {
                allowed[kind as usize] = (0..4).any(|_| {
                    self.walk(kind, random).is_some_and(|token| self.scan(&[token]).is_some())
                });
            }
        }
    }

    /// The lexer has the last word, since only it calls the scanners.
    pub(super) fn reads_as(&self, kinds: &[u16]) -> bool {
        let mut lexer = Lexer::new(&self.tables.lexer, &self.text);
        self.sources.is_empty()
            || kinds.iter().chain(&[self.tables.end()]).all(|&kind| lexer.next().kind == kind)
    }

    /// The scans that run on after these pieces, unless one of them would swallow a piece.
    fn scan(&self, pieces: &[String]) -> Option<Vec<usize>> {
        let (lexer, mut scans) = (&self.tables.lexer, self.scans.clone());
        for piece in pieces {
            let (mut own, mut at) = (START, 0);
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
    fn walk(&mut self, kind: u16, random: &mut Random) -> Option<String> {
        self.distance(kind);
        let (lexer, distances) = (&self.tables.lexer, &self.distances[self.slot(kind)]);
        let (mut text, mut state) = (String::new(), START);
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
                return Some(closed);
            }
        }
        (distances[state] == 0).then_some(text)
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
