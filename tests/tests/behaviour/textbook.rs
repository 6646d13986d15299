//! Grammars as textbooks print them, with the sets that textbooks give.

use ll1::{Grammar, Terminal};

fn spell(terminals: impl Iterator<Item = Terminal>) -> String {
    let mut names: Vec<_> = terminals.map(|t| t.literal().unwrap_or(t.name())).collect();
    names.sort_unstable();
    names.join(" ").replace("end of input", "$")
}

/// FIRST and FOLLOW, in the order of their terminals' names.
fn sets(grammar: &Grammar, rule: &str) -> String {
    let rule = grammar.rule(rule).unwrap();
    let empty = if rule.is_nullable() { " ε" } else { "" };
    format!("{}{empty} / {}", spell(rule.first()), spell(rule.follow()))
}

/// Each input is the expression grammar in another dress.
macro_rules! expressions {
    ($($name:ident { $($grammar:tt)* })*) => {$(
        #[test]
        fn $name() {
            ll1::grammar!($($grammar)*);
            check_expressions(&GRAMMAR);
            let tree = r#"(E (T (F "id") (T' "*" (F "id") (T'))) (E'))"#;
            assert_eq!(parse("id*id").unwrap().to_string(), tree);
            assert_eq!(parse("(id").unwrap_err().expected().count(), 3);
        }
    )*};
}

fn check_expressions(grammar: &Grammar) {
    let found = ["E", "E'", "T", "Tʼ", "F"].map(|rule| sets(grammar, rule));
    assert_eq!(found, ["( id / ) $", "+ ε / ) $", "( id / ) + $", "* ε / ) + $", "( id / ) * + $"]);
    let productions = grammar.rules().flat_map(|rule| rule.productions());
    let table: Vec<_> = productions.map(|p| format!("{p} on {}", spell(p.select()))).collect();
    let expected = [
        "E -> T E' on ( id",
        r#"E' -> "+" T E' on +"#,
        "E' -> ε on ) $",
        "T -> F T' on ( id",
        r#"T' -> "*" F T' on *"#,
        "T' -> ε on ) + $",
        r#"F -> "(" E ")" on ("#,
        r#"F -> "id" on id"#,
    ];
    assert_eq!(table, expected);
}

expressions! {
    on_one_line { "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id" }
    unspaced {
        "E→TE'
         E'→+TE'|ε
         T→FT'
         T'→*FT'|ε
         F→(E)|id"
    }
    numbered_with_other_primes {
        "(1) E  ::= T E′
         (2) E′ ::= + T E’
         (3) E′ ::= λ
         // Terms
         (4) T  ::= F Tʼ
         (5) T' ::= * F T'
                  | eps
         (6) F  ::= ( E ) | id"
    }
    one_literal_for_each_rule {
        "E -> T E'" "E' -> + T E' |" "T -> F T'" "T' -> * F T' | epsilon" "F -> ( E ) | id"
    }
    mixed_with_tokens {
        E -> T Eʼ;
        Eʼ -> "+" T Eʼ | ();
        "T -> F T'; T' -> * F T' | ε"
        F -> '(' E ')' | "id"
    }
    included { include "expressions.bnf"; }
}

#[test]
fn declarations() {
    ll1::grammar!("D -> T L; T -> int | real; L -> id R; R -> , id R | ε");
    assert_eq!([sets(&GRAMMAR, "T"), sets(&GRAMMAR, "R")], ["int real / id", ", ε / $"]);
    assert!(parse("real id, id").is_ok());
}

#[test]
fn equal_counts() {
    ll1::grammar!("S -> aBS | bAS | ε; A -> bAA | a; B -> aBB | b");
    assert_eq!([sets(&GRAMMAR, "A"), sets(&GRAMMAR, "B")], ["a b / a b $", "a b / a b $"]);
    for bits in 0..64u32 {
        let text: String = (0..6).map(|i| if bits >> i & 1 == 1 { 'a' } else { 'b' }).collect();
        assert_eq!(parse(&text).is_ok(), bits.count_ones() == 3, "{text}");
    }
}

#[test]
fn ll1_but_not_slr1() {
    ll1::grammar!("S -> AaAb | BbBa; A -> ε; B -> ε");
    assert_eq!(parse("ba").unwrap().to_string(), r#"(S (B) "b" (B) "a")"#);
}

#[test]
fn follow_goes_round_a_cycle() {
    ll1::grammar!(S -> A ";"; A -> "a" B | (); B -> "b" C | (); C -> "c" A | ());
    assert!(parse("a b ;").is_ok());
    assert_eq!(sets(&GRAMMAR, "C"), "c ε / ;");
}

#[test]
fn a_rule_of_nullable_rules_is_nullable() {
    ll1::grammar!(S -> P "!"; P -> Q R; Q -> "q" | (); R -> "r" | ());
    assert_eq!(parse("!").unwrap().to_string(), r#"(S (P (Q) (R)) "!")"#);
}

#[test]
fn wirths_notation() {
    ll1::grammar! {
        #![ebnf]
        token ident = r"[a-z]+";
        r#"block     = [ "VAR" ident { "," ident } ";" ] statement .
           statement = [ ident ":=" ( ident | "0" ) | "BEGIN" statement { ";" statement } "END" ] ."#
    }
    assert!(parse("VAR a, b; BEGIN a := 0; b := a; END").is_ok());
    assert_eq!(sets(&GRAMMAR, "statement"), "BEGIN ident ε / ; END $");
}

#[test]
fn angle_names_and_whole_words() {
    ll1::grammar!("<if statement> ::= if <f> := <f>\n<f> ::= x | <");
    assert_eq!(GRAMMAR.rule("<if statement>"), GRAMMAR.rules().next());
    assert_eq!(parse("if x := <").unwrap().root().name(), "if statement");
}
