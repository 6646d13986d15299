//! Tokens from a lexer of the user's own.

use std::cell::Cell;
use std::ops::Range;

use ll1::ErrorKind;

use crate::backends::on_both;

/// Neither `Clone` nor `Debug`.
pub enum Tok<'a> {
    Word(&'a str),
    Number(Box<i64>),
    Sign(char),
    Get,
    Unmapped,
}

fn lex(input: &str) -> impl Iterator<Item = (Result<Tok<'_>, String>, Range<usize>)> {
    input.split(' ').filter(|word| !word.is_empty()).map(move |word| {
        let start = word.as_ptr().addr() - input.as_ptr().addr();
        let token = match word {
            "+" | "-" | "=" => Ok(Tok::Sign(word.as_bytes()[0].into())),
            "GET" => Ok(Tok::Get),
            "@" => Ok(Tok::Unmapped),
            "?" => Err(format!("no \"{word}\" here")),
            _ => Ok(word.parse().map_or(Tok::Word(word), |n| Tok::Number(Box::new(n)))),
        };
        (token, start..start + word.len())
    })
}

ll1::grammar! {
    extern Tok<'input>;
    token NAME: &'input str = Tok::Word(word) => word;
    token ZERO = Tok::Number(n) if *n == 0;
    token NUM: Box<i64> = Tok::Number(n) => n;
    token "+" = Tok::Sign('+' | '-');
    token "=" = Tok::Sign('=');
    token "let" = Tok::Word("let");
    token "GET" = Tok::Get;
    soft "let" "GET" as NAME;

    Line: (&'input str, i64)
        -> "let" name:NAME "=" n:Sum => (name, n)
         | &(NAME "=") name:NAME "=" n:Sum => (name, n)
         | name:NAME => (name, 0)
         | "GET" => ("", 0);
    Sum: i64 -> terms:(n:NUM => *n | ZERO => 1000)+ % "+" => terms.iter().sum();
    pub Words -> (NAME | NUM)*;
}

fn line(input: &str) -> Result<(&str, i64), ll1::Error> {
    parse(input, lex(input))
}

#[test]
fn values_move_out_of_tokens() {
    assert_eq!(line("let x = 1 + 2 - 0").unwrap(), ("x", 1003));
    assert_eq!(line("y = 4").unwrap(), ("y", 4));
    assert_eq!(line("y").unwrap(), ("y", 0));
}

#[test]
fn a_soft_keyword_gives_the_value_of_its_token_if_it_has_one() {
    assert_eq!(line("let let = 1").unwrap(), ("let", 1));
    let error = line("let GET = 1").unwrap_err();
    assert_eq!(error.to_string(), r#"1:5: "GET" does not match the pattern of NAME"#);
}

#[test]
fn the_expected_set_is_exact() {
    let error = line("x = 1 2").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 6..7));
    assert_eq!(Vec::from_iter(error.expected().map(|t| t.to_string())), ["\"+\"", "end of input"]);
    assert_eq!(line("x =  ").unwrap_err().span(), 5..5);
}

#[test]
fn the_errors_of_the_lexer_come_through() {
    let error = line("x = ? 1").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Lexical, 4..5));
    assert_eq!(error.to_string(), r#"1:5: no "?" here"#);
    assert_eq!(line("x @").unwrap_err().to_string(), r#"1:3: the grammar has no token for "@""#);
}

#[test]
fn tokens_are_pulled_only_as_needed() {
    let (input, pulled) = ("x = = 1 2 3 4 5 6 7 8 9", Cell::new(0));
    assert!(parse(input, lex(input).inspect(|_| pulled.set(pulled.get() + 1))).is_err());
    assert!(pulled.get() <= 4, "the error is at the third, and a guard looks one further");
    let endless = (0..).map(|count| {
        assert!(count < 1000, "the parser takes all the tokens before it looks at one");
        (Tok::Sign('='), 0..0)
    });
    assert!(parse("", endless).is_err());
}

#[test]
fn recovery_reports_all_and_keeps_the_text() {
    let input = " x = 1 + ? + 2 + 3 + 4 5 + 6 ";
    let recovered = recover(input, lex(input));
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(|error| error.span())), [9..10, 23..24]);
    assert_eq!(String::from_iter(recovered.tree.tokens().map(|token| token.text())), input);
}

#[test]
fn bad_characters_side_by_side_are_one_error() {
    let tokens = [(Ok(Tok::Word("a")), 0..1), (Err(()), 1..2), (Err(()), 2..3)];
    let errors = recover_words("a$$", tokens).errors;
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span())), vec![1..3; 1]);
}

#[test]
fn tokens_may_be_empty() {
    let tokens = || [(Tok::Word("x"), 0..0), (Tok::Sign('='), 0..0), (Tok::Number(7.into()), 0..0)];
    assert_eq!(parse("", tokens()).unwrap(), ("x", 7));
    assert!(recover("", tokens()).errors.is_empty());
}

#[test]
fn no_span_causes_a_panic_or_loses_text() {
    let (input, mut random) = ("aé€ 𝄞b", ll1_tests::Random(5));
    for _ in 0..2000 {
        let mut offset = || if random.below(9) == 0 { usize::MAX } else { random.below(15) };
        let spans: Vec<_> = (0..4).map(|_| offset()..offset()).collect();
        let words = || spans.iter().map(|span| (Tok::Word("w"), span.clone()));
        for tree in [parse_words(input, words()).unwrap(), recover(input, words()).tree] {
            assert_eq!(String::from_iter(tree.tokens().map(|token| token.text())), input);
        }
        assert!(parse(input, words()).unwrap_err().render(input).contains('^'));
    }
}

#[test]
fn a_message_of_the_lexer_reads_as_it_was_written() {
    let message = r#"bad escape \q in "\\""#;
    let error = parse("x", [(Err::<Tok, _>(message), 0..1)]).unwrap_err();
    assert_eq!(error.message(), message);
}

#[test]
fn the_token_type_may_name_a_lifetime_of_its_own() {
    ll1::grammar! {
        extern Tok<'source>;
        token NAME: &'source str = Tok::Word(word) => word;
        Names: Vec<&'source str> -> NAME*;
    }
    assert_eq!(parse("a b", lex("a b")).unwrap(), ["a", "b"]);
}

#[test]
fn tokens_may_be_strings() {
    ll1::grammar! {
        extern &str;
        token "go" = "go" | "walk";
        token PLACE = _;
        Command: &'input str -> "go" PLACE;
    }
    assert_eq!(parse("walk home", [("walk", 0..4), ("home", 5..9)]), Ok("home"));
}

on_both! { token_actions {
    extern Tok<'input>;
    context seen: &mut Vec<(&'input str, Range<usize>)>;
    token BYTE: u8 = Tok::Number(n) => u8::try_from(*n)?;
    token NAME: usize = Tok::Word(word) => { seen.push((word, span)); seen.len() };
    token SIGN: char = Tok::Sign(span) => span;
    Items: Vec<(usize, char, u8)> -> (NAME SIGN BYTE)*;
}
    #[test]
    fn see_the_span_and_the_context_and_may_fail() {
        let (input, mut seen) = ("a = 1 bc + 2", Vec::new());
        assert_eq!(parse(input, lex(input), &mut seen), Ok(vec![(1, '=', 1), (2, '+', 2)]));
        assert_eq!(seen, [("a", 0..1), ("bc", 6..8)]);
        let error = parse("a = 256 b", lex("a = 256 b"), &mut seen).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 4..7));
    }
}
