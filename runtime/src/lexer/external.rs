//! Tokens from the user's own lexer.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;

use super::{Bookmark, Fault, Lexeme, LookAhead, Rank, Rewindable, Stop, Tokens, clamp_span};

/// What the lexer of a grammar with `extern T;` yields: a token and its range of bytes.
///
/// That is `(T, Range<usize>)`, or `(Result<T, E>, Range<usize>)` as from `logos`'s `spanned()`.
///
/// ```
/// enum Tok {
///     Word,
/// }
///
/// ll1::grammar! {
///     extern Tok;
///     token WORD = Tok::Word;
///     Words: Vec<&'input str> -> WORD*;
/// }
///
/// # fn main() {
/// assert_eq!(parse("to be", [(Tok::Word, 0..2), (Tok::Word, 3..5)]).unwrap(), ["to", "be"]);
///
/// let error = parse("to b3", [(Ok(Tok::Word), 0..2), (Err("a digit"), 3..5)]).unwrap_err();
/// assert_eq!(error.span(), 3..5);
/// # }
/// ```
#[diagnostic::on_unimplemented(
    message = "the lexer yields `{Self}`, which is not a `{T}` with its span",
    note = "yield `({T}, Range<usize>)` or `(Result<{T}, E>, Range<usize>)`, where `E: Debug`"
)]
pub trait Spanned<T> {
    /// The token, or the lexer's error as text, and the range.
    fn into_parts(self) -> (Result<T, String>, Range<usize>);
}

impl<T> Spanned<T> for (T, Range<usize>) {
    fn into_parts(self) -> (Result<T, String>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<T, E: Debug> Spanned<T> for (Result<T, E>, Range<usize>) {
    fn into_parts(self) -> (Result<T, String>, Range<usize>) {
        (self.0.map_err(|error| format!("{error:?}")), self.1)
    }
}

/// A parser's place among the user's tokens, which it pulls only as it needs them.
pub struct Extern<'input, T, I> {
    source: Option<I>,
    classify: fn(&T) -> Option<u16>,
    /// The lookahead and the tokens that were pulled after it.
    waiting: VecDeque<Option<T>>,
    /// The lookahead's index in the log.
    at: usize,
    log: Log<'input>,
}

/// The user's tokens, for a driver that reads a script.
pub struct TokenValues<T>(VecDeque<(Lexeme, Option<T>)>);

impl<T> TokenValues<T> {
    /// The token at these bytes. Those before it are dropped. Only its kind tells an empty one from the next.
    pub fn take(&mut self, kind: u16, span: &Range<usize>) -> Option<T> {
        loop {
            let (lexeme, value) = self.0.pop_front()?;
            if (lexeme.start..lexeme.end) == *span && (lexeme.kind == kind || !span.is_empty()) {
                return value;
            }
        }
    }
}

/// All that was pulled. An iterator cannot be read twice, and an error needs a second reading.
struct Log<'input> {
    input: &'input str,
    end: u16,
    lexemes: Vec<Lexeme>,
    /// Each with the index of its lexeme, in order.
    faults: Vec<(usize, Fault)>,
}

impl<'input, T, I: Iterator<Item: Spanned<T>>> Extern<'input, T, I> {
    /// Starts before the first token. `end` is the kind of the end of input.
    pub fn new(input: &'input str, source: I, end: u16, classify: fn(&T) -> Option<u16>) -> Self {
        let log = Log { input, end, lexemes: Vec::new(), faults: Vec::new() };
        Self { source: Some(source), classify, waiting: VecDeque::new(), at: 0, log }
    }

    fn pull(&mut self) {
        let Some((token, span)) = self.source.as_mut().and_then(I::next).map(Spanned::into_parts)
        else {
            self.source = None;
            self.log.add(self.log.end, usize::MAX..usize::MAX);
            return self.waiting.push_back(None);
        };
        match token.as_ref().map(self.classify) {
            Ok(Some(kind)) => self.log.add(kind, span),
            Ok(None) => self.log.add_bad(None, span),
            Err(error) => self.log.add_bad(Some(error), span),
        }
        self.waiting.push_back(token.ok());
    }

    /// The text from an offset to the end of the last token.
    pub fn text(&self, start: usize) -> &'input str {
        &self.log.input[start..self.last_end()]
    }

    /// The whole input.
    pub fn input(&self) -> &'input str {
        self.log.input
    }

    /// The text of the lookahead.
    pub fn lookahead_text(&mut self) -> &'input str {
        let start = self.start();
        &self.log.input[start..self.log.lexemes[self.at].end]
    }

    /// Does nothing: these tokens are always whole.
    pub fn confirm(&mut self) {}

    /// Pulls all the tokens, and takes their values away.
    pub fn take_values(&mut self) -> TokenValues<T> {
        while self.source.is_some() {
            self.pull();
        }
        let lexemes = self.log.lexemes[self.at..].iter().copied();
        TokenValues(lexemes.zip(self.waiting.drain(..)).collect())
    }

    /// The kind of the lookahead.
    pub fn kind(&mut self) -> usize {
        self.peek(0)
    }

    /// The kind of the `n`th token after the lookahead.
    pub fn peek(&mut self, n: usize) -> usize {
        while self.log.lexemes.len() <= self.at + n {
            self.pull();
        }
        self.log.lexemes[self.at + n].kind as usize
    }

    /// Where the lookahead starts.
    pub fn start(&mut self) -> usize {
        self.peek(0);
        self.log.lexemes[self.at].start
    }

    /// Where the token before the lookahead ends.
    pub fn last_end(&self) -> usize {
        self.at.checked_sub(1).map_or(0, |last| self.log.lexemes[last].end)
    }

    /// Consumes the lookahead, and gives it.
    pub fn shift(&mut self) -> Option<T> {
        self.peek(0);
        self.at += 1;
        self.waiting.pop_front().flatten()
    }

    /// Fails at the token just shifted: a soft keyword that lacks the value of what it counts as.
    pub fn refuse(&mut self, name: &str) -> Stop {
        self.log.refuse(self.at - 1, name);
        Stop
    }

    /// Goes back to the first token, to give kinds and spans alone.
    pub fn replay(&mut self) -> &mut Self {
        self.at = 0;
        self
    }
}

impl<T, I: Iterator<Item: Spanned<T>>> Tokens for Extern<'_, T, I> {
    fn next(&mut self) -> Lexeme {
        self.peek(0);
        let (first, mut lexeme) = (self.at, self.log.lexemes[self.at]);
        // A lexer may report each character of a bad run by itself.
        while lexeme.kind > self.log.end
            && self.peek(1) == lexeme.kind as usize
            && self.log.lexemes[self.at + 1].start == lexeme.end
            && self.log.fault(self.at + 1) == self.log.fault(first)
        {
            self.at += 1;
            lexeme.end = self.log.lexemes[self.at].end;
        }
        self.at += 1;
        self.waiting.clear();
        lexeme
    }

    fn fault(&mut self, bad: Lexeme) -> Fault {
        self.log.fault_of(bad)
    }
}

impl<T, I: Iterator<Item: Spanned<T>>> Extern<'_, T, I> {
    /// Takes an index in the log.
    fn bookmark(&mut self, index: usize) -> Bookmark {
        self.peek(index - self.at);
        Bookmark::new(self.log.lexemes[index], Rank::of_index(index))
    }
}

impl<T, I: Iterator<Item: Spanned<T>>> Rewindable for Extern<'_, T, I> {
    fn after(&mut self, mark: Bookmark, _mode: u16) -> Bookmark {
        self.bookmark(mark.rank.index() + 1)
    }
}

impl<T, I: Iterator<Item: Spanned<T>>> LookAhead for Extern<'_, T, I> {
    fn look_ahead(&mut self, test: &mut dyn FnMut(&mut dyn Rewindable, Bookmark) -> bool) -> bool {
        let first = self.bookmark(self.at);
        test(self, first)
    }
}

impl Log<'_> {
    /// Forces the span to lie in the input, after the last one, and between characters.
    fn add(&mut self, kind: u16, span: Range<usize>) {
        let last_end = self.lexemes.last().map_or(0, |last| last.end);
        let Range { start, end } = clamp_span(self.input, last_end, span);
        self.lexemes.push(Lexeme { kind, start, end });
    }

    /// Adds the lexer's error, or else a token that no mapping names.
    fn add_bad(&mut self, error: Option<&String>, span: Range<usize>) {
        self.add(self.end + 1, span);
        let index = self.lexemes.len() - 1;
        let fault = match error.map(String::as_str) {
            Some("()") => Fault::Stray,
            Some(error) => Fault::Extern(unquoted(error).unwrap_or_else(|| error.into())),
            None => {
                Fault::Extern(format!("the grammar has no token for {:?}", self.excerpt(index)))
            }
        };
        self.faults.push((index, fault));
    }

    fn refuse(&mut self, index: usize, name: &str) {
        let message = format!("{:?} does not match the pattern of {name}", self.excerpt(index));
        self.lexemes[index].kind = self.end + 1;
        let place = self.faults.partition_point(|fault| fault.0 < index);
        self.faults.insert(place, (index, Fault::Extern(message)));
    }

    fn excerpt(&self, index: usize) -> &str {
        let text = &self.input[self.lexemes[index].start..self.lexemes[index].end];
        text.char_indices().nth(32).map_or(text, |(end, _)| &text[..end])
    }

    fn fault(&self, index: usize) -> &Fault {
        &self.faults[self.faults.partition_point(|fault| fault.0 < index)].1
    }

    fn fault_of(&self, bad: Lexeme) -> Fault {
        let place = self.faults.partition_point(|fault| self.lexemes[fault.0].start < bad.start);
        self.faults.get(place).map_or(Fault::Stray, |fault| fault.1.clone())
    }
}

/// A string as it was before `Debug` quoted it. Control characters stay escaped.
fn unquoted(debug: &str) -> Option<String> {
    let inner = debug.strip_prefix('"')?.strip_suffix('"')?;
    Some(Vec::from_iter(inner.split(r"\\").map(|part| part.replace("\\\"", "\""))).join("\\"))
}
