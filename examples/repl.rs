//! A calculator with variables: `cargo run --example repl`.
//!
//! It asks for more while the input is incomplete, and evaluates what it can of a broken line.
//!
//! ```text
//! > x = (1 +
//! . 2) * 4; x / 0; x * (x - 2; y
//! x = 12
//! 120
//! 2:13: division by zero
//! …
//! ```

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

type Variables = HashMap<String, i64>;

ll1::grammar! {
    context variables: &mut Variables;

    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    #[label("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[label("a number")]
    token NUM: i64 = "[0-9]+";

    /// What each statement has to say.
    Line: Vec<Option<String>> -> Statement* %% ";";

    #[fallback(None)]
    Statement: Option<String>
        -> &(NAME "=") name:NAME "=" value:Expr => {
               variables.insert(name.into(), value);
               Some(format!("{name} = {value}"))
           }
         | value:Expr => Some(value.to_string());

    #[label("an expression")]
    #[precedence(left "+" "-"; left "*" "/"; prefix "-")]
    Expr: i64
        -> a:Expr "+" b:Expr => a.checked_add(b).ok_or(OVERFLOW)?
         | a:Expr "-" b:Expr => a.checked_sub(b).ok_or(OVERFLOW)?
         | a:Expr "*" b:Expr => a.checked_mul(b).ok_or(OVERFLOW)?
         | a:Expr "/" b:at@Expr => match b {
               0 => Err(ll1::ErrorAt::new(at, "division by zero"))?,
               _ => a.checked_div(b).ok_or(OVERFLOW)?,
           }
         | "-" a:Expr => a.checked_neg().ok_or(OVERFLOW)?
         | "(" Expr ")"
         | NUM
         | name:NAME => *variables.get(name).ok_or_else(|| format!("`{name}` is not defined"))?;
}

const OVERFLOW: &str = "the result does not fit in 64 bits";

/// `recover` runs no action, so asking changes no variable.
fn is_incomplete(text: &str) -> bool {
    recover(text).errors.first().is_some_and(ll1::Error::is_incomplete)
}

/// Reads lines until they are complete, or one is blank. Gives nothing at the end of input.
fn read(input: &mut impl BufRead, output: &mut impl Write) -> io::Result<String> {
    let mut text = String::new();
    loop {
        output.write_all(if text.is_empty() { b"> " } else { b". " })?;
        output.flush()?;
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line)?;
        text += &String::from_utf8_lossy(&line);
        if line.trim_ascii().is_empty() || !is_incomplete(&text) {
            return Ok(text);
        }
    }
}

fn run(input: &mut impl BufRead, output: &mut impl Write) -> io::Result<()> {
    let mut variables = Variables::new();
    loop {
        let text = read(input, output)?;
        if text.is_empty() {
            return writeln!(output);
        }
        let text = text.trim_end();
        let partial = parse_recovering(text, &mut variables);
        for answer in partial.value.into_iter().flatten().flatten() {
            writeln!(output, "{answer}")?;
        }
        for error in partial.errors {
            writeln!(output, "{}", error.render(text))?;
        }
    }
}

fn main() -> io::Result<()> {
    run(&mut io::stdin().lock(), &mut io::stdout().lock())
}

/// The output without the excerpts of errors.
#[cfg(test)]
fn transcript(input: &str) -> String {
    let mut output = Vec::new();
    run(&mut input.as_bytes(), &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    Vec::from_iter(output.lines().filter(|line| !line.contains(" |"))).join("\n")
}

#[test]
fn asks_for_more_while_the_input_is_incomplete() {
    assert_eq!(transcript("x = (1 +\r\n2) /* a\nb */ * 4\nx"), "> . . x = 12\n> 12\n> ");
}

#[test]
fn evaluates_what_it_can_of_a_broken_line() {
    let wanted = r#"> x = 12
120
1:13: division by zero
1:26: expected an operator or ")", found ";" (missing ")")
1:28: `y` is not defined
> "#;
    assert_eq!(transcript("x = 12; x / 0; x * (x - 2; y\n"), wanted);
}

#[test]
fn a_blank_line_gives_up_on_the_rest() {
    assert!(transcript("(1 + 2\n\n4\n").starts_with("> . 3\n1:7: expected"));
}
