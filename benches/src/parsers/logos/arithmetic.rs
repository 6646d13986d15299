use logos::{Lexer, Logos};

use crate::integer;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false, skip r"[ \n\t\r]+")]
pub enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+")]
    Num,
}

pub fn parse(source: &str) -> Option<i64> {
    let mut parser = Parser { lexer: Token::lexer(source.as_bytes()), next: None };
    let n = parser.sum()?;
    parser.next.is_none().then_some(n)
}

/// Each method starts with `next` used up, and leaves it at the first token that is not its own.
struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    next: Option<Result<Token, ()>>,
}

impl Parser<'_> {
    fn sum(&mut self) -> Option<i64> {
        let mut n = self.product()?;
        loop {
            n = match self.next {
                Some(Ok(Token::Plus)) => n.wrapping_add(self.product()?),
                Some(Ok(Token::Minus)) => n.wrapping_sub(self.product()?),
                _ => return Some(n),
            };
        }
    }

    #[inline(always)]
    fn product(&mut self) -> Option<i64> {
        let mut n = self.atom()?;
        while self.next == Some(Ok(Token::Star)) {
            n = n.wrapping_mul(self.atom()?);
        }
        Some(n)
    }

    #[inline(always)]
    fn atom(&mut self) -> Option<i64> {
        let n = match self.lexer.next()?.ok()? {
            Token::Num => integer(self.lexer.slice()),
            Token::Open => self.sum().filter(|_| self.next == Some(Ok(Token::Close)))?,
            _ => return None,
        };
        self.next = self.lexer.next();
        Some(n)
    }
}
