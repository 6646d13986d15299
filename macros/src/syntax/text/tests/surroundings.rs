//! What stands around the rules: comments, headings and headers.

use super::{check, check_problem, read};
use crate::syntax::text::Dialect::{Bnf, Ebnf};

const LIST: &str = "S: 'a' T; T: 'b' T|";

#[test]
fn line_comments() {
    for sign in ["//", "#", "%", "--", ";;"] {
        for source in [
            format!("{sign} a list\nS -> a T\n{sign} the tail\nT -> b T | ε\n{sign} end"),
            format!("S -> a T {sign} the first rule\nT -> b T | ε {sign} what's left | if any"),
            format!("S -> a T\t{sign} start\nT -> b T\n   {sign} or nothing more\n   | ε"),
            format!("S -> a T\n{sign}T -> c\n{sign}{sign}{sign}\n{sign}\nT -> b T | ε"),
            format!("S→aT {sign} 开始符号\nT→bT|ε"),
        ] {
            check(Bnf, &[(&source, LIST)]);
        }
    }
    check(Bnf, &[("; two rules\nS -> a T ; the first one\nT -> b T | ε", LIST)]);
    check(Bnf, &[("S -> a T // start\nT -> b T | // empty", LIST)]);
}

#[test]
fn block_comments() {
    for source in [
        "/* a list */ S -> a T\n/*\n * T -> c\n */\nT -> b T | /* empty */",
        "(* a list *)\nS -> a /* first */ T (* 1 *)\n(** the parts **)\nT -> b T | (* ε *)",
        "S -> a T /* it's \"the\"\n   start rule */\nT -> b T | ε",
    ] {
        check(Bnf, &[(source, LIST)]);
    }
    let pick = "pick: 'a'|'b'";
    check(
        Ebnf,
        &[
            (
                "list = item { item } .\n(** the parts **)\nitem = \"a\" | \"b\" .",
                "list: item {item}; item: 'a'|'b'",
            ),
            (r#"pick = "a" | "b" (* | parts the <choices> *) ;"#, pick),
            (r#"pick = "a" (*x*) | "b" (* one (* in *) another *) ."#, pick),
            ("pick = \"a\" (* a (* is text *) | \"b\" (* here *) .", pick),
            ("t = f { (*|/) f } (* times *). f = x.", "t: f {('*'|'/') f}; f: 'x'"),
        ],
    );
}

#[test]
fn comment_signs_as_terminals() {
    check(
        Bnf,
        &[
            (
                "T -> T % F | T // F | F\nF -> id -- | -- id",
                "T: T '%' F|T '//' F|F; F: 'id' '--'|'--' 'id'",
            ),
            ("Op -> * | % | // | --", "Op: '*'|'%'|'//'|'--'"),
            (
                "term -> term // num | term / num | num",
                "term: term '//' 'num'|term '/' 'num'|'num'",
            ),
            ("D -> #include F | # F\nF -> x", "D: '#include' F|'#' F; F: 'x'"),
            ("S -> (* S *) | (* *) | /* S */", "S: '(*' S '*)'|'(*' '*)'|'/*' S '*/'"),
            ("S -> (* T\nT -> a T | *)", "S: '(*' T; T: 'a' T|'*)'"),
            ("S ->\n    # S\n  | a", "S: '#' S|'a'"),
        ],
    );
}

#[test]
fn headings_and_closing_lines() {
    for source in [
        "S -> a T\nT -> b T | ε\n\nend",
        "A small grammar\n===============\nS -> a T\n-----\nT -> b T | ε\nthat is all",
        "RULES ======\nS -> a T\nT -> b T | ε\n\nFUNCTIONS ======\nparse()\n    helper();",
        "Rules:\nS -> a T\nTails:\nT -> b T | ε",
        "2\nS T\nTerminals: a, b\nS\nS -> a T\n\nTails\n\nT -> b T | ε\n\n#",
        "S -> a T;\nTails\nT -> b T | ε;\nend",
        "S -> a T\r\rTails\rT -> b T\r  | ε\r",
        "S -> a\n\n     T\nT -> b T |\nε",
    ] {
        check(Bnf, &[(source, LIST)]);
    }
    check(Ebnf, &[("Lists\ns = \"a\"\n[ s ] .\nThe end.", "s: 'a' [s]")]);
}

#[test]
fn headers_name_the_start_rule() {
    for header in ["G[S]: ", "G[S]:\n", "文法G[S]：", "Grammar G(S):\n", "G[S]\n", "1. G'[<S>]:\n"]
    {
        check(Bnf, &[(&format!("{header}T→bT|ε\nS→aT"), LIST)]);
    }
    check(Bnf, &[("G: S→aT\nT→bT|ε", LIST), ("G[S]: S→aS|b", "S: 'a' S|'b'")]);
    let source = "G[E]: S→a";
    check_problem(source, &read(source, Bnf).problems.warnings, "E", "no such rule");
}

#[test]
fn a_broken_rule_is_no_heading() {
    let source = "S -> a T\nthe tail -> b";
    check_problem(source, &read(source, Bnf).problems.errors, "the tail", "one name");
    for (source, line) in [("S - a T\nT -> b", "S - a T"), ("s -> a t\n\nt = b c", "t = b c")] {
        check_problem(source, &read(source, Bnf).problems.warnings, line, "no arrow");
    }
}

#[test]
fn a_semicolon_that_closes_the_list_joins_no_rule() {
    check(Bnf, &[("S -> a T;\nT -> b T | ε;\n;", LIST)]);
    check(Bnf, &[("S -> a T\n;\nT -> b ;\n;", "S: 'a' T; T: 'b' ';'")]);
}

#[test]
fn a_text_without_arrows_takes_no_terminal_for_one() {
    let source = format!("LIST ITEM LIST\nLIST ~\nITEM >\n{}", "ITEM ( LIST )\n".repeat(20));
    check_problem(
        &source,
        &read(&source, Bnf).problems.errors,
        "LIST ITEM LIST",
        "expected a rule",
    );
}
