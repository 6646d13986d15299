//! Guards that hold rules. `recovery_properties` checks their errors against an Earley recogniser.

use std::cell::Cell;
use std::ops::Range;

use ll1::{ErrorKind, Recovered};
use ll1_tests::Random;

use crate::backends::on_both;

fn messages(recovered: &Recovered) -> Vec<String> {
    recovered.errors.iter().map(ToString::to_string).collect()
}

on_both! {
    arrow_functions {
        token ID = "[a-z]+";
        #[precedence(right "=" "=>"; left "+")]
        Expr: String
            -> a:Expr op:("+" | "=") b:Expr => format!("({op} {a} {b})")
             | name:ID => name.to_owned()
             | "(" Expr ")"
             | "[" all:Expr* % "," "]" => format!("(list {})", all.join(" "))
             | &("(" Param* % "," ")" "=>") "(" all:Param* % "," ")" "=>" body:Expr
                => format!("(fn [{}] {body})", all.join(" "));
        Param: String -> name:Pattern value:("=" Expr)?
            => value.map_or(name.clone(), |value| format!("{name}:{value}"));
        Pattern: String
            -> name:ID => name.to_owned()
             | "..." name:ID => format!("...{name}")
             | "[" all:Pattern* % "," "]" => format!("<{}>", all.join(" "));
    }

    #[test]
    fn a_late_token_decides() {
        assert_eq!(parse("([a, b] = c)").unwrap(), "(= (list a b) c)");
        assert_eq!(parse("([a, b] = c) => a + b").unwrap(), "(fn [<a b>:c] (+ a b))");
        assert_eq!(parse("(a = (b) => b) => (a)").unwrap(), "(fn [a:(fn [b] b)] a)");
    }

    #[test]
    fn the_error_is_at_the_furthest_token() {
        let error = |text| parse(text).unwrap_err().to_string();
        assert_eq!(error("(a, b, c d) => a"), r#"1:10: expected "=", ")" or ",", found ID"#);
        assert_eq!(error("(a, b) + c"), r#"1:8: expected "=>", found "+""#);
        assert_eq!(error("(a + b) => c"), r#"1:9: expected an operator or end of input, found "=>""#);
        assert!(parse("(a, b) =").unwrap_err().is_incomplete());
        assert!(!parse("(a, b) +").unwrap_err().is_incomplete());
    }

    #[test]
    fn recovery_takes_the_way_that_repairs_best() {
        for (damaged, meant) in [
            ("(a b, c) => a", "(a, b, c) => a"),
            ("(a, b => a + b + c", "(a, b) => a + b + c"),
            ("(a, b) a + b + c", "(a, b) => a + b + c"),
            ("[a, ...b, c) => a + c]", "[a, (...b, c) => a + c]"),
            ("(a = (b = (c d, e) => c) => b) => a", "(a = (b = (c, d, e) => c) => b) => a"),
        ] {
            let recovered = recover(damaged);
            assert_eq!(recovered.errors.len(), 1, "{:?}", messages(&recovered));
            let derivation = |text| Vec::from_iter(trace(text).derivation());
            assert_eq!(derivation(damaged), derivation(meant), "{:?}", messages(&recovered));
        }
    }

    #[test]
    fn sentences_obey_the_guard() {
        let sentences = Vec::from_iter(GRAMMAR.sentences(1, 40).take(200));
        assert!(sentences.iter().all(|sentence| parse(sentence.text()).is_ok()));
        assert!(sentences.iter().filter(|sentence| sentence.text().contains("=>")).count() > 20);
    }

    #[test]
    fn a_trace_shows_the_guard_and_not_its_moves() {
        let text = trace("() => a").to_string();
        assert!(text.contains(r#"-> &("(" Param* % "," ")" "=>") "(""#), "{text}");
        assert_eq!(text.matches(r#"match "=>""#).count(), 1);
    }

    #[test]
    fn deep_nesting_needs_no_native_stack() {
        let open = "(a = ".repeat(5000) + "a";
        let closed = open.clone() + &")".repeat(5000);
        assert_eq!(parse(&closed).unwrap_err().kind(), ErrorKind::TooDeep);
        assert!(recover(&closed).errors.is_empty());
        assert_eq!(recover(&open).errors[0].span().start, open.len());
    }
}

on_both! {
    generic_calls {
        #![rewrite]
        token ID = "[a-z]+";
        #[precedence(left "<" ">")]
        Expr: String
            -> a:Expr op:("<" | ">") b:Expr => format!("({a}{op}{b})")
             | name:ID => name.to_owned()
             | "(" Expr ")"
             | &(ID "<" Type ">" "(") f:ID "<" Type ">" "(" x:Expr ")" => format!("{f}[{x}]");
        Type -> ID ("<" Type ">")?;
    }

    #[test]
    fn agrees_with_backtracking() {
        assert_eq!(parse("a<b<c>>(d) > e").unwrap(), "(a[d]>e)");
        assert_eq!(parse("a<b>c").unwrap(), "((a<b)>c)");
        let random = &mut Random(1);
        let mut calls = 0;
        for _ in 0..4000 {
            let pieces = ["a<", "a<", "a>", "a>(", ">(", "(", "a)", "a)<", ")", "a>>("];
            let mut text = String::from_iter((0..random.below(6)).map(|_| *random.pick(&pieces)));
            text += *random.pick(&["a", "a)", "a))"]);
            let expected = comparisons(&text).filter(|(_, rest)| rest.is_empty());
            let expected = expected.map(|(value, _)| value);
            calls += usize::from(expected.as_ref().is_some_and(|value| value.contains('[')));
            assert_eq!(parse(&text).ok(), expected, "{text}");
            assert_eq!(recover(&text).errors.is_empty(), expected.is_some(), "{text}");
        }
        assert!(calls > 10, "{calls}");
    }
}

/// The language of `generic_calls` by naive backtracking, with `a` as the only name.
fn comparisons(text: &str) -> Option<(String, &str)> {
    fn after_type(text: &str) -> Option<&str> {
        let rest = text.strip_prefix('a')?;
        rest.strip_prefix('<').map_or(Some(rest), |inner| after_type(inner)?.strip_prefix('>'))
    }
    fn bracketed(text: &str) -> Option<(String, &str)> {
        let (value, rest) = comparisons(text.strip_prefix('(')?)?;
        Some((value, rest.strip_prefix(')')?))
    }
    fn operand(text: &str) -> Option<(String, &str)> {
        let call = text.strip_prefix("a<").and_then(after_type).filter(|it| it.starts_with(">("));
        match (call, text.strip_prefix('a')) {
            (Some(rest), _) => bracketed(&rest[1..]).map(|(x, rest)| (format!("a[{x}]"), rest)),
            (None, Some(rest)) => Some(("a".to_owned(), rest)),
            (None, None) => bracketed(text),
        }
    }
    let (mut value, mut rest) = operand(text)?;
    while rest.starts_with(['<', '>']) {
        let (right, after) = operand(&rest[1..])?;
        value = format!("({value}{}{right})", &rest[..1]);
        rest = after;
    }
    Some((value, rest))
}

on_both! {
    actions {
        context log: &mut Vec<&'input str>;
        token NAME = "[a-z]+";
        Line: () -> &(Name* "!") Name* "!" | Name* "?";
        Name: () -> name:NAME => log.push(name);
    }

    #[test]
    fn none_runs_in_a_guard() {
        for text in ["a b !", "a b ?"] {
            let mut log = Vec::new();
            parse(text, &mut log).unwrap();
            assert_eq!(log, ["a", "b"]);
        }
    }
}

thread_local! {
    static SCANS: Cell<usize> = const { Cell::new(0) };
}

/// A scanner of one byte, which counts its calls.
fn counted(_text: &str) -> Option<usize> {
    SCANS.set(SCANS.get() + 1);
    Some(1)
}

on_both! {
    linear {
        #![max_depth(none)]
        token X = "x" => counted;
        Start: () -> "nest" Nest | "list" List* "." | "tail" Tail;
        Nest -> &(Group "!") Group "!" | Group | "y";
        Group -> X Nest ")";
        List -> &(X+ "!") X "!"? | X;
        Tail -> &(Long) X Tail | X Tail "!" | "y" | "z";
        Long -> X Long | "y" X*;
    }

    #[test]
    fn ten_times_the_input_takes_ten_times_the_scans() {
        let texts: [fn(usize) -> String; 4] = [
            |n| format!("nest {}y{}", "x".repeat(n), ")".repeat(n)),
            |n| format!("nest {}y{}", "x".repeat(n), ")!".repeat(n)),
            |n| format!("list {}.", "x".repeat(n)),
            |n| format!("tail {}y", "x".repeat(n)),
        ];
        for text in texts {
            let scans = |n| {
                SCANS.set(0);
                parse(&text(n)).unwrap();
                SCANS.get()
            };
            let (few, many) = (scans(200), scans(2000));
            assert!(few >= 200 && many < 11 * few, "{}: {few}, then {many}", text(2));
        }
    }
}

on_both! {
    modes {
        token NAME = "[a-z]+";
        contextual token CHARS = r#"[^"$]+"#;
        contextual ">>";
        Stmt: &'static str -> &(Type NAME) Type NAME ";" => "declaration" | Expr ";" => "expression";
        Type -> NAME ("<" (Type | Text) ">")?;
        Expr -> (NAME | Text)+ % ("<" | ">>");
        #[skip(none)]
        Text -> "\"" (CHARS | Hole)* "\"";
        Hole -> "${" Stmt "}";
    }

    #[test]
    fn a_pattern_reads_tokens_as_its_rules_do() {
        assert_eq!(parse("a<b<c>> d;"), Ok("declaration"));
        assert_eq!(parse("a<b>> d;"), Ok("expression"));
        assert_eq!(parse(r#"a<" > ${ a<b> c; }"> d;"#), Ok("declaration"));
        assert_eq!(parse(r#"a<" > ${ a<b> c; }">> d;"#), Ok("expression"));
    }

    #[test]
    fn and_so_does_its_error() {
        let text = r#"a<b<c<" > ">>> ;"#;
        assert_eq!(parse(text).unwrap_err().to_string(), r#"1:16: expected NAME, found ";""#);
        assert_eq!(recover(text).errors.len(), 1);
    }
}

on_both! {
    indentation {
        indent NEWLINE INDENT DEDENT;
        token NAME = "[a-z]+";
        File: String -> all:Stmt* => all.concat();
        Stmt: String
            -> &(Block "until") body:Block "until" NEWLINE => format!("loop[{body}]")
             | body:Block => format!("[{body}]")
             | name:NAME NEWLINE => name.to_owned();
        Block: String -> "do" NEWLINE INDENT all:Stmt+ DEDENT => all.concat();
    }

    #[test]
    fn a_pattern_looks_across_blocks() {
        let text = "do\n do\n  do\n   a\n until\n do\n  do\n   b\nuntil\nc";
        assert_eq!(parse(text).unwrap(), "loop[loop[[a]][[b]]]c");
        assert!(recover(text).errors.is_empty());
    }

    #[test]
    fn blocks_that_close_together_are_told_apart() {
        for level in 0..30 {
            let lines = (0..30).map(|depth| format!("{}do\n", " ".repeat(depth)));
            let text = String::from_iter(lines) + &format!("{:30}a\n{:level$}until", "", "");
            let expected = "[".repeat(level) + "loop" + &"[".repeat(30 - level) + "a";
            assert_eq!(parse(&text).unwrap(), expected + &"]".repeat(30));
            assert!(recover(&text).errors.is_empty());
        }
    }
}

enum Tok {
    Number(u32),
    Mark(char),
}

fn lex(text: &str) -> impl Iterator<Item = (Tok, Range<usize>)> {
    let token = |c: char| c.to_digit(10).map_or(Tok::Mark(c), Tok::Number);
    text.char_indices().map(move |(at, c)| (token(c), at..at + 1))
}

on_both! {
    extern_tokens {
        extern Tok;
        token NUM: u32 = Tok::Number(n) => n;
        token "+" = Tok::Mark('+');
        token "*" = Tok::Mark('*');
        Line: u32
            -> &(NUM+ "+") all:NUM+ "+" => all.iter().sum()
             | a:NUM b:NUM "*" => a * b;
    }

    #[test]
    fn keep_their_values() {
        assert_eq!(parse("345+", lex("345+")), Ok(12));
        assert_eq!(parse("45*", lex("45*")), Ok(20));
        assert_eq!(parse("3456*", lex("3456*")).unwrap_err().span(), 4..5);
        assert_eq!(recover("3456*", lex("3456*")).errors.len(), 1);
    }
}

#[test]
fn a_view_tests_a_guard_that_the_children_do_not_show() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        soft "last" as NAME;
        List -> before:(&(Item+ "," "last") Item)* after:Item* "," NAME;
        Item -> "(" Item* ")";
    }
    let counts = |text| {
        let tree = parse(text).unwrap();
        let list: ast::List = tree.view();
        (list.before().count(), list.after().count())
    };
    assert_eq!(counts("() (()), last"), (2, 0));
    assert_eq!(counts("() (()), other"), (0, 2));
}
