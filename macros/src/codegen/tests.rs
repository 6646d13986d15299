//! What someone who reads an expansion finds there.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::pipeline;

const BACK_ENDS: [&str; 2] = ["", "#![backend(recursive_descent)]"];

/// Each `mark()` becomes a call of a function with a name of its own.
const MARKED: [&str; 6] = [
    r#"E: V -> "(" a:E b:E ")" => mark(a, b) | "x" => mark();"#,
    r#"S: V -> a:T all:Rest(mark(a)) => mark(all);
       Rest(acc: V): V -> "+" b:T all:Rest(mark(acc, b)) => mark(all) | () => mark(acc);
       T: V -> "(" S ")" | all:("x" => mark() | "y" => mark()?){2,4} %% "," => mark(all);"#,
    r#"#![rewrite] context c: &mut C;
       S: V -> p:P "=" q:P => mark(p, q) | p:P "(" all:(s:S => mark(s, c))* % "," ","? ")" => mark(p, all);
       P: V -> "x" => mark(span) | q:Q "." => mark(q);
       Q: V -> p:P tail:("!" => mark())? => mark(p, tail);"#,
    r#"#![rewrite] #[precedence(right "?"; left "+" "-" "is"; prefix "-"; right "^"; postfix "(")]
       E: V -> a:E "?" b:E ":" c:E => mark(a, b, c) | a:E op:("+" | "-" | "^") b:E => mark(a, op, b)
          | a:E "is" b:E => mark(a, b) | a:E "is" "not" b:E => mark(a, b) | "-" a:E => mark(a)
          | f:E "(" all:(e:E => mark(e))* % "," ")" => mark(f, all) | "x" => mark();"#,
    r#"Tree -> "[" Value(mark())* "]"; pub Typed: V -> a:Value(mark()) Tree => mark(a);
       Value(p: &V): V -> "x" => mark(p) | "(" inner:Value(&mark(p)) ")" => mark(inner);"#,
    r#"extern T; token "(" = T::L; token ")" = T::R; token N: V = T::N(n) => mark(n);
       S: V -> a:N b:N? => mark(a, b) | "(" a:S ")" b:N => mark(a, b);"#,
];

fn expand(source: &str) -> String {
    let expansion = pipeline::grammar(source.parse().expect("Rust tokens")).to_string();
    assert!(!expansion.contains("compile_error"), "{source}\n{expansion}");
    expansion
}

#[test]
fn each_piece_of_the_users_code_stands_once() {
    for rules in MARKED {
        let mut source = String::new();
        let mut marks = Vec::new();
        for (index, piece) in rules.split("mark").enumerate() {
            if index > 0 {
                marks.push(format!("mark_{index}_"));
                source += &marks[index - 1];
            }
            source += piece;
        }
        for back_end in BACK_ENDS {
            let expansion = expand(&format!("{back_end} {source}"));
            // The documentation quotes rules, but a string is no code.
            let words: Vec<_> = expansion.split(' ').collect();
            for mark in &marks {
                let copies = words.iter().filter(|word| word.ends_with(mark)).count();
                assert_eq!(copies, 1, "{mark} in {back_end} {source}");
            }
        }
    }
}

fn formatted(code: &str) -> String {
    let mut rustfmt = Command::new("rustfmt");
    rustfmt.args(["--edition", "2024", "--config", "use_small_heuristics=Default"]);
    let mut child = rustfmt.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("rustfmt");
    child.stdin.take().unwrap().write_all(code.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_textbooks_driver_is_short_and_names_its_rules() {
    let rules = r#"
        Expr -> Term MoreTerms;
        MoreTerms -> "+" Term MoreTerms | ();
        Term -> Factor MoreFactors;
        MoreFactors -> "*" Factor MoreFactors | ();
        Factor -> "(" Expr ")" | "id";"#;
    let expansion = formatted(&expand(rules));
    let (drivers, _) = expansion.split_once("fn recover0").expect("what follows `parse`");
    let layouts: Vec<_> = drivers.split("enum __TreeState").skip(1).collect();
    assert_eq!(layouts.len(), 2, "one for debug builds, and one for release builds");
    for driver in layouts {
        for rule in ["Expr", "MoreTerms", "Term", "MoreFactors", "Factor"] {
            let is_named =
                driver.contains(&format!("fn {rule}(")) || driver.contains(&format!("`{rule}`"));
            assert!(is_named, "{rule} in\n{driver}");
        }
        let lines = driver.lines().count();
        assert!((50..=300).contains(&lines), "{lines} lines:\n{driver}");
        println!("{lines} lines");
    }
}

#[test]
fn the_manual_quotes_a_true_expansion() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/architecture.md");
    let page = std::fs::read_to_string(path).unwrap();
    let (_, section) = page.split_once("### The driver").unwrap();
    let rule = section.lines().find(|line| line.contains("->")).unwrap();
    let excerpt = section.split("```text").nth(1).unwrap().split("```").next().unwrap();
    // Printed code has fewer commas, and no `r#` or `<>` that it does not need.
    let without_spaces =
        |text: &str| text.replace([' ', '\n', ','], "").replace("r#", "").replace("<>", "");
    let expansion = without_spaces(&expand(rule));
    let mut rest = &expansion[..];
    for line in excerpt.lines() {
        rest =
            rest.split_once(&without_spaces(line)).unwrap_or_else(|| panic!("{line} in {rest}")).1;
    }
}
