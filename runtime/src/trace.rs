//! The moves of the stack machine, as a textbook lists them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use unicode_width::UnicodeWidthStr;

use crate::error::quote;
use crate::grammar::{Columns, production_text, symbol_name};
use crate::lexer::{Lexeme, Tokens};
use crate::machine::Event;
use crate::recovery::{Recovered, recover_observed};
use crate::replay::{self, Drive, Job};
use crate::tables::Symbol;
use crate::{Error, Grammar, Production};

/// The stack and the input are cut to this width, so that the text is linear in the input.
const COLUMN_WIDTH: usize = 44;

/// Every move that the stack machine makes on an input, those of recovery included.
///
/// It displays in three columns, with a line for each move: the stack, top first; the tokens that
/// are left; and the action. A long stack or input is cut short with `…`.
///
/// # Example
///
/// ```
/// ll1::grammar!("S -> a S | b");
///
/// let trace = trace("a b");
/// assert_eq!(trace.to_string(), r#"Stack    Input  Action
/// S $      a b $  S -> "a" S
/// "a" S $  a b $  match "a"
/// S $      b $    S -> "b"
/// "b" $    b $    match "b"
/// $        $      accept"#);
/// assert_eq!(trace.derivation().count(), 2);
/// ```
pub struct Trace {
    grammar: &'static Grammar,
    entry: usize,
    input: String,
    moves: Vec<Event>,
    derivation: Vec<Production>,
    errors: Vec<Error>,
}

/// Parses any text, and keeps the moves.
pub fn trace(
    grammar: &'static Grammar,
    entry: usize,
    input: &str,
    tokens: &mut dyn Tokens,
) -> Trace {
    observe(grammar, entry, input, |observer| {
        recover_observed(grammar, entry, input, tokens, observer)
    })
}

/// `trace`, which also runs the actions.
pub fn trace_replaying<'input>(job: Job<'_, 'input>, drive: Drive<'_, 'input>) -> Trace {
    observe(job.grammar, job.entry, job.input, |observer| {
        replay::recover_observed(job, observer, drive)
    })
}

fn observe<'input>(
    grammar: &'static Grammar,
    entry: usize,
    input: &str,
    recover: impl FnOnce(&mut dyn FnMut(Event)) -> Recovered<'input>,
) -> Trace {
    let mut moves = Vec::new();
    let recovered = recover(&mut |event| {
        if !matches!(
            event,
            Event::Tree(_) | Event::Assume(_) | Event::MissingRule(_) | Event::MissingToken(_)
        ) {
            moves.push(event);
        }
    });
    let derivation = recovered.tree.derivation().collect();
    Trace { grammar, entry, input: input.into(), moves, derivation, errors: recovered.errors }
}

impl Trace {
    /// The leftmost derivation, in the productions as they were written, whatever a rewrite made
    /// of them. A rule that recovery gave up has no production in it.
    pub fn derivation(&self) -> impl ExactSizeIterator<Item = Production> + Clone + '_ {
        self.derivation.iter().copied()
    }

    /// The errors, as `recover` reports them.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Its text, if that is a short and plain word.
    fn token_text(&self, token: Lexeme) -> String {
        let text = self.input.get(token.start..token.end).unwrap_or("");
        let tables = self.grammar.tables;
        if text.is_empty() && token.kind != tables.bad() {
            return symbol_name(tables, Symbol::Terminal(token.kind)).into();
        }
        let is_plain =
            text.len() <= 24 && !text.contains(|c: char| c.is_whitespace() || c.is_control());
        if is_plain && text != "$" { text.into() } else { quote(text) }
    }

    /// Makes a move on the stack, and describes it.
    fn play(&self, event: Event, stack: &mut Vec<Symbol>) -> String {
        let tables = self.grammar.tables;
        if let Event::Skip(token) = event {
            return format!("error: skip {}", self.token_text(token));
        }
        let top = stack.pop().map_or("", |symbol| tables.name(symbol));
        match event {
            Event::Expand(_, production) => {
                production.push_onto(stack);
                format!("{top} -> {}", production_text(tables, production))
            }
            Event::Match(..) if !stack.is_empty() => format!("match {top}"),
            Event::Match(..) if self.errors.is_empty() => "accept".into(),
            Event::Match(..) => "end, with errors".into(),
            Event::Insert(_) => format!("error: insert {top}"),
            _ => format!("error: pop {top}"),
        }
    }
}

fn token_of(event: &Event) -> Option<Lexeme> {
    if let Event::Match(_, token) | Event::Skip(token) = *event { Some(token) } else { None }
}

/// As many words as fit a column, and at least one.
fn abridge(words: &mut dyn Iterator<Item = &str>) -> String {
    let mut text = String::from(words.next().unwrap_or(""));
    let mut width = text.width();
    for word in words {
        width += 1 + word.width();
        if width > COLUMN_WIDTH {
            return text + " …";
        }
        text.push(' ');
        text += word;
    }
    text
}

impl Display for Trace {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tables = self.grammar.tables;
        let tokens = self.moves.iter().filter_map(token_of);
        let tokens: Vec<_> = tokens.map(|token| self.token_text(token)).collect();
        let (mut stack, mut read) = (tables.first_stack(self.entry), 0);
        let mut columns = Columns::new(&["Stack", "Input", "Action"]);
        for &event in &self.moves {
            // The markers of the lexer's modes are no part of the grammar.
            if token_of(&event).is_none() && stack.pop_if(|top| tables.is_marker(*top)).is_some() {
                continue;
            }
            let shown = stack.iter().rev().filter(|&&symbol| !tables.is_marker(symbol));
            let symbols = abridge(&mut shown.map(|&symbol| symbol_name(tables, symbol)));
            let input = abridge(&mut tokens[read..].iter().map(String::as_str));
            columns.add_row(&[&symbols, &input, &self.play(event, &mut stack)]);
            read += usize::from(token_of(&event).is_some());
        }
        Display::fmt(&columns, f)
    }
}

impl Debug for Trace {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
