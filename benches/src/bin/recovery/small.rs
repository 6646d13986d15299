//! Two small grammars, each with both ways of recovery, and seeded documents for them.

use ll1_benches::seeded::Random;

macro_rules! with_both_recoveries {
    ($repair:ident, $panic:ident, $($grammar:tt)*) => {
        pub mod $repair {
            ll1::grammar! { $($grammar)* }
        }
        pub mod $panic {
            ll1::grammar! { #![recovery(panic)] $($grammar)* }
        }
    };
}

with_both_recoveries! { json, json_panic,
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    Value -> Object | Array | STRING | NUMBER | "true" | "false" | "null";
    Object -> "{" Member* % "," "}";
    Member -> STRING ":" Value;
    Array -> "[" Value* % "," "]";
}

with_both_recoveries! { statements, statements_panic,
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";

    Program -> Function*;
    Function -> "fn" NAME "(" NAME* % "," ")" Block;
    Block -> "{" Statement* "}";
    Statement
        -> "let" NAME "=" Expr ";"
         | "if" Expr Block ("else" Block)?
         | "while" Expr Block
         | "return" Expr? ";"
         | NAME ("=" Expr | Arguments) ";";
    Expr -> Sum (("<" | "==") Sum)?;
    Sum -> Product (("+" | "-") Product)*;
    Product -> Atom (("*" | "/") Atom)*;
    Atom -> NUMBER | NAME Arguments? | "(" Expr ")" | "-" Atom;
    Arguments -> "(" Expr* % "," ")";
}

const NAMES: &[&str] = &["x", "y", "count", "total", "next", "size"];

/// An object or an array, nested up to `depth` levels.
pub fn json_document(random: &mut Random, depth: u64) -> String {
    let value = |random: &mut Random| match random.within(0..=5) {
        0 | 1 if depth > 1 => json_document(random, depth - 1),
        0 | 2 => format!("{:?}", random.pick(NAMES)),
        3 => random.pick(&["true", "false", "null"]).to_owned(),
        _ => random.digits(1..=4).to_string(),
    };
    if random.one_in(2) {
        return format!("[{}]", several(random, 0, 8, ", ", value));
    }
    let member = |random: &mut Random| format!("{:?}: {}", random.pick(NAMES), value(random));
    format!("{{{}}}", several(random, 0, 8, ", ", member))
}

pub fn program(random: &mut Random) -> String {
    several(random, 2, 5, "\n", |random| {
        let parameters = several(random, 0, 3, ", ", |random| random.pick(NAMES).to_owned());
        format!("fn {}({parameters}) {}", random.pick(NAMES), block(random, 2))
    })
}

fn block(random: &mut Random, depth: u64) -> String {
    let statements = several(random, 1, 5, "\n", |random| {
        let (name, value) = (random.pick(NAMES), expression(random, 2));
        match random.within(if depth == 0 { 0..=3 } else { 0..=6 }) {
            0 => format!("let {name} = {value};"),
            1 => format!("{name} = {value};"),
            2 => format!("{name}({value});"),
            3 => format!("return {value};"),
            4 => format!("if {value} < {name} {}", block(random, depth - 1)),
            5 => format!("if {value} {} else {}", block(random, depth - 1), block(random, 0)),
            _ => format!("while {name} == {value} {}", block(random, depth - 1)),
        }
    });
    format!("{{\n    {}\n}}", statements.replace('\n', "\n    "))
}

fn expression(random: &mut Random, depth: u64) -> String {
    let operator = random.pick(&[" + ", " - ", " * ", " / "]);
    several(random, 1, 3, operator, |random| match random.within(0..=7) {
        0 if depth > 0 => format!("({})", expression(random, depth - 1)),
        1 if depth > 0 => {
            let arguments = several(random, 0, 3, ", ", |random| expression(random, depth - 1));
            format!("{}({arguments})", random.pick(NAMES))
        }
        2..=4 => random.digits(1..=3).to_string(),
        _ => random.pick(NAMES).to_owned(),
    })
}

fn several(
    random: &mut Random,
    min: u64,
    max: u64,
    separator: &str,
    mut item: impl FnMut(&mut Random) -> String,
) -> String {
    (0..random.within(min..=max)).map(|_| item(random)).collect::<Vec<_>>().join(separator)
}
