//! Evaluates arithmetic: `cargo run --example calc -- "8 - 3 - 2"`.

use std::process::ExitCode;

ll1::grammar! {
    #[label("a number")]
    token NUM = r"[0-9]+";

    #[precedence(left "+" "-"; left "*" "/" "%"; prefix "-"; right "^")]
    Expr: i64
        -> a:Expr "+" b:Expr => a.checked_add(b).ok_or(OVERFLOW)?
         | a:Expr "-" b:Expr => a.checked_sub(b).ok_or(OVERFLOW)?
         | a:Expr "*" b:Expr => a.checked_mul(b).ok_or(OVERFLOW)?
         | a:Expr "/" b:Expr => a.checked_div(divisor(b)?).ok_or(OVERFLOW)?
         | a:Expr "%" b:Expr => a.wrapping_rem(divisor(b)?)
         | a:Expr "^" b:Expr => power(a, b)?
         | "-" a:Expr => a.checked_neg().ok_or(OVERFLOW)?
         | "(" Expr ")"
         | n:NUM => n.parse()?;
}

const OVERFLOW: &str = "the result does not fit in 64 bits";

fn divisor(n: i64) -> Result<i64, &'static str> {
    if n == 0 { Err("division by zero") } else { Ok(n) }
}

/// A negative exponent divides, and rounds towards zero as `/` does.
fn power(base: i64, exponent: i64) -> Result<i64, &'static str> {
    match (base, exponent) {
        (0, ..=-1) => divisor(0),
        (0, 1..) => Ok(0),
        (-1 | 1, _) => Ok(if exponent % 2 == 0 { 1 } else { base }),
        (_, ..=-1) => Ok(0),
        _ => u32::try_from(exponent).ok().and_then(|n| base.checked_pow(n)).ok_or(OVERFLOW),
    }
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    let input = words.join(" ");
    match parse(&input) {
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
fn evaluates_as_rust_does() {
    assert_eq!(parse("8 - 3 - 2").unwrap(), 8 - 3 - 2);
    assert_eq!(parse("-2 ^ 2 + 7 % 4 * (1 - 9) / 5").unwrap(), -(2 * 2) + 7 % 4 * (1 - 9) / 5);
    assert_eq!(parse("2 ^ 3 ^ 2").unwrap(), 512);
    assert_eq!(parse("2 ^ -3").unwrap(), 0);
}

#[test]
fn reports_what_has_no_value() {
    assert_eq!(parse("1 + 4 / 0").unwrap_err().to_string(), "1:5: division by zero");
    assert_eq!(parse("2 ^ 63").unwrap_err().kind(), ll1::ErrorKind::Action);
}

#[test]
fn admits_a_thousand_brackets_and_no_million() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(parse(&nested(1000)).unwrap(), 1);
    assert_eq!(parse(&nested(1_000_000)).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
}
