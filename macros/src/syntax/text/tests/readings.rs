//! Symbols, layouts and the problems with them.

use super::{check, check_problem, read, show};
use crate::syntax::text::Dialect::{Bnf, Ebnf, Iso, W3c};
use crate::syntax::text::{Settings, decode, parse, quote_symbol, spell_name};

#[test]
fn unspaced_text_is_split() {
    check(
        Bnf,
        &[
            ("E→TE'\nE’→+TE′|ε\nT→(E)|id", "E: T E'; E': '+' T E'|; T: '(' E ')'|'id'"),
            ("S→aSb|ab", "S: 'a' S 'b'|'a' 'b'"),
            ("S -> AaAb | BbBa; A -> ε; B -> ε", "S: A 'a' A 'b'|B 'b' B 'a'; A: ; B: "),
            ("S -> xAy; A -> ** | *", "S: 'x' A 'y'; A: '*' '*'|'*'"),
            ("E -> E+E | E-E | -E | id", "E: E '+' E|E '-' E|'-' E|'id'"),
            ("S -> Aa | bAc | dc | bda; A -> d", "S: A 'a'|'b' A 'c'|'d' 'c'|'b' 'd' 'a'; A: 'd'"),
            ("S -> abcS' | bcS'; S' -> ε", "S: 'a' 'b' 'c' S'|'b' 'c' S'; S': "),
            ("S -> Sabc | c", "S: S 'a' 'b' 'c'|'c'"),
            ("S -> (L) | a; L -> L,S | S", "S: '(' L ')'|'a'; L: L ',' S|S"),
            ("T -> TF | F; F -> F* | a", "T: T F|F; F: F '*'|'a'"),
            ("S→ifEthenS|id:=E;E→num", "S: 'if' E 'then' S|'id' ':=' E; E: 'num'"),
            ("A₁→A₂a₁A₁;A₂→0A₂1|01", "A₁: A₂ 'a₁' A₁; A₂: '0' A₂ '1'|'0' '1'"),
            ("sum->sum+num|(sum)|summit", "sum: sum '+' 'num'|'(' sum ')'|'summit'"),
            ("E→E<E|E>E|E<=E", "E: E '<' E|E '>' E|E '<=' E"),
        ],
    );
}

#[test]
fn spaced_words_stay_whole() {
    check(
        Bnf,
        &[
            ("s -> if f := (*\nf -> x", "s: 'if' f ':=' '(*'; f: 'x'"),
            ("s -> if-stmt x; if-stmt -> y", "s: if-stmt 'x'; if-stmt: 'y'"),
            ("S -> ' S' | a // ; b; S' -> ';", "S: ''' S'|'a' '//' ';' 'b'; S': '''"),
            ("S -> true | SELECT | <= | end-if", "S: 'true'|'SELECT'|'<='|'end-if'"),
            ("S -> if | f; f -> x", "S: 'if'|f; f: 'x'"),
            ("E -> E || E | E |> E | E '|' E", "E: E '||' E|E '|>' E|E '|' E"),
            ("T -> T -> T | ( T ) -> T | a T => T", "T: T '->' T|'(' T ')' '->' T|'a' T '=>' T"),
            ("E -> λ x . E | λ", "E: 'λ' 'x' '.' E|"),
            (r#"S -> " S " | "\" ' ' "S" “a b” """#, r#"S: '"' S '"'|'\' ' ' 'S' 'a b'"#),
        ],
    );
}

#[test]
fn angle_names() {
    check(
        Bnf,
        &[
            ("<a  b> ::= < <a b> > | <= | <>", "a b: '<' <a b> '>'|'<='|'<>'"),
            ("<do> ::= do (⟨do⟩)", "do: 'do' '(' do ')'"),
        ],
    );
}

#[test]
fn layouts() {
    for source in [
        "S -> a A | b\r\nA -> c\r\n",
        "\u{feff}// note\nS\u{a0}→\u{a0}a A\n  // note\n  | b\nA --> c",
        "S\n  ::= a\n      A\n  | b\n  ;\nA\n  => c\n  ;",
        "S ->\n  | a A\n  | b\nA -> c",
        "1. S -> a A\n2.   | b\n3. A -> c",
        "(1) S→aA|b (2) A→c",
        "S -> a A   (1)\n  -> b   (2)\nA -> c   (3)",
        "S -> a A | b; // note\nA -> c;",
        "S -> a A | b A -> c",
        "S → aA | b, A → c",
        "S → aA | b\tA → c",
    ] {
        check(Bnf, &[(source, "S: 'a' A|'b'; A: 'c'")]);
    }
}

#[test]
fn ebnf() {
    check(
        Ebnf,
        &[
            (
                "e = [\"-\"] t {(\"+\"|\"-\") t}.\n(* note *)\nt = id = e | \".\". u = .",
                "e: ['-'] t {('+'|'-') t}; t: 'id' '=' e|'.'; u: ",
            ),
            ("E=T{+T};T=id(*|/)", "E: T {'+' T}; T: 'id' ('*'|'/')"),
            (r#"(1) s = """ {c} """"."#, r#"s: '"' {'c'} '"'"#),
        ],
    );
    check(Bnf, &[("S -> { a } = b .", "S: '{' 'a' '}' '=' 'b' '.'")]);
}

#[test]
fn sources_share_names_and_conventions() {
    let settings =
        Settings { rules: vec!["R'".into()], tokens: vec!["NUM".into()], ..Settings::default() };
    let read = |sources: &[&str]| show(&parse(sources, &settings));
    assert_eq!(read(&["S -> AR’+NUM", "A -> **"]), "S: A R' '+' NUM; A: '*' '*'");
    assert_eq!(read(&["S -> a;", "A -> b"]), "S: 'a'; A: 'b'");
    assert_eq!(read(&["S -> a", "A -> b ;"]), "S: 'a'; A: 'b' ';'");
    assert_eq!(read(&["A -> a; B -> b;", "C -> c\nD -> d"]), "A: 'a'; B: 'b'; C: 'c'; D: 'd'");
}

#[test]
fn errors() {
    let deep = format!("S = {}", "(".repeat(100_000));
    for (dialect, source, marked, words) in [
        (Bnf, "S = a\nT = b", "=", "#![ebnf]"),
        (Bnf, "a b -> c", "a b", "one name"),
        (Bnf, "| a", "| a", "no rule to continue"),
        (Bnf, "S -> \"a b", "\"", "not closed"),
        (Bnf, "S→aAB;A→a;B→b;AB→c", "aAB", "`a A B` or with `a AB`"),
        (Bnf, "S -> Stop | go", "Stop", "two readings"),
        (Bnf, "E→E+E|EOF", "EOF", "two readings"),
        (Bnf, "S→gS|gh", "gh", "two readings"),
        (Ebnf, "S = { a ] .", "{", "no matching `}`"),
        (Ebnf, "S = a ) .", ")", "closes nothing"),
        (Ebnf, &deep, "(", "64 deep"),
    ] {
        check_problem(source, &read(source, dialect).problems.errors, marked, words);
    }
}

#[test]
fn decoding() {
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    for bytes in [
        "\u{feff}S → 𝜀".into(),
        wide("\u{feff}S → 𝜀", u16::to_le_bytes),
        wide("\u{feff}S → 𝜀", u16::to_be_bytes),
    ] {
        assert_eq!(decode(&bytes).unwrap(), "S → 𝜀");
    }
    for (bytes, words) in [
        (&b"a\nb \xe9 c"[..], "line 2 has the stray byte 0xE9"),
        (b"a\rb\r\nc \xe9 ", "line 3 has"),
        (&wide("S → a", u16::to_le_bytes), "UTF-16 without"),
        (b"\xff\xfe\0\0S\0\0\0", "UTF-32"),
        (b"\0\0\0S", "UTF-32"),
        (b"\xff\xfe\n\0\0\xd8", "line 2 has the lone surrogate"),
        (b"\xff\xfeS", "cut off"),
        (b"S -> a b\0", "NUL"),
    ] {
        assert!(decode(bytes).unwrap_err().contains(words), "{words}");
    }
}

/// Seeded strings of the fragments that the notation cares about.
fn random_texts(count: usize) -> impl Iterator<Item = String> {
    let fragments: Vec<_> =
        "S~A~AB~a~id~e~ε~1~₁~①~'~’~ʼ~″~\"~\"~“~”~\\~u{~ ~ ~\u{a0}~\u{feff}~\n~\r~\
                             \t~->~→~=~;~.~,~|~<~>~(~)~[~]~{~}~*~//~-~_~\0~\u{301}~\nS -> ~\
         \nT : ~#~#x~%~%%~--~/*~*/~(*~*)~?~+~…~..~a-z~^~₀³~；~：~G[S]:~%prec~$$~::=~'a'~3"
            .split('~')
            .collect();
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let mut below = move |bound: usize| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 32) as usize % bound
    };
    (0..count).map(move |_| (0..=below(16)).map(|_| fragments[below(fragments.len())]).collect())
}

#[test]
fn random_text_gives_valid_ranges() {
    for text in random_texts(4_000) {
        let _ = decode(&text.as_bytes()[1..]);
        let sources = [text.as_str(), &format!("A→{text}"), &format!("b : 'c' {text}")];
        for dialect in [Bnf, Ebnf, Iso, W3c] {
            let settings = Settings { dialect, empty: vec!["#".into()], ..Settings::default() };
            for (source, parsed) in sources.iter().zip(parse(&sources, &settings)) {
                let problems = parsed.problems.errors.iter().chain(&parsed.problems.warnings);
                let alternatives = || parsed.rules.iter().flat_map(|rule| &rule.alternatives);
                let mut ranges = problems
                    .map(|problem| &problem.range)
                    .chain(alternatives().map(|a| &a.range))
                    .chain(alternatives().flat_map(|a| &a.symbols).map(|s| &s.range));
                assert!(ranges.all(|range| source.get(range.clone()).is_some()), "{source:?}");
            }
        }
    }
}

#[test]
fn spellings_read_back() {
    for text in random_texts(2_000) {
        let quoted = quote_symbol(&text);
        let source = format!("S -> {quoted} {quoted} | {quoted};");
        let expected = format!("S: '{text}' '{text}'|'{text}'");
        check(Bnf, &[(&source, &expected)]);
        check(Ebnf, &[(&source, &expected)]);
    }
    for name in ["E''", "if-stmt", "two words'", "eps", "1st", "r#type", "a.b", "_", "e"] {
        let spelled = spell_name(name);
        let source = format!("{spelled} -> {spelled}");
        check(Bnf, &[(&source, &format!("{name}: {spelled}"))]);
    }
}

#[test]
fn quotes_that_face_one_way_hold_an_escape_too() {
    check(Bnf, &[(r"S -> a ’\t’ ‘\‘", "S: 'a' '\t' '\\'")]);
}
