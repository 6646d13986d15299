//! Tokens from a lexer of the user's own.

use std::cell::Cell;
use std::ops::Range;

use ll1::ErrorKind;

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
    assert!(parse("", std::iter::repeat_with(|| (Tok::Sign('='), 0..0))).is_err());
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
