//! Each warning, and the grammar that comes of each fix that it offers.

use super::{Attempt, show};
use crate::syntax::text::Dialect::{self, Bnf, Ebnf, Iso, W3c};

/// `meant` has the reading for each fix, in the order of the message.
#[track_caller]
fn check(dialect: Dialect, source: &str, cause: &str, meant: &[&str]) {
    let attempt = Attempt::new(source, dialect);
    let problems = attempt.read().problems;
    assert!(problems.errors.is_empty() && problems.warnings.len() == 1, "{source}: {problems:?}");
    let warning = &problems.warnings[0];
    assert!(warning.message.contains(cause), "{source}: {warning:?}");
    let mut found = Vec::new();
    for fixed in attempt.fixes(warning) {
        let parsed = fixed.read();
        let is_quiet = parsed.problems.errors.is_empty() && parsed.problems.warnings.is_empty();
        assert!(is_quiet, "{fixed:?}: {:?}", parsed.problems);
        found.push(show(&[parsed]));
    }
    assert_eq!(found, meant, "{source}: {warning:?}");
}

#[test]
fn empty_alternatives() {
    for sign in ["#", "@", "$", "^", "null"] {
        let literal = format!("L: 'a' R; R: ',' 'a' R|'{sign}'");
        check(
            Bnf,
            &format!("L->aR\nR->,aR|{sign}"),
            "a lone",
            &["L: 'a' R; R: ',' 'a' R|", &literal],
        );
    }
    check(Bnf, "S -> a S | e", "a lone `e`", &["S: 'a' S|", "S: 'a' S|", "S: 'a' S|'e'"]);
    check(Bnf, "S -> a S | rien", "a lone `rien`", &["S: 'a' S|", "S: 'a' S|'rien'"]);
    check(Bnf, "S -> a ε b", "beside other symbols", &["S: 'a' 'b'", "S: 'a' 'ε' 'b'"]);
}

#[test]
fn end_markers() {
    let [without, with] = ["S: L; L: 'a' L|", "S: L '$'; L: 'a' L|"];
    check(Bnf, "S -> L $\nL -> a L | ε", "end of input", &[without, without, with]);
    check(Bnf, "S→L$\nL→aL|ε", "end of input", &[without, without, with]);
    check(
        Bnf,
        "S→#L#\nL→a",
        "end of input",
        &["S: L; L: 'a'", "S: '#' L; L: 'a'", "S: '#' L '#'; L: 'a'"],
    );
}

#[test]
fn a_range_in_brackets() {
    let meant = ["n: 'x' ('1'|'2'|'3')", "n: 'x' ['1'|'2'|'3']"];
    check(Ebnf, "n = 'x' ['1'-'3']", "make the range optional", &meant);
}

#[test]
fn an_unknown_sign_that_ends_several_lists() {
    let attempt = Attempt::new("S->aS|T|£\nT->bT|£", Bnf);
    let warnings = attempt.read().problems.warnings;
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert_eq!(show(&[attempt.fixes(&warnings[0])[0].read()]), "S: 'a' S|T|; T: 'b' T|");
    super::check(Bnf, &[("A->+|-\nB->+|*", "A: '+'|'-'; B: '+'|'*'")]);
}

#[test]
fn descriptions_in_the_form_of_rules() {
    check(Bnf, "terminals: a, b\nS: a S | b", "list the grammar's symbols", &["S: 'a' S|'b'"]);
    check(Bnf, "S -> ID ID\nID -> /x/", "looks like a regex", &[]);
    check(Ebnf, r#"s = "(" t ")"; t = any other single word | "a" "b" "c" "d";"#, "prose", &[]);
    super::check(
        Bnf,
        &[("S->/S/|a", "S: '/' S '/'|'a'"), ("S->a|T\nT->/S/", "S: 'a'|T; T: '/' S '/'")],
    );
}

#[test]
fn escapes_in_a_dialect_that_has_none() {
    check(W3c, r"s ::= 'a' '\t'", "two characters", &["s: 'a' '\t'"]);
    check(Iso, r"s = 'a', '\\';", "two characters", &[r"s: 'a' '\'"]);
}

#[test]
fn commas_that_join_only_names() {
    let attempt = Attempt::new("s ::= a, b, a, b, a;\na ::= b, b, b, b, b | 'x';\nb ::= 'y';", Bnf);
    let fixed = attempt.fixes(&attempt.read().problems.warnings[0])[0].read();
    assert_eq!(show(&[fixed]), "s: a b a b a; a: b b b b b|'x'; b: 'y'");
}

#[test]
fn a_token_silences_the_rule_that_describes_it() {
    let mut attempt = Attempt::new("S -> ID ID\nID -> /x/", Bnf);
    attempt.settings.tokens.push("ID".to_owned());
    assert!(attempt.read().problems.warnings.is_empty());
}

#[test]
fn comments() {
    check(Bnf, "S -> a # define", "if it is a comment", &["S: 'a'", "S: 'a' '#' 'define'"]);
    check(Bnf, "S -> a S   // S", "if it is a comment", &["S: 'a' S", "S: 'a' S '//' S"]);
    check(Bnf, "S -> a\n   % S", "if it is a comment", &["S: 'a'", "S: 'a' '%' S"]);
    check(
        Bnf,
        "C -> a | /* text */",
        "if it is a comment",
        &["C: 'a'|", "C: 'a'|'/*' 'text' '*/'"],
    );
}

#[test]
fn lines_without_an_arrow() {
    check(
        Bnf,
        "S -> if c then S\nelse S",
        "continues the rule `S`",
        &["S: 'if' 'c' 'then' S 'else' S", "S: 'if' 'c' 'then' S"],
    );
    check(Bnf, "S -> a S | b\nend", "left out", &["S: 'a' S|'b' 'end'", "S: 'a' S|'b'"]);
    check(Bnf, "B\nA -> a\nB -> b", "not the start rule", &["B: 'b'", "A: 'a'; B: 'b'"]);
    check(Bnf, "S -> a\nG[T]:\nT -> b", "another grammar", &["S: 'a'; T: 'b'"]);
}

#[test]
fn ends_of_rules() {
    check(
        Bnf,
        "S -> a ;\nA -> b\nB -> c",
        "not every rule",
        &["S: 'a' ';'; A: 'b'; B: 'c'", "S: 'a'; A: 'b'; B: 'c'"],
    );
    check(
        Bnf,
        "S -> ( a ; a ) | a ;\nA -> b",
        "ends the rule",
        &["S: '(' 'a' ';' 'a' ')'|'a' ';'; A: 'b'"],
    );
    check(Bnf, "S → aA,\nA → b", "parts the rules", &["S: 'a' A ','; A: 'b'", "S: 'a' A; A: 'b'"]);
    check(Bnf, "s -> fun x -> s", "if a rule begins", &["s: 'fun' 'x' '->' s"]);
}

#[test]
fn bars() {
    check(Bnf, "R -> a\nR -> R | R", "two alternatives", &["R: 'a'; R: R '|' R"]);
    check(Bnf, "B->a\nB->|B", "two alternatives", &["B: 'a'; B: '|' B"]);
    check(Bnf, "f : x | y\n    z f", "goes on", &["f: 'x'|'y'|'z' f"]);
    check(Bnf, "S -> a S\n     b", "goes on", &["S: 'a' S|'b'"]);
}

#[test]
fn words() {
    check(Bnf, "S -> a S b | ab", "one literal", &["S: 'a' S 'b'|'a' 'b'", "S: 'a' S 'b'|'ab'"]);
    check(Bnf, "S -> x main()", "one literal", &["S: 'x' 'main' '(' ')'", "S: 'x' 'main()'"]);
    check(Bnf, "S -> a S | SSS", "one literal", &["S: 'a' S|S S S", "S: 'a' S|'SSS'"]);
    check(Bnf, "S -> a S | E", "no rule", &["S: 'a' S|'E'"]);
    check(Bnf, "S -> 'a' S | 'ε'", "a quoted", &["S: 'a' S|", "S: 'a' S|"]);
    check(Bnf, "S -> a S 这是开始符号", "a remark", &["S: 'a' S", "S: 'a' S '这是开始符号'"]);
    check(Bnf, "S -> a\n   more words follow", "indented", &["S: 'a'"]);
    check(Bnf, "S -> a S'", "no rule", &["S: 'a' 'S''"]);
    check(Bnf, "S -> a | ... | while", "no two characters", &["S: 'a'|'...'|'while'"]);
    check(Bnf, "S → a ＋ S", "full-width", &["S: 'a' '+' S", "S: 'a' '＋' S"]);
    check(Bnf, "list -> a list_opt", "optional", &["list: 'a' 'list_opt'"]);
}

#[test]
fn operators_in_plain_ebnf() {
    check(Ebnf, "t = char* x", "is a literal", &["t: {'char'} 'x'", "t: 'char' '*' 'x'"]);
    check(
        Ebnf,
        r#"s = s + "x" | "y" | "z""#,
        "is a literal",
        &["s: s {s} 'x'|'y'|'z'", "s: s '+' 'x'|'y'|'z'"],
    );
    check(Ebnf, "s = [ a | b ]* c", "an option already", &["s: {'a'|'b'} 'c'"]);
    check(Ebnf, "F = ( F x ) | id", "only group", &["F: '(' F 'x' ')'|'id'", "F: F 'x'|'id'"]);
    check(Ebnf, r#"s = "a" s - s | "b" ."#, "no exception", &["s: 'a' s '-' s|'b'"]);
}

#[test]
fn errors_with_a_cure() {
    for (dialect, source, meant) in [
        (Ebnf, "L → {b}³", &["L: {'b'}0..3", "L: {'b'}3..3"][..]),
        (W3c, "item ::= 'a' [ item ]", &["item: 'a' [item]"]),
        (W3c, "s ::= 'a' @", &["s: 'a' '@'"]),
        (Bnf, "s = 'a', s | 'b';", &["s: 'a' s|'b'"]),
        (Bnf, "s : 'a' { s } ;", &["s: 'a'", "s: 'a' {s}"]),
    ] {
        let attempt = Attempt::new(source, dialect);
        let error = attempt.read().problems.errors.remove(0);
        let fixed: Vec<_> = attempt.fixes(&error).iter().map(Attempt::read).collect();
        assert!(fixed.iter().all(|parsed| parsed.problems.errors.is_empty()), "{fixed:?}");
        let found: Vec<_> = fixed.chunks(1).map(show).collect();
        assert_eq!(found, meant, "{source}");
    }
}

#[test]
fn other_dialects() {
    check(Bnf, "s -> \"a\" { \",\" s }", "like EBNF", &["s: 'a' {',' s}", "s: 'a' '{' ',' s '}'"]);
    check(
        Bnf,
        "<s> ::= a [ else <s> ]",
        "like EBNF",
        &["s: 'a' ['else' s]", "s: 'a' '[' 'else' s ']'"],
    );
    check(Bnf, "<s> ::= a [<s>]", "like EBNF", &["s: 'a' [s]", "s: 'a' '[' s ']'"]);
    check(Bnf, "S -> a S* | b", "like EBNF", &["S: 'a' {S}|'b'", "S: 'a' S '*'|'b'"]);
    check(Bnf, "s ::= 'a' s?", "W3C", &["s: 'a' [s]", "s: 'a' s '?'"]);
    check(Ebnf, "s ::= #x41 s", "W3C", &["s: 'A' s"]);
    check(Ebnf, "s = t , t ; t = x ;", "ISO", &["s: t t; t: x", "s: t ',' t; t: 'x'"]);
    check(
        Bnf,
        "s -> a t .\nt -> b .",
        "like EBNF",
        &["s: 'a' t; t: 'b'", "s: 'a' t '.'; t: 'b' '.'"],
    );
}
