//! `contextual` and `#[skip(none)]` beside the other features.

use ll1::ErrorKind;

use crate::backends::on_both;

on_both! {
    overlap {
        token KEY = "[a-z]+";
        contextual token HEX = "[0-9a-f]+";
        contextual "at";

        Line: Vec<&'input str> -> KEY "=" HEX => vec![]
             | "let" KEY "at" KEY => vec![]
             | "!" all:("at" => "AT" | KEY)* => all;
    }

    #[test]
    fn a_contextual_token_wins_only_where_it_can_stand() {
        for text in ["k = ff", "ff = 1f", "let at at at"] {
            assert!(parse(text).is_ok(), "{text}");
        }
        assert_eq!(parse("! at atom a").unwrap(), ["AT", "atom", "a"]);
    }

    #[test]
    fn ordinary_keywords_stay_reserved() {
        assert!(parse("leta at b").is_err());
        assert!(parse("let let at b").is_err());
    }

    #[test]
    fn an_error_names_what_it_found_with_all_terminals() {
        let error = parse("12 = k").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 0..2));
        assert!(error.message().ends_with("found HEX"), "{error}");
        assert_eq!(parse("k = x").unwrap_err().message(), "expected HEX, found KEY");
    }
}

on_both! {
    guards {
        token NAME = "[a-z]+";
        contextual ">>";
        contextual token REST = "[^;]+";

        Lines: Vec<&'input str> -> Line* % ";";
        Line: &'input str
            -> &(NAME ">") NAME ">" => "greater"
             | &(NAME ":" REST) NAME ":" REST => "label"
             | NAME ">>" NAME => "shift";
    }

    #[test]
    fn a_guard_reads_under_all_alternatives_that_are_alive() {
        let text = "a >; a >> b; a: >> ?";
        assert_eq!(parse(text).unwrap(), ["greater", "shift", "label"]);
        assert!(recover(text).errors.is_empty());
        assert_eq!(parse("a: ;").unwrap_err().message(), r#"expected REST, found ";""#);
    }
}

on_both! {
    tight {
        #![rewrite]
        token NAME = "[a-z]+";
        token NUM = "[0-9]+";
        soft "set" as NAME;

        Pairs -> (Path "=" Int ";" | Path "=" Range ";")*;
        #[skip(none)]
        Path -> Path "." NAME | NAME | "set" "!";
        #[skip(none)]
        Int -> "-"? NUM;
        #[skip(none)]
        Range -> NUM ".." NUM;
    }

    #[test]
    fn gaps_stay_as_written_when_rules_are_rewritten() {
        assert!(parse(" a.b.set = 1 ; set! = -2; d = 3..4 ; ").is_ok());
        for bad in ["a .b = 1;", "a. b = 1;", "a. set = 1;", "a = - 1;", "a = 1 ..2;", "a = 1.. 2;"] {
            assert_eq!(recover(bad).errors.len(), 1, "{bad}");
            assert!(parse(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn the_error_is_the_space() {
        for (text, span) in [("a  .b = 1;", 1..3), ("a.  b = 1;", 2..4)] {
            let error = parse(text).unwrap_err();
            assert_eq!(error.span(), span);
            assert!(error.message().contains("no space"), "{error}");
        }
    }
}

mod shown {
    ll1::grammar! {
        token NAME = "[a-z]+";
        contextual "]]";
        S -> "<" List "]]";
        List -> NAME | "[" List "]";
    }

    mod plain {
        ll1::grammar! {
            token NAME = "[a-z]+";
            S -> "<" List "]]";
            List -> NAME | "[" List "]";
        }
    }

    #[test]
    fn tables_and_traces_show_the_grammar_as_written() {
        assert_eq!(GRAMMAR.to_string(), plain::GRAMMAR.to_string());
        for text in ["< [ a ] ]]", "< [ a a ] ]]", "< [ ["] {
            assert_eq!(trace(text).to_string(), plain::trace(text).to_string());
        }
        assert!(trace("<[[a]]]]").errors().is_empty());
    }

    #[test]
    fn an_analysis_reads_text_as_the_parser_does() {
        let analysis = ll1::analyze! {
            token NAME = "[a-z]+";
            contextual "]]";
            S -> "<" List "]]";
            List -> NAME | "[" List "]";
        };
        assert_eq!(analysis.grammar().to_string(), GRAMMAR.to_string());
        for sentence in analysis.grammar().sentences(1, 12).take(20) {
            assert!(parse(sentence.text()).is_ok(), "{sentence}");
        }
    }
}

mod panic_mode {
    ll1::grammar! {
        #![recovery(panic)]
        token KEY = "[a-z]+";
        contextual token VALUE = "[^;]+";
        File -> Line*;
        Line -> KEY "=" VALUE ";";
    }

    #[test]
    fn tokens_follow_their_place_again_after_an_error() {
        let recovered = recover("a = 1; ; b = x y?; c = =;");
        assert_eq!(recovered.errors.len(), 1, "{:#?}", recovered.errors);
        assert!(
            recovered
                .tree
                .to_string()
                .ends_with(r#"(Line "b" "=" "x y?" ";") (Line "c" "=" "=" ";"))"#)
        );
    }
}

on_both! {
    falling_back {
        contextual token FAR = "x+y";
        contextual token SCANNED = "<" => |text: &str| Some(text.find('>')? + 1);
        All: usize -> all:("x" | FAR | SCANNED)* => all.len();
    }

    #[test]
    fn a_contextual_pattern_falls_back_in_linear_time() {
        // Quadratic time would be 10¹⁰ steps.
        assert_eq!(parse(&"x".repeat(150_000)), Ok(150_000));
        assert_eq!(parse("xxy<a x>x"), Ok(3));
    }
}

on_both! {
    open_comment {
        contextual token REST = r"(?s).*?#\}";
        #[skip(none)]
        Comment -> "{#" REST;
    }

    #[test]
    fn a_token_that_starts_with_a_space_can_be_unterminated() {
        for text in ["{# b", "{# ", "{#b"] {
            for error in [parse(text).unwrap_err(), recover(text).errors.remove(0)] {
                assert!(error.message().starts_with("unterminated REST"), "{text}: {error}");
            }
        }
    }
}
