//! The places, expected sets, messages and excerpts of errors.

use ll1::{Error, ErrorKind};

use crate::grammar::names;

ll1::grammar! {
    skip r"[ \t\r\n]+|/\*([^*]|\*+[^*/])*\*+/";
    token NUM = r"[0-9]+";
    token STRING = r#""([^"\\\n]|\\["\\n])*""#;
    Value -> NUM | STRING | "null" | "[" Value* % "," "]" | "{" "}";
}

fn error(input: &str) -> Error {
    parse(input).unwrap_err()
}

/// The line of text, and the carets.
fn excerpt(input: &str) -> [String; 2] {
    let text = error(input).render(input);
    let mut lines = text.lines().skip(2).map(|line| line.split_once('|').unwrap().1);
    [(); 2].map(|()| lines.next().unwrap().chars().skip(1).collect())
}

#[test]
fn a_syntax_error_has_its_place_and_terminals() {
    let error = error("[1, [2, 3], 4 }");
    assert_eq!(error.to_string(), r#"1:15: expected "," or "]", found "}""#);
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 14..15));
    assert_eq!(names(error.found().into_iter()), "}");
}

#[test]
fn the_end_of_input_has_an_empty_span() {
    let error = error("[1,\n 2 ");
    assert_eq!(error.to_string(), r#"2:4: expected "," or "]", found end of input"#);
    assert_eq!(error.span(), 7..7);
}

#[test]
fn an_error_is_one_pointer_and_crosses_threads() {
    fn boxed(error: Error) -> Box<dyn std::error::Error + Send + Sync + 'static> {
        error.into()
    }
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<usize>());
    assert_eq!(boxed(error("1 2")).to_string(), "1:3: expected end of input, found NUM");
}

#[test]
fn columns_count_characters_but_no_byte_order_mark() {
    let place = |input| (error(input).line(), error(input).column());
    assert_eq!(place("\"é火\" 1"), (1, 6));
    assert_eq!(place("\u{feff}1 2"), (1, 3));
    assert_eq!(place("\u{feff}[\r\n1\r\n\t2"), (3, 2));
}

#[test]
fn lexical_errors_name_their_cause() {
    let cases = [
        ("1 €", r#"1:3: expected end of input, found character "€" (U+20AC)"#),
        ("1 \0", r#"1:3: expected end of input, found character "\0""#),
        ("1 @#", r#"1:3: expected end of input, found the text "@#""#),
        ("\"abc", "1:1: unterminated STRING: the input ends inside it"),
        ("[\"abc\r\n]", "1:2: unterminated STRING: the line ends inside it"),
        (r#""a\q""#, r#"1:1: invalid STRING: unexpected character "q" at 1:4"#),
        ("1 /* 2", "1:3: unterminated comment: the input ends inside it"),
    ];
    for (input, message) in cases {
        assert_eq!(
            (error(input).kind(), &*error(input).to_string()),
            (ErrorKind::Lexical, message)
        );
        assert_eq!(error(input).found(), None);
    }
    assert_eq!(names(error("[1 €").expected()), ", ]");
}

#[test]
fn the_expected_set_is_no_table_row() {
    ll1::grammar! {
        token ID = r"[a-z]+";
        S -> V ";" | "(" V ")";
        V -> ID ("." ID)*;
    }
    assert_eq!(names(parse("a )").unwrap_err().expected()), ". ;");
    assert_eq!(names(parse("(a.b ;").unwrap_err().expected()), ") .");
}

#[test]
fn the_expected_set_sees_through_a_deep_run_of_nullable_rules() {
    ll1::grammar! {
        #![max_depth(none)]
        Top -> S "x"? "!";
        S -> "if" S #[greedy] "else"? #[greedy] "fi"? | "go";
    }
    let input = "if ".repeat(50_000) + "go go";
    assert_eq!(names(parse(&input).unwrap_err().expected()), "! else fi x");
}

#[test]
fn an_operator_that_cannot_associate_is_not_expected() {
    ll1::grammar! {
        #[precedence(nonassoc "<"; left "+")]
        E -> E "<" E | E "+" E | "n";
    }
    assert_eq!(names(parse("n n").unwrap_err().expected()), "$ + <");
    assert_eq!(names(parse("n < n < n").unwrap_err().expected()), "$ +");
}

#[test]
fn labels_shorten_the_message_and_leave_the_set() {
    ll1::grammar! {
        #[label("a name")]
        token ID = r"[a-z]+";
        Let -> "let" ID Type "=" (Expr | "?");
        #[label("a type")]
        Type -> ":" ID | ();
        #[label("an expression")]
        Expr -> Atom ("+" Atom)*;
        #[label("an operand")]
        Atom -> ID | "(" Expr ")";
    }
    let message = |input| parse(input).unwrap_err().message().to_owned();
    assert_eq!(message("let ="), r#"expected a name, found "=""#);
    assert_eq!(message("let a b"), r#"expected "=" or a type, found name "b""#);
    assert_eq!(message("let a = )"), r#"expected an expression or "?", found ")""#);
    assert_eq!(message("let a = b + )"), r#"expected an operand, found ")""#);
    assert_eq!(message("let a = (b ="), r#"expected "+" or ")", found "=""#);
    assert_eq!(names(parse("let a = )").unwrap_err().expected()), "( ? ID");
}

#[test]
fn a_soft_keyword_is_listed_only_where_it_is_a_keyword() {
    ll1::grammar! {
        token ID = r"[a-z]+";
        soft "get" as ID;
        S -> "get" ID ";" | ID "=";
    }
    let error = parse("get ;").unwrap_err();
    assert_eq!(error.message(), r#"expected ID, found ";""#);
    assert_eq!(names(error.expected()), "ID get");
    assert_eq!(parse(";").unwrap_err().message(), r#"expected "get" or ID, found ";""#);
}

#[test]
fn a_guard_hides_no_terminal_and_moves_no_error() {
    ll1::grammar! {
        token ID = r"[a-z]+";
        S -> &(ID ":" ":") ID ":" ":" ID | &(ID "=") ID "=" ID | ID ";";
    }
    let failure = |input| parse(input).map_err(|e| (e.span().start, names(e.expected()))).err();
    assert_eq!(failure("a b"), Some((2, ": ; =".to_owned())));
    assert_eq!(failure("a : b"), Some((4, ":".to_owned())));
    assert_eq!(failure("a :"), Some((3, ":".to_owned())));
}

#[test]
fn an_excerpt_has_carets_under_the_span() {
    let input = "[\n".repeat(9) + "1 null]\n]";
    let expected = "10:3: expected \",\" or \"]\", found \"null\"\n   |\n10 | 1 null]\n   |   ^^^^";
    assert_eq!(error(&input).render(&input), expected);
}

#[test]
fn an_excerpt_lines_up_whatever_the_characters() {
    assert_eq!(excerpt("\t1\t22\r\n"), ["    1    22", "         ^^"]);
    assert_eq!(excerpt("\u{feff}1 2"), ["1 2", "  ^"]);
    assert_eq!(excerpt("\"火e\u{301}\" \"车\""), ["\"火e\u{301}\" \"车\"", "      ^^^^"]);
    assert_eq!(excerpt("\"\u{1b}\u{202e}\" 2"), [r#""\u{1b}\u{202e}" 2"#, "                 ^"]);
    assert_eq!(excerpt("\"✅⭐👩\u{200d}🔬\" 2")[1], "         ^");
    assert_eq!(excerpt("[1"), ["[1", "  ^"]);
    assert_eq!(excerpt("[1\n"), ["", "^"]);
    assert_eq!(excerpt("1 /* a\r\nb"), ["1 /* a", "  ^^^^"]);
}

#[test]
fn an_excerpt_of_a_long_line_is_short() {
    let side = "1,".repeat(100_000);
    let [text, carets] = excerpt(&format!("[{side}}}{side}"));
    assert!(text.starts_with('…') && text.ends_with('…') && text.chars().count() < 130);
    assert_eq!(text.chars().position(|c| c == '}'), carets.find('^'));
    let [text, carets] = excerpt(&format!("1 \"{}\" 2", "\u{301}".repeat(100_000)));
    assert!(text.chars().count() < 130 && carets.len() < 130);
}

#[test]
fn an_excerpt_of_another_text_does_not_panic() {
    let error = error("[1, 2, 3 44");
    for other in ["", "\n\n", "火火火火火", "aaaaaaaa火", "\u{feff}"] {
        assert!(error.render(other).contains('^'));
    }
}
