//! Fragments, lazy repetitions, and long tokens that fail.

use ll1::ErrorKind;

use crate::backends::on_both;

on_both! {
    fragments {
        fragment DIGIT = "[0-9]";
        fragment SIGN = r"\+|-";
        fragment DIGITS = "(?x) (?&DIGIT)+ # one or more";
        fragment UNIT = "k b|(?i)m";
        token SIZE = "(?x) (?&SIGN)? (?&DIGITS) (?&UNIT) !";
        token HEX = "(?i)0x((?&DIGIT)|(?&LETTER))+";
        fragment LETTER = "[a-f]";

        All: Vec<&'input str> -> (SIZE | HEX)*;
    }

    #[test]
    fn a_fragment_is_a_group_of_its_own() {
        assert_eq!(parse("+12k b! 3M! 0XaF9").unwrap(), ["+12k b!", "3M!", "0XaF9"]);
        assert!(parse("+").is_err() && parse("1kb!").is_err());
    }
}

on_both! {
    lazy {
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        token NAME = "[a-z]+";
        token LONG = r#"(?s)""".*?""""#;
        token STRING = r#""[^"\n]*""#;

        All: Vec<&'input str> -> (NAME | LONG | STRING | "/")*;
        _Product -> NAME "*" NAME;
    }

    #[test]
    fn a_lazy_pattern_ends_at_its_first_match() {
        assert_eq!(parse("a /* x */ b /* y\n**/ c /**/").unwrap(), ["a", "b", "c"]);
        assert_eq!(parse(r#""""a"b""" "" """""""#).unwrap(), [r#""""a"b""""#, r#""""#, r#""""""""#]);
    }

    #[test]
    fn an_open_comment_is_not_a_slash() {
        let error = parse("a /* b c").unwrap_err();
        assert_eq!(error.to_string(), "1:4: unterminated comment at 1:3: the input ends inside it");
        assert!(error.is_incomplete());
        assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 3..4));
        assert_eq!(error.found().unwrap().literal(), Some("*"));
    }
}

on_both! {
    long_and_short {
        token STRING = r#""([^"\\\n]|\\n)*""#;
        token LONG = r#""""([^"\\]|\\n)*""""#;
        Value -> STRING | LONG;
    }

    #[test]
    fn the_error_is_about_the_long_token() {
        let text = "\"\"\"\none\ntwo \\q\n\"\"\"";
        for error in [parse(text).unwrap_err(), recover(text).errors.remove(0)] {
            assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Lexical, 3, 6));
            assert!(error.message().starts_with("invalid LONG"), "{error}");
        }
    }
}

on_both! {
    tag_over_lines {
        token TAG = r"<[a-z\n]+>";
        Value -> TAG | "x" "<";
    }

    #[test]
    fn a_piece_that_is_a_token_keeps_its_span() {
        let error = parse("<a\nb!").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 0..1));
        assert_eq!(error.message(), r#"invalid TAG: unexpected character "!" at 2:2"#);
    }
}

mod cycles {
    ll1::grammar! {
        token MANY = "(x{3})*y|(x{5})*z|(x{7})*w|(x{11})*v";
        Count: usize -> all:("x" | MANY)* => all.len();
    }

    #[test]
    fn a_thousand_states_can_fail_in_one_place() {
        assert_eq!(parse(&"x".repeat(2000)), Ok(2000));
        assert_eq!(parse(&format!("{}v", "x".repeat(2000))), Ok(2000 % 11 + 1));
    }
}

on_both! { lazy_branch {
    skip r"\s+|//[^\n]*|(?s:/\*.*?\*/)";
    token NAME = "[a-z]+";
    token STRING = r#""[^"\n]*"|(?s)""".*?""""#;
    All: Vec<&'input str> -> (NAME | STRING)*;
}
    #[test]
    fn cuts_no_other_branch_short() {
        assert_eq!(parse("a // no code\nb /* c */ d /* e */").unwrap(), ["a", "b", "d"]);
        assert_eq!(parse(r#""""a"b""" "" """c""""#).unwrap(), [r#""""a"b""""#, r#""""#, r#""""c""""#]);
    }
}
