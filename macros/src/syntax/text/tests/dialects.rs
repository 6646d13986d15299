//! The ways in which notes, reports and other tools write a rule.

use super::{check, check_problem, read, show};
use crate::syntax::text::Dialect::{Bnf, Ebnf, Iso, W3c};
use crate::syntax::text::{Settings, parse};

const DIGITS: &str = "d: '0'|'1'|'2'|'3'|'4'|'5'|'6'|'7'|'8'|'9'";

#[test]
fn spellings_of_empty() {
    for empty in ["EPSILON", "Epsilon", "EPS", "lambda", "Λ", "\\epsilon", "<empty>", "<ε>"] {
        check(Bnf, &[(&format!("L->aR\nR->,aR|{empty}"), "L: 'a' R; R: ',' 'a' R|")]);
    }
    check(
        Bnf,
        &[
            ("V -> true | false | null", "V: 'true'|'false'|'null'"),
            ("S -> a S | ^ | ε", "S: 'a' S|'^'|"),
            ("<s> ::= a <empty>\n<empty> ::=", "s: 'a' empty; empty: "),
        ],
    );
}

#[test]
fn mixed_spacing() {
    check(
        Bnf,
        &[
            ("E -> T + E | ε\nT -> (E) | id", "E: T '+' E|; T: '(' E ')'|'id'"),
            ("L -> id R\nR -> ,id R | ε", "L: 'id' R; R: ',' 'id' R|"),
            ("E -> T E'\nE' -> +TE' | ε\nT -> id", "E: T E'; E': '+' T E'|; T: 'id'"),
            ("S -> a S b | aSb c | SS", "S: 'a' S 'b'|'a' S 'b' 'c'|S S"),
            (
                "s -> print(e); | id:=e s\ne -> (num)",
                "s: 'print' '(' e ')' ';'|'id' ':=' e s; e: '(' 'num' ')'",
            ),
            ("<s> ::= write(<s>) | end | x end.", "s: 'write' '(' s ')'|'end'|'x' 'end' '.'"),
            ("S -> ‘(‘ S ’)’ | `a` | ”b”", "S: '(' S ')'|'a'|'b'"),
            ("S -> 'a' S [0.25] | 'b' [0.75]", "S: 'a' S|'b'"),
            ("S -> ( S ) | ()", "S: '(' S ')'|'(' ')'"),
            (
                "S -> Stop S | #if | set! | 1.5 | <= | EOF S",
                "S: 'Stop' S|'#if'|'set!'|'1.5'|'<='|'EOF' S",
            ),
        ],
    );
}

#[test]
fn full_width_punctuation() {
    check(
        Bnf,
        &[
            ("＜表＞ ::= ＜项＞ ＜表＞ | ε\n＜项＞ ：：＝ a", "表: 项 表|; 项: 'a'"),
            ("S→aT｜b；\nT－＞c｜ε；", "S: 'a' T|'b'; T: 'c'|"),
            ("（1）S→aT，T→c。", "S: 'a' T; T: 'c'"),
        ],
    );
    check(Ebnf, &[("L → a ｛ b ｝ ［ c ］ （d｜f）", "L: 'a' {'b'} ['c'] ('d'|'f')")]);
}

#[test]
fn bounds() {
    for bounded in ["{b}₀³", "{b}³₀", "{b}_0^3", "b{0,3}"] {
        check(Ebnf, &[(&format!("L → a {bounded}"), "L: 'a' {'b'}0..3")]);
    }
    check(
        Ebnf,
        &[("L → {a}₁ⁿ {b}⁺ {c}+", "L: {'a'}1.. {'b'}1.. {'c'}1.."), ("B→1{0}", "B: '1' {'0'}")],
    );
}

#[test]
fn ranges_and_classes() {
    for digits in [r#""0" … "9""#, "'0'..'9'", "0 | 1 | ... | 9", "0|…|9", "0..9", "0-9", "[0-9]"]
    {
        for dialect in [Bnf, Ebnf] {
            check(dialect, &[(&format!("d ::= {digits}"), DIGITS)]);
        }
    }
    check(
        Ebnf,
        &[
            (
                r#"n = "x" [a-c_]+ [eE] "a"-"c" ."#,
                "n: 'x' {'a'|'b'|'c'|'_'}1.. ('e'|'E') ('a'|'b'|'c')",
            ),
            ("s = [if-stmt] [a-b] . if-stmt = x y .", "s: [if-stmt] ['a-b']; if-stmt: 'x' 'y'"),
        ],
    );
    check(Bnf, &[("T -> [ 1 .. 5 ] | a .. b", "T: '[' '1' '..' '5' ']'|'a' '..' 'b'")]);
}

#[test]
fn postfix_operators_in_plain_ebnf() {
    check(
        Ebnf,
        &[
            (
                "list ::= item+ \".\"?\nitem ::= \"a\" | \"b\"",
                "list: {item}1.. ['.']; item: 'a'|'b'",
            ),
            (
                "list ::= item * \".\"\nitem ::= \"a\" | \"b\" ( \",\" \"b\" ) *",
                "list: {item} '.'; item: 'a'|'b' {',' 'b'}",
            ),
            ("S = (a b)* c", "S: {'a' 'b'} 'c'"),
            (
                "e = t + e | t . t = \"(\" e \")\" | x { * x } .",
                "e: t '+' e|t; t: '(' e ')'|'x' {'*' 'x'}",
            ),
            (
                "span ::= part ' - ' part\npart ::= 'a' | 'b'",
                "span: part ' - ' part; part: 'a'|'b'",
            ),
        ],
    );
}

#[test]
fn iso() {
    check(
        Iso,
        &[
            (
                "(* a (* nested *) note *)\nmy  list = \"(\", 2 * list item, {list item}-, \")\";\nlist item = 'a' / '\\' | ;",
                "my list: '(' {<list item>}2..2 {<list item>}1.. ')'; list item: 'a'|'\\'|",
            ),
            ("s = (/ 'a' /), (: 'b' :), ('c', s).", "s: ['a'] {'b'} ('c' s)"),
        ],
    );
}

#[test]
fn w3c() {
    check(
        W3c,
        &[
            (
                "[1] doc ::= (item | #x41)+ end? /* note */\n[2a] item ::= [ab#x43-#x44]* '\\' [WFC: Some Rule]\n[3] end ::= [^]",
                "doc: {item|'A'}1.. [end]; item: {'a'|'b'|'C'|'D'} '\\'; end: '^'",
            ),
            ("q ::= '\"' ['\"] \"'\"q", "q: '\"' ('''|'\"') ''' q"),
        ],
    );
}

#[test]
fn rules_with_colons() {
    check(
        Bnf,
        &[
            ("list : a list | ;", "list: 'a' list|"),
            (
                "%%\nlist\n  : %empty\n  | list item ';'\n  ;\nitem :\n  | NUM ':' /* none */\n  ;\n%%\nint main() { a: ; }",
                "list: |list item ';'; item: |'NUM' ':'",
            ),
            (
                "grammar L;\nlist : first=item (',' rest+=item)* EOF # All\n ;\nitem : D+ ;\nfragment D : [0-2] ;",
                "list: item {',' item}; item: {D}1..; D: '0'|'1'|'2'",
            ),
            (
                "# calls\ncall: NAME '(' [args] ')'\nargs: (call (',' call)*\n       [','])",
                "call: 'NAME' '(' [args] ')'; args: (call {',' call} [','])",
            ),
            (
                "list:\n    item\n    list , item\nitem:\n    x",
                "list: item|list ',' item; item: 'x'",
            ),
            ("Lists:\nl : a l | b", "l: 'a' l|'b'"),
            ("a : 'x' b EOF ; b : 'y' ; c : b EOF ;", "a: 'x' b; b: 'y'; c: b"),
            ("l:\n  a l\n  none\nnone:", "l: 'a' l|none; none: "),
            ("S>aS|b", "S: 'a' S|'b'"),
            ("S := a S | b", "S: 'a' S|'b'"),
        ],
    );
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (dialect, source, marked, words) in [
        (Bnf, "e : e '+' e { $$ = $1 + $3; } | 'n' ;", "{ $$ = $1 + $3; }", "an action"),
        (Bnf, "e : N { print(); } ;", "{ print(); }", "an action"),
        (Bnf, "e : N | e PLUS e { add } ;", "{ add }", "an action"),
        (Bnf, "s : l+ ;\nl : 'x' (NL | EOF) ;", "EOF", "only at the end"),
        (Bnf, "%token A\n%token B\n%%\ne : A B ;", "%token", "a directive"),
        (Bnf, "e : '-' e %prec NEG | 'n' ;", "%prec", "a directive"),
        (Bnf, "options { a = b; }\ne : 'n' ;", "options", "a directive"),
        (Bnf, "e : 'n' ;\nWS : ' '+ -> skip ;", "->", "`-> skip` is a directive"),
        (Bnf, "e : 'q' ~'q'* 'r' ;", "~", "negated set"),
        (Ebnf, r#"answer = "yes" / "no""#, "/", "ABNF"),
        (Bnf, "num = 1*DIGIT\nDIGIT = %x30-39", "*", "ABNF"),
        (Bnf, "a <- 'x' / 'y'", "<-", "parsing expression"),
        (Bnf, "s = 'a', s | 'b';", "=", "#![ebnf(iso)]"),
        (Iso, "s = t - 'a'; t = 'a' | 'b';", "-", "an exception"),
        (Iso, "s = ? any letter ?;", "? any letter ?", "special sequence"),
        (W3c, "s ::= [^a]", "[^a]", "too many characters"),
        (W3c, "s ::= [#x20-#xD7FF]", "[#x20-#xD7FF]", "at most 256"),
        (W3c, "s ::= [z-a]", "[z-a]", "is empty"),
        (W3c, "item ::= 'a' [ item ]", "[ item ]", "`(item)?`"),
        (W3c, "s ::= 'a' /* open", "/*", "not closed"),
        (Ebnf, "L → {b}³", "³", "two readings"),
        (Ebnf, "L → {b}₃¹", "₃¹", "below the lower"),
        (Iso, "s = 999 * 'a';", "999 *", "at most 256"),
    ] {
        check_problem(source, &read(source, dialect).problems.errors, marked, words);
    }
}

#[test]
fn iso_under_plain_ebnf_is_read_and_named() {
    let source = "pair = \"(\" , item , item , \")\" ;\nitem = \"a\" | \"b\" ;";
    let parsed = read(source, Ebnf);
    check_problem(source, &parsed.problems.warnings, ",", "#![ebnf(iso)]");
    assert_eq!(show(&[parsed]), "pair: '(' item item ')'; item: 'a'|'b'");
}

#[test]
fn a_token_takes_the_place_of_a_rule_and_of_its_parts() {
    let source = "letter ::= [^0-9]\nident ::= letter (letter | digit)* - 'if'\ncall ::= ident digit\ndigit ::= [01]";
    let settings = Settings { dialect: W3c, tokens: vec!["ident".into()], ..Settings::default() };
    let parsed = parse(&[source], &settings);
    assert!(parsed[0].problems.errors.is_empty(), "{parsed:?}");
    assert_eq!(show(&parsed), "call: ident digit; digit: '0'|'1'");
}

#[test]
fn an_author_who_quotes_terminals_means_no_literal_by_a_bare_sign() {
    check(
        Ebnf,
        &[
            ("s = t \";\" u ;\nt = \"x\"\nu = \"y\" ;", "s: t ';' u; t: 'x'; u: 'y'"),
            ("s = t EOF ;\nt = \"x\" | \"y\" ;", "s: t; t: 'x'|'y'"),
        ],
    );
    check(W3c, &[("n ::= ['1'-'3'] [\"a\"-\"c\"]*", "n: ('1'|'2'|'3') {'a'|'b'|'c'}")]);
}

#[test]
fn a_backslash_makes_literals_of_a_pair_of_brackets() {
    check(Ebnf, &[(r"<s> ::= a \[ <s> \] [ b ]", "s: 'a' '[' s ']' ['b']")]);
    check(Ebnf, &[(r"<s> ::= \[ x ] y", r"s: '\' ['x'] 'y'")]);
    check(Bnf, &[(r"<s> ::= \[ x \]", r"s: '\[' 'x' '\]'")]);
}
