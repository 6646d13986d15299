//! Checks a language whose blocks are indented:
//! `cargo run --example indent -- --print examples/indent/sample.txt`.

#[path = "../common/mod.rs"]
mod common;
mod lexer;
#[cfg(test)]
mod tests;

use common::{Output, Verdict};
use lexer::{Token, lex};

ll1::grammar! {
    extern Token<'input>;

    #[label("an indented block")]
    token INDENT = Token::Indent;
    #[label("the end of the block")]
    token DEDENT = Token::Dedent;
    #[label("the end of the line")]
    token NEWLINE = Token::Newline;
    #[label("a name")]
    token NAME = Token::Word(_);
    #[label("a number")]
    token NUM = Token::Number;
    token "if" = Token::Word("if");
    token "else" = Token::Word("else");
    token "while" = Token::Word("while");
    token "print" = Token::Word("print");
    token ":" = Token::Sign(':');
    token "=" = Token::Sign('=');
    token "<" = Token::Sign('<');
    token "+" = Token::Sign('+');
    token "-" = Token::Sign('-');
    token "(" = Token::Sign('(');
    token ")" = Token::Sign(')');

    File -> Statement*;
    Block -> ":" NEWLINE INDENT Statement+ DEDENT;

    #[label("a statement")]
    Statement
        -> "if" Expr Block ("else" Block)?
         | "while" Expr Block
         | "print" Expr NEWLINE
         | NAME "=" Expr NEWLINE;

    #[label("an expression")]
    #[precedence(nonassoc "<"; left "+" "-")]
    Expr -> Expr ("<" | "+" | "-") Expr | "(" Expr ")" | NAME | NUM;
}

fn check(bytes: &[u8], output: Output) -> Verdict {
    let text = common::utf8(bytes)?;
    match parse(text, lex(text)) {
        Ok(tree) => Ok((output == Output::Print).then(|| tree.to_string())),
        Err(first) => Err(common::all_errors(first, recover(text, lex(text)).errors)),
    }
}

fn main() -> std::process::ExitCode {
    common::check_files("indent", check)
}
