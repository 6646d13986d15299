//! Reads a token in a given mode, from any position, with the automata's tables.

use alloc::string::String;

use super::layout::{After, BadIndentation, Indentation, Layout};
use super::modes::{EntryData, ModeData, has_kind};
use super::{Bookmark, Fault, Lexeme, Lexer, LexerTables, Rewindable};

/// A place between two tokens.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Position {
    /// The end of the token before.
    pub(crate) offset: usize,
    indentation: Option<Indentation>,
}

/// Why a lexeme is bad.
#[derive(Clone, Copy)]
pub(crate) enum Flaw {
    /// The automaton with this first state finds nothing.
    NoMatch(usize),
    /// It is trivia in a tight gap, whose automaton has this first state.
    Trivia(usize),
    Indentation(BadIndentation),
}

pub(crate) struct Reader<'input> {
    pub(crate) lexer: Lexer<'input>,
    layout: Option<Layout>,
    offset: usize,
}

impl<'input> Reader<'input> {
    pub(crate) fn new(tables: &'static LexerTables, entry: &EntryData, input: &'input str) -> Self {
        Self {
            lexer: Lexer::new(tables, input),
            layout: Layout::new(tables, entry),
            offset: entry.first_offset(input),
        }
    }

    pub(crate) fn position(&self) -> Position {
        Position {
            offset: self.offset,
            indentation: self.layout.as_ref().map(|layout| layout.state),
        }
    }

    pub(crate) fn seek(&mut self, position: Position) {
        self.offset = position.offset;
        if let (Some(layout), Some(state)) = (&mut self.layout, position.indentation) {
            layout.state = state;
        }
    }

    /// The next token, and what is wrong with it if it is bad.
    pub(crate) fn read(&mut self, mode: ModeData) -> (Lexeme, Option<Flaw>) {
        let input = self.lexer.input;
        let mut flaw = None;
        let mut lex = |at, after| {
            let token;
            (token, flaw) = find(&mut self.lexer, mode, at, after);
            token
        };
        let found = match &mut self.layout {
            None => Ok(lex(self.offset, After::Token)),
            Some(layout) => layout.next(input, self.offset, lex),
        };
        let (token, flaw) = match found {
            Ok(token) => (token, flaw.filter(|_| token.kind == self.lexer.tables.bad())),
            Err((bad, flaw)) => (bad, Some(Flaw::Indentation(flaw))),
        };
        self.offset = token.end;
        (token, flaw)
    }

    /// The place of a token, given the position just after it.
    pub(crate) fn bookmark(&self, token: Lexeme, after: Position) -> Bookmark {
        Bookmark::in_text(token, self.layout.as_ref().zip(after.indentation))
    }

    /// Why a token is bad.
    pub(crate) fn fault(&mut self, bad: Lexeme, flaw: Flaw) -> Fault {
        Fault::Extern(String::from(match flaw {
            Flaw::NoMatch(first) => return self.lexer.fault_from(first, bad.start),
            Flaw::Trivia(first) => match self.lexer.fault_from(first, bad.start) {
                // A token that may stand here had taken it as text, and failed only later.
                fault @ Fault::Unfinished { kind: Some(_), at } if at >= bad.end => return fault,
                _ => "no space or comment may stand here",
            },
            Flaw::Indentation(BadIndentation::NoSuchLevel) => {
                "this indentation matches no block around it"
            }
            Flaw::Indentation(BadIndentation::MixedTabs) => {
                "this indentation mixes tabs and spaces, so it cannot be compared with that of its block"
            }
        }))
    }

    /// The token at an offset, if all contextual terminals take part.
    pub(crate) fn any_token_at(&mut self, start: usize) -> Option<Lexeme> {
        let tables = self.lexer.tables;
        let (kind, end) = self.lexer.piece_from(tables.modes?.with_all, start);
        (kind < tables.end).then_some(Lexeme { kind, start, end })
    }

    /// Takes note of a token that recovery has made up.
    pub(crate) fn insert(&mut self, kind: u16) {
        if let Some(layout) = &mut self.layout {
            layout.insert(kind);
        }
    }

    /// Takes note that recovery passes over a token which was read from the position `before`.
    pub(crate) fn delete(&mut self, kind: u16, before: Position) {
        if let (Some(layout), Some(before)) = (&mut self.layout, before.indentation) {
            layout.delete(kind, before);
        }
    }
}

impl Rewindable for Reader<'_> {
    fn after(&mut self, mark: Bookmark, mode: u16) -> Bookmark {
        let mode = self.lexer.tables.modes.map_or(ModeData::ORDINARY, |it| it.list[mode as usize]);
        let resume = self.position();
        self.seek(Position { offset: mark.token.end, indentation: mark.indentation });
        let (token, _) = self.read(mode);
        let next = self.bookmark(token, self.position());
        self.seek(resume);
        next
    }
}

/// The first token or line end from an offset.
fn find(
    lexer: &mut Lexer,
    mode: ModeData,
    from: usize,
    mut after: After,
) -> (Lexeme, Option<Flaw>) {
    let tables = lexer.tables;
    let mut start = from;
    loop {
        let first = if after == After::Token { mode.adjacent } else { mode.spaced };
        let (kind, end) = if start < lexer.input.len() {
            lexer.piece_from(first, start)
        } else {
            (tables.end, start)
        };
        if kind == LexerTables::TRIVIA {
            start = end;
            after = After::Trivia;
            continue;
        }
        let trivia = |end| {
            (Lexeme { kind: tables.bad(), start: from, end }, Some(Flaw::Trivia(mode.adjacent)))
        };
        let token = Lexeme { kind, start, end };
        if after == After::Trivia && has_kind(mode.refused, kind as usize) {
            return trivia(start);
        }
        if kind != tables.bad() {
            lexer.note_overrun(token);
            return (token, None);
        }
        return match lexer.piece_from(LexerTables::START, start) {
            (LexerTables::TRIVIA, end) => trivia(end),
            _ => (token, Some(Flaw::NoMatch(first))),
        };
    }
}
