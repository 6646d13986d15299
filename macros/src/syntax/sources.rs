//! Where things were written. Later stages hold ids into this, and so need no Rust tokens.

use std::cell::OnceCell;
use std::ops::Range;

use proc_macro2::{Span, TokenStream};

use crate::base::{IdVec, id};

id! {
    /// A stretch of the user's source.
    Loc
}
id! {
    /// A string literal or file in the text notation.
    TextId
}
id! {
    /// A piece of Rust in a grammar.
    CodeId
}

#[derive(Clone, Debug)]
pub struct Name {
    /// Without `r#`, and with a prime as `'`.
    pub text: String,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub enum Place {
    Tokens { first: Span, last: Span },
    Text { text: TextId, range: Range<usize> },
}

#[derive(Debug)]
pub struct Text {
    /// The literal that holds the text, or that names its file.
    pub literal: Span,
    pub contents: String,
    pub file: Option<IncludedFile>,
    line_starts: Vec<usize>,
    /// The literal's source, and where the contents stand in it if no escape changes them.
    source: OnceCell<(String, Option<usize>)>,
}

impl Text {
    pub fn new(literal: Span, contents: String, file: Option<IncludedFile>) -> Self {
        let mut line_starts = vec![0];
        for (at, end) in contents.match_indices(['\n', '\r']) {
            // Rust source holds no lone CR, so in a literal it is an escape and starts no line.
            let is_lone_return = file.is_some() && !contents[at..].starts_with("\r\n");
            if end == "\n" || is_lone_return {
                line_starts.push(at + 1);
            }
        }
        Self { literal, contents, file, line_starts, source: OnceCell::new() }
    }
}

#[derive(Debug)]
pub struct IncludedFile {
    pub as_written: String,
    pub absolute: String,
}

/// The program for which the macro is expanded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Host {
    #[default]
    Compiler,
    /// rust-analyzer, which never runs the expansion.
    Editor,
}

impl Host {
    /// rust-analyzer loads macros into a server of its own. An environment variable would not do,
    /// since a build that the editor starts could inherit it.
    pub fn current() -> Self {
        let program = std::env::current_exe().unwrap_or_default();
        let name = program.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with("rust-analyzer") { Self::Editor } else { Self::Compiler }
    }
}

#[derive(Debug, Default)]
pub struct Sources {
    pub host: Host,
    pub places: IdVec<Loc, Place>,
    pub texts: IdVec<TextId, Text>,
    pub code: IdVec<CodeId, TokenStream>,
}

impl Sources {
    pub fn between(&mut self, first: Span, last: Span) -> Loc {
        self.places.push(Place::Tokens { first, last })
    }

    pub fn at(&mut self, span: Span) -> Loc {
        self.between(span, span)
    }

    pub fn whole_macro(&mut self) -> Loc {
        self.at(Span::call_site())
    }

    /// The first and last token that an error about the place underlines.
    pub fn spans(&self, loc: Loc) -> (Span, Span) {
        match self.places[loc] {
            Place::Tokens { first, last } => (first, last),
            Place::Text { text, .. } => (self.texts[text].literal, self.texts[text].literal),
        }
    }

    /// The text that holds the place, unless it is in the token notation.
    pub fn text_of(&self, loc: Loc) -> Option<TextId> {
        if let Place::Text { text, .. } = self.places[loc] { Some(text) } else { None }
    }

    /// The name of the Rust file that holds the place, unless that holds all the others too.
    pub fn rust_file_among(
        &self,
        loc: Loc,
        mut others: impl Iterator<Item = Loc>,
    ) -> Option<String> {
        let file = |loc| self.spans(loc).0.file();
        let own = file(loc);
        others.any(|other| file(other) != own).then_some(own)
    }

    /// The line in the file that holds the place, unless the compiler does not tell.
    pub fn known_line(&self, loc: Loc) -> Option<usize> {
        self.known_line_and_column(loc).map(|(line, _)| line)
    }

    /// Both count from 1.
    pub fn known_line_and_column(&self, loc: Loc) -> Option<(usize, usize)> {
        let is_in_file = self.text_of(loc).is_some_and(|text| self.texts[text].file.is_some());
        // An editor's macro server may say that every token starts and ends at line 1, column 1.
        let first = self.spans(loc).0;
        (is_in_file || first.start() != first.end()).then(|| self.line_and_column(loc))
    }

    fn line_and_column(&self, loc: Loc) -> (usize, usize) {
        let start = self.spans(loc).0.start();
        let Place::Text { text, range } = &self.places[loc] else {
            return (start.line, start.column + 1);
        };
        let text = &self.texts[*text];
        let newlines = text.line_starts.partition_point(|&start| start <= range.start) - 1;
        let line_start = text.line_starts[newlines];
        let column = text.contents[line_start..range.start].chars().count() + 1;
        if text.file.is_some() {
            return (newlines + 1, column);
        }
        let (written, offset) = text.source.get_or_init(|| {
            let written = text.literal.source_text().unwrap_or_default();
            // Past the opening quote, which the contents may start with too.
            let open = written.find('"').map_or(0, |quote| quote + 1);
            let offset = written[open..].starts_with(&text.contents).then_some(open);
            (written, offset)
        });
        if let Some(offset) = offset {
            let indent = if newlines == 0 { start.column + offset } else { 0 };
            return (start.line + newlines, indent + column);
        }
        // Escapes shift the text against its source, so look for the line itself there.
        let found = written.find(&text.contents).map(|at| at + range.start).or_else(|| {
            let line = text.contents[line_start..].lines().next()?;
            Some(written.find(line)? + range.start - line_start)
        });
        match found.and_then(|at| written.get(..at)) {
            Some(prefix) => match prefix.rsplit_once('\n') {
                Some((_, last)) => {
                    (start.line + prefix.matches('\n').count(), last.chars().count() + 1)
                }
                None => (start.line, start.column + prefix.chars().count() + 1),
            },
            None => (start.line + newlines.min(written.matches('\n').count()), column),
        }
    }
}
