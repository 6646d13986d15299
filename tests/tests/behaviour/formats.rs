//! Everyday formats whose tokens depend on their place, written as a user would write them.

use crate::backends::on_both;

on_both! {
    ini {
        skip r"[ \t]+";
        skip r"[;#][^\r\n]*";
        token EOL = r"\r?\n";
        token KEY = r"[A-Za-z0-9_.-]+";
        contextual token TITLE = r"[^\]\r\n]+";
        contextual token VALUE = r"[^\r\n]+";

        File: Vec<(&'input str, &'input str)> -> lines:(Line?)+ % EOL => lines.into_iter().flatten().collect();
        Line: (&'input str, &'input str)
            -> "[" title:TITLE "]" => ("[]", title)
             | key:KEY "=" value:VALUE? => (key, value.unwrap_or(""));
    }

    #[test]
    fn reads_files_as_people_save_them() {
        let unix = "; note\n[a b]\nurl = http://x/?a=[b]\n\nempty =\n\tn=1";
        let entries = [("[]", "a b"), ("url", "http://x/?a=[b]"), ("empty", ""), ("n", "1")];
        for text in [unix.to_owned(), format!("\u{feff}{}\r\n", unix.replace('\n', "\r\n"))] {
            assert_eq!(parse(&text).unwrap(), entries);
        }
    }

    #[test]
    fn each_bad_line_is_one_error() {
        let errors = recover("[a\nb = 1\nc d e\nf = 2\n= 3\n").errors;
        assert_eq!(Vec::from_iter(errors.iter().map(ll1::Error::line)), [1, 3, 5], "{errors:#?}");
    }
}

on_both! {
    semver {
        token NUMBER: u64 = "0|[1-9][0-9]*";
        contextual token LABEL = "0|[1-9][0-9]*|[0-9]*[A-Za-z-][0-9A-Za-z-]*";
        contextual token BUILD = "[0-9A-Za-z-]+";

        #[skip(none)]
        Version: ([u64; 3], Vec<&'input str>, Vec<&'input str>)
            -> a:NUMBER "." b:NUMBER "." c:NUMBER pre:("-" LABEL+ % ".")? build:("+" BUILD+ % ".")?
            => ([a, b, c], pre.unwrap_or_default(), build.unwrap_or_default());
    }

    #[test]
    fn splits_a_version() {
        assert_eq!(parse("1.20.3"), Ok(([1, 20, 3], vec![], vec![])));
        assert_eq!(parse("1.0.0-0a.7.--+007.x"), Ok(([1, 0, 0], vec!["0a", "7", "--"], vec!["007", "x"])));
        for bad in ["1.2", "01.2.3", "1.2.3-01", "1.2.3-", "1. 2.3", " 1.2.3", "1.2.3 ", "\u{feff}1.2.3"] {
            assert!(parse(bad).is_err(), "{bad:?}");
        }
        assert_eq!(parse("1.99999999999999999999.0").unwrap_err().kind(), ll1::ErrorKind::Action);
    }
}

on_both! {
    uri {
        skip none;
        fragment PLAIN = "[A-Za-z0-9._~!$&'()*+,;=-]|%[0-9A-Fa-f]{2}";
        fragment IN_PATH = "(?&PLAIN)|[:@]";
        contextual token SCHEME = "[A-Za-z][A-Za-z0-9+.-]*";
        contextual token USER = "((?&PLAIN)|:)*@";
        contextual token HOST = r"(?&PLAIN)+|\[[0-9A-Fa-f:.]+\]";
        contextual token PORT: u16 = "[0-9]+";
        contextual token SEGMENT = "(?&IN_PATH)+";
        contextual token QUERY = "((?&IN_PATH)|[/?])+";
        contextual "//";

        Uri -> SCHEME ":" ("//" USER? HOST? (":" PORT?)? | SEGMENT?) ("/" SEGMENT?)* ("?" QUERY?)? ("#" QUERY?)?;
    }

    fn parts(text: &str) -> String {
        let tree = parse(text).unwrap();
        Vec::from_iter(tree.tokens().map(|token| token.text())).join(" ")
    }

    #[test]
    fn splits_a_uri() {
        assert_eq!(parts("http://me:pw@host:80/a//b%20c?x=/?#top"), "http : // me:pw@ host : 80 / a / / b%20c ? x=/? # top");
        assert_eq!(parts("ldap://[::1]/c=GB"), "ldap : // [::1] / c=GB");
        assert_eq!(parts("mailto:a@b.c"), "mailto : a@b.c");
        assert_eq!(parts("file:///etc"), "file : // / etc");
        assert_eq!(parse("http://host:x").unwrap_err().column(), 13);
    }
}

on_both! {
    http_head {
        token WORD = "[!#$%&'*+.^_`|~0-9A-Za-z-]+";
        contextual token TARGET = "[!-~]+";
        contextual token VERSION = r"HTTP/[0-9]\.[0-9]";
        contextual token BLANKS = r"[ \t]+";
        contextual token VALUE = r"[^ \t\r\n][^\r\n]*";

        #[skip(none)]
        Head: (&'input str, &'input str, Vec<(&'input str, &'input str)>)
            -> method:WORD " " target:TARGET " " VERSION "\r\n" fields:Field* "\r\n" => (method, target, fields);
        #[skip(none)]
        Field: (&'input str, &'input str) -> name:WORD ":" BLANKS? value:VALUE? "\r\n" => (name, value.unwrap_or(""));
    }

    #[test]
    fn reads_a_request() {
        let text = "GET /a?b=c HTTP/1.1\r\nHost: x:80\r\nEmpty:\r\nAccept:  a, b\r\n\r\n";
        assert_eq!(parse(text), Ok(("GET", "/a?b=c", vec![("Host", "x:80"), ("Empty", ""), ("Accept", "a, b")])));
        for (good, bad) in [("GET ", "GET  "), ("Host:", "Host :"), ("\nHost", "\n Host"), ("1\r\n", "1\n")] {
            assert!(parse(&text.replace(good, bad)).is_err(), "{bad:?}");
        }
    }
}

on_both! {
    generics {
        token NAME = "[A-Za-z]+";
        contextual ">>";

        #[precedence(left ">"; left ">>"; postfix "as")]
        Expr: String
            -> a:Expr op:(">" | ">>") b:Expr => format!("({a} {op} {b})")
             | e:Expr "as" t:Type => format!("({e}: {t})")
             | n:NAME => n.into();
        Type: String -> n:NAME inner:("<" Type ">")? => inner.map_or(n.into(), |inner| format!("{n}[{inner}]"));
    }

    #[test]
    fn a_shift_exists_only_between_operands() {
        assert_eq!(parse("x as V<V<T>> >> c").unwrap(), "((x: V[V[T]]) >> c)");
        assert_eq!(parse("x as V<V<T>>>>c>d").unwrap(), "(((x: V[V[T]]) >> c) > d)");
        assert_eq!(parse("x as T >> c").unwrap(), "((x: T) >> c)");
        let error = parse("a > >> b").unwrap_err();
        assert_eq!((error.span(), error.found().unwrap().to_string()), (4..6, r#"">>""#.to_owned()));
    }
}

on_both! {
    regex_literal {
        skip " +";
        skip r"(?s)/\*.*?\*/";
        token NAME = "[a-z]+";
        contextual token REGEX = r"/[^/\n]+/";

        Quotient: Vec<&'input str> -> (NAME | REGEX)+ % "/";
    }

    #[test]
    fn a_slash_is_read_by_its_place() {
        assert_eq!(parse("a / b / c").unwrap(), ["a", "b", "c"]);
        assert_eq!(parse("/ b / / /x/").unwrap(), ["/ b /", "/x/"]);
        assert_eq!(parse("/* one */ a /* two */ / b").unwrap(), ["a", "b"]);
        let error = parse("a / /b").unwrap_err();
        assert!(error.message().starts_with("unterminated REGEX") && error.is_incomplete(), "{error}");
    }
}

on_both! {
    interpolation {
        skip r"\s+";
        skip "//.*";
        token NAME = "[a-z]+";
        contextual token CHARS = r#"[^"$\\]+|\\.|\$"#;

        Expr: String -> terms:(n:NAME => n.to_uppercase() | Str)+ % "+" => terms.concat();
        #[skip(none)]
        Str: String -> "\"" parts:(c:CHARS => c.to_owned() | Hole)* "\"" => parts.concat();
        Hole: String -> "${" Expr "}";
    }

    #[test]
    fn text_keeps_its_spaces_and_holes_skip_theirs() {
        assert_eq!(parse(r#""a ${ x + "b ${y}" } c" + z"#).unwrap(), "a Xb Y cZ");
        assert_eq!(parse(r#" "//x $ ${ a // note
            } " "#).unwrap(), "//x $ A ");
        assert!(parse(r#""a ${ x "#).unwrap_err().is_incomplete());
    }

    #[test]
    fn recovery_reads_the_text_again_after_its_edit() {
        let errors = recover(r#""a ${ x y } b ${ + } c ${ z }" + "${ p q }""#).errors;
        assert_eq!(Vec::from_iter(errors.iter().map(ll1::Error::column)), [9, 18, 40], "{errors:#?}");
    }
}

on_both! {
    template {
        token NAME = "[a-z]+";
        contextual token TEXT = r"([^{]|\{[^{])+";
        contextual "{{" "}}";

        #[skip(none)]
        Page -> (TEXT | Hole)*;
        Hole -> "{{" Value "}}";
        Value -> NAME | "{" NAME ":" Value "}";
    }

    #[test]
    fn two_braces_close_a_hole_only_where_it_can_end() {
        for text in ["{{ {a: {b: c}} }}", "{{ {a: {b: c}}}}", " }} {{a}} { b ", ""] {
            let tree = parse(text).unwrap();
            assert_eq!(tree.to_string(), recover(text).tree.to_string());
        }
        assert_eq!(parse(" a {{ b }} ").unwrap().to_string(), r#"(Page " a " (Hole "{{" (Value "b") "}}") " ")"#);
    }

    #[test]
    fn no_repair_wins_by_letting_text_swallow_the_rest() {
        let recovered = recover("{{ a b }} one {{ {a: b c d} }} two {{ }}");
        let columns = Vec::from_iter(recovered.errors.iter().map(ll1::Error::column));
        assert_eq!(columns, [6, 24, 39], "{:#?}", recovered.errors);
        let is_text = |token: &ll1::Token| token.terminal().is_some_and(|it| it.to_string() == "TEXT");
        let texts = recovered.tree.tokens().filter(is_text).map(|token| token.text());
        assert_eq!(Vec::from_iter(texts), [" one ", " two "]);
    }

    #[test]
    fn a_lost_closer_is_one_error() {
        assert_eq!(recover("{{ a, and 2 more lines!\nof text? {{ b }}.").errors.len(), 1);
    }

    #[test]
    fn recovery_goes_on_past_the_last_error_that_it_reports() {
        let text = "{{ a b }} x ".repeat(3000);
        let recovered = recover(&text);
        assert_eq!(recovered.errors.len(), ll1::Recovered::MAX_ERRORS);
        assert_eq!(recovered.tree.tokens().filter(|token| token.text() == " x ").count(), 3000);
    }
}
