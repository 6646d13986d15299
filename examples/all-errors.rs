//! Reports every syntax error in programs of a small statement language.
//!
//! `cargo run --example all-errors -- FILE...`, or with no file for a built-in broken program.

use std::process::ExitCode;

ll1::grammar! {
    skip r"\s+|//[^\n]*";
    #[label("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+";
    token STRING = r#""[^"\n]*""#;

    Program -> Statement*;
    Block -> "{" Statement* "}";

    #[label("a statement")]
    Statement
        -> "let" NAME "=" Expr ";"
         | "if" Expr Block ("else" Block)?
         | "while" Expr Block
         | NAME ("=" Expr | Arguments) ";";

    #[label("an expression")]
    Expr -> Operand (Operator Operand)*;

    #[label("an operand")]
    Operand -> NUMBER | STRING | NAME Arguments? | "(" Expr ")" | "-" Operand;

    #[label("an operator")]
    Operator -> "+" | "-" | "*" | "/" | "<" | "==";

    Arguments -> "(" Expr* % "," ")";
}

const BROKEN: &str = r#"let total = 0
let limit = ;
while total < limit {
    total = total + (limit * 2));
    print("total:" total);
}
let price = 5 €;
"#;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let mut reports = if paths.is_empty() { check("example", BROKEN) } else { Vec::new() };
    for path in &paths {
        let name = path.to_string_lossy();
        match std::fs::read_to_string(path) {
            Ok(text) => reports.extend(check(&name, &text)),
            Err(error) => reports.push(format!("{name}: {error}")),
        }
    }
    for report in &reports {
        eprintln!("{report}\n");
    }
    if reports.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn check(name: &str, text: &str) -> Vec<String> {
    recover(text).errors.iter().map(|error| format!("{name}:{}", error.render(text))).collect()
}

#[test]
fn reports_each_fault_once() {
    let errors: Vec<_> = recover(BROKEN).errors.iter().map(ToString::to_string).collect();
    let expected = [
        r#"2:1: expected ";" or an operator, found "let" (missing ";" at 1:14)"#,
        r#"2:13: expected an expression, found ";" (missing an expression)"#,
        r#"4:32: expected ";" or an operator, found ")" (unexpected ")")"#,
        r#"5:20: expected ")", an operator or ",", found name "total" (missing ",")"#,
        r#"7:15: expected ";" or an operator, found character "€" (U+20AC)"#,
    ];
    assert_eq!(errors, expected);
}
