//! Literals, patterns, trivia and scanners.

use std::cell::Cell;

use ll1::{Error, ErrorKind, Tree};

fn texts<'a>(tree: &'a Tree<'a>) -> Vec<&'a str> {
    tree.tokens().filter(|token| !token.is_trivia()).map(|token| token.text()).collect()
}

fn spans(errors: &[Error]) -> Vec<(usize, usize)> {
    errors.iter().map(|error| (error.span().start, error.span().end)).collect()
}

mod source {
    ll1::grammar! {
        token ID = r"[a-z]+";
        token N = r"[0-9]+";
        token FLOAT = r"[0-9]+\.[0-9]+";
        token STRING = r#""([^"\\\n]|\\["\\n])*""#;
        skip r"\s+";
        skip r"//.*";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        S -> (ID | N | FLOAT | STRING | ".." | "/" | "*")*;
    }
}

#[test]
fn a_range_is_not_a_float() {
    assert_eq!(texts(&source::parse("1..2 1.5..2").unwrap()), ["1", "..", "2", "1.5", "..", "2"]);
}

#[test]
fn a_run_of_stray_characters_is_one_error() {
    for (input, span) in [("a € b", 2..5), ("a €§$ b", 2..8), ("a$", 1..2)] {
        let error = source::parse(input).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, span.clone()));
        assert_eq!(spans(&source::recover(input).errors), [(span.start, span.end)]);
    }
}

#[test]
fn a_faulty_string_is_one_error() {
    for (input, span, words) in [
        ("a \"b c", (2, 6), "unterminated STRING"),
        ("a \"b c\nd", (2, 6), "unterminated STRING"),
        (r#"a "b \q c" "d""#, (2, 10), "invalid STRING"),
    ] {
        let errors = source::recover(input).errors;
        assert_eq!(spans(&errors), [span]);
        assert!(errors[0].to_string().contains(words), "{}", errors[0]);
        assert_eq!(source::parse(input).unwrap_err().to_string(), errors[0].to_string());
    }
}

#[test]
fn only_a_leading_byte_order_mark_is_trivia() {
    let tree = source::parse("\u{feff}a").unwrap();
    assert_eq!(Vec::from_iter(tree.tokens().map(|token| token.text())), ["\u{feff}", "a"]);
    assert!(source::parse("\u{feff}").is_ok());
    assert_eq!(source::parse("\u{feff}\u{feff}a").unwrap_err().span(), 3..6);
    assert_eq!(source::parse("a\u{feff}").unwrap_err().span(), 1..4);
}

#[test]
fn a_million_comments_and_a_huge_string_are_one_token() {
    let input = format!("{}\"{}\"", "/**/".repeat(1_000_000), "x".repeat(10_000_000));
    assert_eq!(texts(&source::parse(&input).unwrap()), [&input[4_000_000..]]);
}

/// Reading to the end for each would take some 10¹⁰ steps.
#[test]
fn unclosed_comments_take_linear_time() {
    let input = "/* ".repeat(60_000);
    assert_eq!(texts(&source::parse(&input).unwrap()).len(), 120_000);
    assert!(source::recover(&input).errors.is_empty());
}

#[test]
fn guards_look_over_unclosed_comments_in_linear_time() {
    ll1::grammar! {
        skip r" +|/\*([^*]|\*+[^*/])*\*+/";
        S: usize -> pairs:(&("/" "*" "/") "/" "*" => 1 | "/" "*" => 0)* => pairs.iter().sum();
    }
    assert_eq!(parse(&"/* ".repeat(40_000)).unwrap(), 39_999);
}

#[test]
fn a_guard_sees_no_token_in_bad_text() {
    ll1::grammar! {
        token STRING = r"'[a-z]*'";
        S: u8 -> &(STRING "=") STRING "=" => 1 | STRING => 2;
    }
    assert_eq!((parse("'a' =").unwrap(), parse("'a'").unwrap()), (1, 2));
    assert_eq!(parse("'a =").unwrap_err().span(), 0..2);
    assert_eq!(parse("'a' ?").unwrap_err().span(), 4..5);
}

#[test]
fn a_keyword_does_not_split_a_name() {
    ll1::grammar! {
        token ID = r"[a-z]+";
        S: &'input str -> "get" ID;
    }
    assert_eq!(parse("get getter").unwrap(), "getter");
    assert_eq!(parse("get get").unwrap_err().span(), 4..7);
    assert_eq!(parse("getter").unwrap_err().span(), 0..6);
}

#[test]
fn a_soft_keyword_is_a_name_elsewhere() {
    ll1::grammar! {
        token ID = r"[a-z]+";
        soft "get" "<>" as ID;
        S: &'input str -> "get" ID | "<>" ID;
    }
    assert_eq!(
        ["get get", "get <>", "<> x"].map(|input| parse(input).unwrap()),
        ["get", "<>", "x"]
    );
}

#[test]
fn literals_ignore_case_in_their_own_script() {
    ll1::grammar! {
        S: Vec<&'input str> -> ("kiss"i | "straße"i | "ΣΟΦΟΣ"i)*;
    }
    assert_eq!(parse("KiSs STRAẞE σοφος").unwrap(), ["KiSs", "STRAẞE", "σοφος"]);
    assert!(parse("\u{212a}iss").is_err(), "the Kelvin sign is no K");
    let error = parse("STRASSE").unwrap_err();
    assert!(error.message().starts_with(r#"expected "kiss", "straße", "ΣΟΦΟΣ" or end"#), "{error}");
}

#[test]
fn the_default_trivia_is_ascii_whitespace() {
    ll1::grammar! { S -> "a"*; }
    for c in ('\0'..='\u{3000}').filter(|&c| c != 'a') {
        assert_eq!(parse(&format!("a{c}a")).is_ok(), c.is_ascii_whitespace(), "{c:?}");
    }
}

#[test]
fn whitespace_can_be_tokens() {
    ll1::grammar! {
        skip none;
        token FIELD = r"[^,\n]+";
        File: Vec<Vec<&'input str>> -> (FIELD+ % "," "\n")*;
    }
    assert_eq!(parse("a, b\n \n").unwrap(), [vec!["a", " b"], vec![" "]]);
}

#[test]
fn a_pattern_may_match_every_character() {
    ll1::grammar! {
        skip none;
        token ALL = r"(?s).+";
        S: &'input str -> ALL;
    }
    let all: String = ('\0'..='\u{900}').chain(['\u{10ffff}']).collect();
    assert_eq!(parse(&all).unwrap(), all);
}

fn nested_comment(text: &str) -> Option<usize> {
    SCANS.set(SCANS.get() + 1);
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

thread_local!(static SCANS: Cell<usize> = const { Cell::new(0) });

mod scanned {
    ll1::grammar! {
        skip r"\s+";
        skip r"\(\*" => super::nested_comment;
        token SIZED = r"#[0-9]" => |text| text[1..2].parse().ok().map(|n| if n == 9 { usize::MAX } else { n });
        token NOTE = r"<\(" => |text| Some(super::nested_comment(&text[1..])? + 1);
        S: Vec<&'input str> -> (SIZED | NOTE | "(" | "(*)" | "#1x")*;
    }
}

#[test]
fn a_scanner_finishes_a_match_that_won() {
    let tokens = scanned::parse("( (* a (* b *) *) (*) #4é #1x #3y").unwrap();
    assert_eq!(tokens, ["(", "(*)", "#4é", "#1x", "#3y"]);
    let tree = scanned::recover("((* (* *) *)(").tree;
    assert_eq!(Vec::from_iter(tree.tokens().map(|token| token.text())), ["(", "(* (* *) *)", "("]);
}

#[test]
fn a_scanner_that_fails_or_lies_gives_an_error() {
    for input in ["( #0", "( #8", "( #3é", "( #9"] {
        let error = scanned::parse(input).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, 2..4), "{input}");
        assert_eq!(scanned::recover(input).errors[0].to_string(), error.to_string());
    }
}

#[test]
fn a_comment_that_is_never_closed_is_one_error() {
    let input = "( (* a (* b *) c\n d";
    let error = scanned::parse(input).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, 2..input.len()));
    assert_eq!(scanned::recover(input).errors, [error]);
}

#[test]
fn recovery_stops_calling_a_scanner_that_keeps_failing() {
    let input = "<( ( ( ( ( ".repeat(2000);
    let recovered = scanned::recover(&input);
    assert!(SCANS.get() < 100, "{} scans", SCANS.get());
    assert_eq!(recovered.errors.last().unwrap().span().end, input.len());
}

#[test]
fn a_soft_keyword_is_the_literal_of_the_rules_with_or_without_its_i() {
    ll1::grammar! {
        token ID = r"[a-zA-Z]+";
        soft "first" "last"i as ID;
        S: &'input str -> "first"i ID | "last" ID;
    }
    let cases = [("first FIRST", "FIRST"), ("FIRST first", "first"), ("last last", "last")];
    for (input, name) in cases {
        assert_eq!(parse(input), Ok(name));
    }
}

#[test]
fn a_string_that_is_faulty_from_its_first_character_is_one_error() {
    ll1::grammar! {
        token STRING = r"'([^'\\]|\\n)*'";
        S -> (STRING | "'''")*;
    }
    assert_eq!(spans(&recover(r"'\q' 'a'").errors), [(0, 4)]);
}
