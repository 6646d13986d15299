//! A position in a list of Rust tokens.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use super::fragments;

/// Longer ones come before their prefixes.
const OPERATORS: [&str; 18] = [
    "::=", "-->", "..=", "->", "=>", "<-", ":=", "::", "..", "==", "!=", "<=", ">=", "+=", "&&",
    "%%", "**", "++",
];

pub struct Cursor {
    tokens: Vec<TokenTree>,
    next: usize,
    /// What to underline if there are no tokens.
    outer: Span,
}

impl Cursor {
    pub fn new(stream: TokenStream, outer: Span) -> Self {
        let mut tokens = Vec::new();
        let mut stream = stream.into_iter().peekable();
        while let Some(token) = stream.next() {
            // An empty `$vis` is nothing, and a `$literal` is that literal.
            match fragments::contents(&token) {
                Some(inner)
                    if inner.len() < 2
                        && !fragments::is_compared_cast(tokens.last(), stream.peek()) =>
                {
                    tokens.extend(inner)
                }
                _ => tokens.push(token),
            }
        }
        Self { tokens, next: 0, outer }
    }

    /// If a fragment of the user's macro is next, puts its tokens in its place.
    pub fn open_fragment(&mut self) {
        if let Some(inner) = self.peek(0).and_then(fragments::contents) {
            let inner = Self::new(inner.into_iter().collect(), self.outer);
            self.tokens.splice(self.next..=self.next, inner.tokens);
        }
    }

    /// Whether a fragment is next that starts with this word.
    pub fn sees_fragment_with(&self, word: &str) -> bool {
        let inner = self.peek(0).and_then(fragments::contents).unwrap_or_default();
        matches!(inner.first(), Some(TokenTree::Ident(first)) if first == word)
    }

    pub fn position(&self) -> usize {
        self.next
    }

    pub fn seek(&mut self, position: usize) {
        self.next = position;
    }

    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.tokens[start..self.next]
    }

    pub fn previous(&self) -> Option<&TokenTree> {
        self.tokens.get(self.next.wrapping_sub(1))
    }

    /// Whether no space comes between the token before and the next.
    pub fn is_attached(&self) -> bool {
        self.previous().is_some_and(|previous| previous.span().end() == self.span().start())
    }

    /// Whether the next token is the last of its alternative.
    pub fn is_last(&self) -> bool {
        self.peek(1).is_none() || self.sees_at(1, ";") || self.sees_at(1, "|")
    }

    /// The punctuation that is next, or else the empty string.
    pub fn operator(&self) -> String {
        match (OPERATORS.into_iter().find(|long| self.sees(long)), self.peek(0)) {
            (Some(long), _) => long.to_owned(),
            (None, Some(TokenTree::Punct(punct))) => punct.to_string(),
            _ => String::new(),
        }
    }

    pub fn rest(&self) -> &[TokenTree] {
        &self.tokens[self.next..]
    }

    pub fn is_done(&self) -> bool {
        self.next == self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.next + ahead)
    }

    pub fn skip(&mut self, count: usize) {
        self.next += count;
    }

    /// The next token's span, or at the end the last one's.
    pub fn span(&self) -> Span {
        self.peek(0).or(self.tokens.last()).map_or(self.outer, TokenTree::span)
    }

    /// If nothing was taken since `start`, the token before stands in.
    pub fn spans_since(&self, start: usize) -> (Span, Span) {
        let last = self.tokens.get(self.next.wrapping_sub(1)).map_or(self.outer, TokenTree::span);
        (if start < self.next { self.tokens[start].span() } else { last }, last)
    }

    pub fn sees(&self, punctuation: &str) -> bool {
        self.sees_at(0, punctuation)
    }

    pub fn sees_at(&self, ahead: usize, punctuation: &str) -> bool {
        let bytes = punctuation.as_bytes();
        let mut i = 0;
        while i < bytes.len() {
            match self.peek(ahead + i) {
                Some(TokenTree::Punct(punct))
                    if punct.as_char() == bytes[i] as char
                        && (i + 1 == bytes.len() || punct.spacing() == Spacing::Joint) => {}
                _ => return false,
            }
            i += 1;
        }
        true
    }

    /// Whether the token before is `c`, and touches the next.
    pub fn follows(&self, c: char) -> bool {
        matches!(self.tokens.get(self.next.wrapping_sub(1)),
            Some(TokenTree::Punct(punct)) if punct.as_char() == c && punct.spacing() == Spacing::Joint)
    }

    /// Whether `::` comes before. In the body of a macro, its second half touches nothing.
    pub fn follows_path_separator(&self) -> bool {
        matches!(&self.tokens[..self.next], [.., TokenTree::Punct(first), TokenTree::Punct(second)]
            if first.as_char() == ':' && second.as_char() == ':')
    }

    /// Whether `fn(…)` or `Fn(…)` comes before, so that an arrow here belongs to it.
    pub fn follows_function_type(&self) -> bool {
        matches!(&self.tokens[..self.next], [.., TokenTree::Ident(name), TokenTree::Group(_)]
            if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| name == word))
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        let sees = self.sees(punctuation);
        self.skip(if sees { punctuation.len() } else { 0 });
        sees
    }

    pub fn sees_word(&self, word: &str) -> bool {
        matches!(self.peek(0), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let sees = self.sees_word(word);
        self.skip(usize::from(sees));
        sees
    }

    pub fn is_name_at(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn is_group_at(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn is_literal_at(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    pub fn peek_literal(&self) -> Option<syn::Lit> {
        match self.peek(0) {
            Some(TokenTree::Literal(literal)) => Some(syn::Lit::new(literal.clone())),
            _ => None,
        }
    }

    /// Takes a group with the given brackets, and gives a cursor over what it holds.
    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Self> {
        let inner = match self.peek(0)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => {
                Self::new(group.stream(), group.span())
            }
            _ => return None,
        };
        self.skip(1);
        Some(inner)
    }

    pub fn take_until(&mut self, mut ends: impl FnMut(&Self) -> bool) -> Vec<TokenTree> {
        let start = self.next;
        while !self.is_done() && !ends(self) {
            self.skip(1);
        }
        self.tokens[start..self.next].to_vec()
    }

    pub fn describe_next(&self) -> String {
        match self.peek(0) {
            None => "nothing".to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "`(`".to_owned(),
                Delimiter::Brace => "`{`".to_owned(),
                Delimiter::Bracket => "`[`".to_owned(),
                Delimiter::None => format!("`{group}`"),
            },
            Some(TokenTree::Punct(_)) => format!("`{}`", self.operator()),
            Some(token) => format!("`{token}`"),
        }
    }
}
