//! A lexer that turns indentation into tokens, as Python's does.

use std::ops::Range;

pub enum Token<'a> {
    Word(&'a str),
    Number,
    Sign(char),
    Newline,
    Indent,
    Dedent,
}

pub type Spanned<'a> = (Result<Token<'a>, &'static str>, Range<usize>);

/// `Indent`, `Dedent` and `Newline` take no text. Inside brackets, lines and indentation mean nothing.
pub fn lex(input: &str) -> Vec<Spanned<'_>> {
    let mut lexer = Lexer { tokens: Vec::new(), indents: vec![""], open_brackets: 0 };
    let mut start = input.len() - input.strip_prefix('\u{feff}').unwrap_or(input).len();
    for line in input[start..].split_inclusive('\n') {
        lexer.line(line.split('#').next().unwrap_or(line).trim_end(), start);
        start += line.len();
    }
    lexer.indent("", input.len());
    lexer.tokens
}

struct Lexer<'a> {
    tokens: Vec<Spanned<'a>>,
    /// The indentation of each open block. Each starts with the one before it.
    indents: Vec<&'a str>,
    open_brackets: usize,
}

impl<'a> Lexer<'a> {
    fn line(&mut self, line: &'a str, start: usize) {
        let (mut rest, end) = (line.trim_start(), start + line.len());
        if rest.is_empty() {
            return;
        }
        if self.open_brackets == 0 {
            self.indent(&line[..line.len() - rest.len()], end - rest.len());
        }
        while let Some(first) = rest.chars().next() {
            let run = |goes_on: fn(char) -> bool| rest.find(|c| !goes_on(c)).unwrap_or(rest.len());
            let (token, length) = if first.is_ascii_digit() {
                (Token::Number, run(|c| c.is_ascii_digit()))
            } else if is_letter(first) {
                let length = run(is_letter);
                (Token::Word(&rest[..length]), length)
            } else {
                (Token::Sign(first), first.len_utf8())
            };
            match first {
                '(' => self.open_brackets += 1,
                ')' => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
            let at = end - rest.len();
            self.tokens.push((Ok(token), at..at + length));
            rest = rest[length..].trim_start();
        }
        if self.open_brackets == 0 {
            self.tokens.push((Ok(Token::Newline), end..end));
        }
    }

    /// Opens or closes blocks for a line whose indentation ends at the offset `at`.
    fn indent(&mut self, indent: &'a str, at: usize) {
        let kept = self.indents.partition_point(|outer| indent.starts_with(outer));
        let is_new = self.indents[kept - 1] != indent;
        if is_new && kept < self.indents.len() {
            // The line stays in its block, so that the lines after it raise no more errors.
            let message = "this indentation matches no block around it";
            return self.tokens.push((Err(message), at - indent.len()..at));
        }
        self.tokens.extend(self.indents.drain(kept..).map(|_| (Ok(Token::Dedent), at..at)));
        if is_new {
            self.indents.push(indent);
            self.tokens.push((Ok(Token::Indent), at..at));
        }
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
