//! Generated ll1 grammars of any size. Each rule brings a keyword, so the lexer grows too.

use std::fmt::Write;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// No types, and the last rule calls the first.
    UntypedCycle,
    /// `i64` rules with actions, and the last rule calls the first.
    TypedCycle,
    /// `i64` rules with actions, and no recursion.
    TypedChain,
    /// No types, and the first rule chooses among all the others.
    UntypedWide,
    /// One rule that builds a boxed tree. Each alternative recurs, and has a group with an action.
    Alternatives,
}

const TREE: &str = "pub enum Expr {
    Number(i64),
    Call { function: u32, first: Box<Expr>, second: Option<Box<Expr>> },
}
";

pub fn generate(shape: Shape, rules: usize) -> String {
    let mut out = String::from("ll1::grammar! {\n    token NUM = r\"[0-9]+\";\n");
    if shape == Shape::Alternatives {
        return format!("{TREE}{out}{}}}\n", alternatives(rules));
    }
    for i in 0..rules {
        let next = (i + 1) % rules;
        let rule = match shape {
            Shape::UntypedCycle => format!(r#"R{i} -> "k{i}" R{next} ";" | "(" R{next} ")" | NUM"#),
            Shape::UntypedWide if i == 0 => {
                let others: Vec<_> = (1..rules).map(|i| format!("R{i}")).collect();
                format!("R0 -> {}", others.join(" | "))
            }
            Shape::UntypedWide => format!(r#"R{i} -> "k{i}" NUM+ % "," "{{" R0? "}}""#),
            Shape::TypedChain if next == 0 => format!("R{i}: i64 -> n:NUM => n.parse()?"),
            _ => format!(
                r#"R{i}: i64
        -> "k{i}" n:R{next} ";" => n.wrapping_add({i})
         | "(" R{next} ")"
         | n:NUM => n.parse()?"#
            ),
        };
        writeln!(out, "    {rule};").expect("writing to a String cannot fail");
    }
    out + "}\n"
}

fn alternatives(count: usize) -> String {
    let mut rule = String::from("    Expr: Expr -> n:NUM => Expr::Number(n.parse()?)");
    for i in 1..count {
        rule += &format!(
            r#"
        | "k{i}" "(" a:Expr second:("," b:Expr => Box::new(b))? ")"
            => Expr::Call {{ function: {i}, first: Box::new(a), second }}"#
        );
    }
    rule + ";\n"
}

#[test]
fn only_cycles_call_the_first_rule() {
    let calls_first = |shape| generate(shape, 3).contains(r#""(" R0 ")""#);
    assert!(calls_first(Shape::UntypedCycle));
    assert!(calls_first(Shape::TypedCycle));
    assert!(!calls_first(Shape::TypedChain));
}
