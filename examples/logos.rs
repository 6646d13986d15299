//! Parses the tokens of a `logos` lexer: `cargo run --example logos -- "let a = 0x10; a * (a - 1)"`.

use std::collections::HashMap;
use std::process::ExitCode;

use logos::Logos;

/// A token. The lexer works out the values of numbers, and its errors are messages.
#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(error(String, |lexer| format!("no token starts with {:?}", lexer.slice())))]
enum Token {
    #[token("let")]
    Let,
    #[regex("[a-z_]+")]
    Name,
    #[regex("[0-9]+", |lexer| number(lexer.slice(), 10))]
    #[regex("0x[0-9a-fA-F]+", |lexer| number(&lexer.slice()[2..], 16))]
    Number(i64),
    #[regex("[-+*=;()]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

fn number(digits: &str, radix: u32) -> Result<i64, String> {
    i64::from_str_radix(digits, radix).map_err(|error| error.to_string())
}

ll1::grammar! {
    extern Token;
    context names: &mut HashMap<&'input str, i64>;

    #[label("a name")]
    token NAME = Token::Name;
    #[label("a number")]
    token NUM: i64 = Token::Number(n) => n;
    token "let" = Token::Let;
    token "+" = Token::Sign('+');
    token "-" = Token::Sign('-');
    token "*" = Token::Sign('*');
    token "=" = Token::Sign('=');
    token ";" = Token::Sign(';');
    token "(" = Token::Sign('(');
    token ")" = Token::Sign(')');

    Program: i64 -> Let* result:Expr => result;
    Let -> "let" name:NAME "=" value:Expr ";" => { names.insert(name, value); };

    #[label("an expression")]
    #[precedence(left "+" "-"; left "*")]
    Expr: i64
        -> a:Expr "+" b:Expr => a.checked_add(b).ok_or("overflow")?
         | a:Expr "-" b:Expr => a.checked_sub(b).ok_or("overflow")?
         | a:Expr "*" b:Expr => a.checked_mul(b).ok_or("overflow")?
         | "(" Expr ")"
         | name:NAME => *names.get(name).ok_or_else(|| format!("`{name}` is not defined"))?
         | NUM;
}

fn evaluate(input: &str) -> Result<i64, ll1::Error> {
    parse(input, Token::lexer(input).spanned(), &mut HashMap::new())
}

fn main() -> ExitCode {
    let Some(input) = std::env::args_os().nth(1) else {
        eprintln!("usage: logos PROGRAM");
        return ExitCode::from(2);
    };
    let input = input.to_string_lossy();
    match evaluate(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&input));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn values_come_from_the_tokens() {
    assert_eq!(evaluate("let a = 0x10; let b = a - 1; a * b - 2 - 1"), Ok(16 * 15 - 2 - 1));
}

#[test]
fn the_errors_of_the_lexer_keep_their_place() {
    let error = evaluate("1 +\n 99999999999999999999").unwrap_err();
    assert_eq!(error.to_string(), "2:2: number too large to fit in target type");
    assert_eq!((error.kind(), error.span()), (ll1::ErrorKind::Lexical, 5..25));
    assert_eq!(evaluate("1 € 2").unwrap_err().to_string(), r#"1:3: no token starts with "€""#);
}

#[test]
fn recovery_works_on_the_same_tokens() {
    let input = "let a = 1 ?; let b = (2 + 3; let c = 4; a + b";
    let errors = recover(input, Token::lexer(input).spanned()).errors;
    assert_eq!(Vec::from_iter(errors.iter().map(ll1::Error::column)), [11, 28]);
}

#[test]
fn admits_a_thousand_brackets_and_no_million() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(evaluate(&nested(1000)), Ok(1));
    assert_eq!(evaluate(&nested(1_000_000)).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
}
