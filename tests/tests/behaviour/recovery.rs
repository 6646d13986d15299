//! `recover` and `trace`, on inputs with known answers.

use ll1::{ErrorKind, Recovered};

mod repair {
    ll1::grammar!("E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id");
}

mod panic {
    ll1::grammar! {
        #![recovery(panic)]
        "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id"
    }
}

mod blocks {
    ll1::grammar! {
        token ID = r"[a-z]+";
        P -> St*;
        St -> "{" St* "}" | ID ";";
    }
}

mod json {
    ll1::grammar! {
        token NUM = r"[0-9]+";
        token KEY = r"[a-z]+";
        Value -> NUM | "[" Value* % "," "]" | "{" (KEY ":" Value)* % "," "}";
    }
}

/// Each error's offset, and what was done about it.
fn remedies(recovered: &Recovered) -> Vec<String> {
    let remedy = |error: &ll1::Error| {
        let remedy =
            error.message().rsplit_once(" (").filter(|_| error.kind() == ErrorKind::Syntax);
        format!("{} {}", error.span().start, remedy.map_or("bad text", |(_, r)| &r[..r.len() - 1]))
    };
    recovered.errors.iter().map(remedy).collect()
}

fn actions(trace: &ll1::Trace) -> Vec<String> {
    let text = trace.to_string();
    text.lines().skip(1).map(|line| line.rsplit("  ").next().unwrap().to_owned()).collect()
}

#[test]
fn repair_makes_the_smallest_edit() {
    let cases = [
        ("[1 2, 3]", r#"3 missing ",""#),
        ("[1, 2,, 3]", r#"6 unexpected ",""#),
        ("{a: }", "4 missing Value"),
        ("{: 1}", "1 missing KEY"),
        ("{a 1}", r#"3 missing ":""#),
        ("{a: [1, 2}", r#"9 missing "]""#),
        ("{a: [1, 2}, b: 3}", r#"9 unexpected "}", missing "]""#),
        ("{a: 1, 2, 3], b: 4}", r#"7 missing "[" at 1:5"#),
        ("[[[[[[[1", r#"8 missing "]", "]", "]", "]" and 3 more"#),
        ("[1 : : : : : : , 2]", r#"3 unexpected ":", ":", ":", ":" and 2 more"#),
        ("", "0 missing Value"),
    ];
    for (input, remedy) in cases {
        assert_eq!(remedies(&json::recover(input)), [remedy], "{input}");
    }
}

#[test]
fn separate_faults_are_separate_errors() {
    let recovered = json::recover("[{a 1, b: 2}, [3 4, 5], {c: 6,}, 7]]");
    let starts: Vec<_> = recovered.errors.iter().map(|error| error.span().start).collect();
    assert_eq!(starts, [4, 17, 30, 35]);
}

#[test]
fn the_tree_holds_what_was_skipped_and_what_is_missing() {
    let recovered = blocks::recover("a; } b; c; { d; e");
    let root = recovered.tree.root();
    let skipped: Vec<_> = root.descendants().filter(|n| n.is_error()).map(|n| n.text()).collect();
    assert_eq!(skipped, ["}"]);
    let statements = root.descendants().filter(|node| node.name() == "St");
    assert_eq!(statements.map(|n| n.text()).take(3).collect::<Vec<_>>(), ["a;", "b;", "c;"]);

    let recovered = panic::recover("id * + id");
    let missing = recovered.tree.root().descendants().filter(|node| node.is_missing());
    assert_eq!(missing.map(|node| node.name()).collect::<Vec<_>>(), ["F"]);
}

#[test]
fn a_run_of_bad_characters_is_one_error() {
    ll1::grammar! {
        token ID = r"[a-z]+";
        S -> ID+;
    }
    let spans = |input| {
        recover(input).errors.iter().map(|e| (e.span().start, e.span().end)).collect::<Vec<_>>()
    };
    assert_eq!(spans("a € b"), [(2, 5)]);
    assert_eq!(spans("a €€# b ? ?"), [(2, 9), (12, 13), (14, 15)]);
}

#[test]
fn bad_characters_are_reported_among_other_errors() {
    let recovered = blocks::recover("} a § { b");
    let places: Vec<_> = recovered.errors.iter().map(|e| (e.span().start, e.kind())).collect();
    assert_eq!(places, [(0, ErrorKind::Syntax), (4, ErrorKind::Lexical), (10, ErrorKind::Syntax)]);
    assert_eq!(recovered.errors, blocks::recover("} a § { b").errors);

    let skipped = json::recover("[1 : : : : : § : : , 2]");
    assert_eq!(remedies(&skipped)[1..], ["13 bad text"]);
}

#[test]
fn errors_are_capped_and_the_rest_is_still_parsed() {
    let input = "a; b; c; ; ".repeat(500);
    let recovered = blocks::recover(&input);
    assert_eq!(recovered.errors.len(), Recovered::MAX_ERRORS);
    let statements = recovered.tree.root().descendants().filter(|node| node.name() == "St");
    assert_eq!(statements.count(), 1500);
}

#[test]
fn nesting_has_no_limit() {
    let input = "[".repeat(100_000) + &"]".repeat(100_000);
    assert_eq!(json::recover(&input).errors, []);
    assert_eq!(json::recover(&input[..100_000]).errors.len(), 1);
}

#[test]
fn every_entry_point_recovers() {
    ll1::grammar! {
        List -> "[" Pair* "]";
        pub Pair -> "(" "a" "," "b" ")";
    }
    assert_eq!(remedies(&recover_pair("(a b)")), [r#"3 missing ",""#]);
    assert_eq!(trace_pair("(a b)").errors(), recover_pair("(a b)").errors);
}

#[test]
fn panic_mode_skips_then_pops() {
    assert_eq!(remedies(&panic::recover(")id*+id")), [r#"0 unexpected ")""#, "4 missing F"]);
    assert_eq!(remedies(&panic::recover("+id*+id")), [r#"0 unexpected "+""#, "4 missing F"]);
    assert_eq!(remedies(&panic::recover("(id")), [r#"3 missing ")""#]);
    assert_eq!(remedies(&panic::recover("id) id")), [r#"2 unexpected ")" and "id""#]);
    assert!(panic::GRAMMAR.to_string().contains("synch"));
}

#[test]
fn panic_mode_misses_nothing_that_can_be_empty() {
    ll1::grammar! {
        #![recovery(panic)]
        List -> "[" ("a" "!"? | List)* "]";
    }
    assert_eq!(remedies(&recover("[[a")), [r#"3 missing "]""#; 2]);
}

#[test]
fn a_trace_shows_panic_mode() {
    let expected = [
        "error: skip )",
        "E -> T E'",
        "T -> F T'",
        r#"F -> "id""#,
        r#"match "id""#,
        r#"T' -> "*" F T'"#,
        r#"match "*""#,
        "error: pop F",
        "T' -> ε",
        r#"E' -> "+" T E'"#,
        r#"match "+""#,
        "T -> F T'",
        r#"F -> "id""#,
        r#"match "id""#,
        "T' -> ε",
        "E' -> ε",
        "end, with errors",
    ];
    assert_eq!(actions(&panic::trace(")id*+id")), expected);
}

#[test]
fn a_trace_shows_a_repair() {
    let trace = repair::trace("id id");
    assert!(actions(&trace).contains(&r#"error: insert "+""#.to_owned()));
    assert_eq!(trace.errors(), repair::recover("id id").errors);
}

#[test]
fn a_trace_has_the_textbook_derivation() {
    let trace = repair::trace("id*id+id");
    let steps = trace.derivation().map(|p| p.to_string().replace(['"', ' '], ""));
    assert_eq!(
        steps.collect::<Vec<_>>().join(" "),
        "E->TE' T->FT' F->id T'->*FT' F->id T'->ε E'->+TE' T->FT' F->id T'->ε E'->ε"
    );
    assert_eq!(actions(&trace).len(), 17);
    let text = trace.to_string();
    assert_eq!(text.lines().nth(4), Some(r#""id" T' E' $   id * id + id $  match "id""#));
}

#[test]
fn a_derivation_is_in_the_productions_as_written() {
    ll1::grammar! {
        #![rewrite]
        "E -> E + T | T; T -> a | b"
    }
    let steps: Vec<_> = trace("a + b").derivation().map(|p| p.to_string()).collect();
    assert_eq!(steps, [r#"E -> E "+" T"#, "E -> T", r#"T -> "a""#, r#"T -> "b""#]);
}

#[test]
fn a_trace_prints_in_linear_size() {
    let size = |n| repair::trace(&("(".repeat(n) + "id" + &")".repeat(n))).to_string().len();
    assert!(size(1000) < 11 * size(100));
}

#[test]
fn panic_mode_ends_where_a_guard_fails_in_a_repetition() {
    ll1::grammar! {
        #![recovery(panic)]
        S -> X* | "[" Pair "a" "]";
        X -> Pair "c";
        Pair -> &("a" "b") "a" "b" | ();
    }
    let recovered = recover("a c");
    assert!((1..=2).contains(&recovered.errors.len()), "{:?}", recovered.errors);
    assert_eq!(recovered.tree.tokens().filter(|token| token.is_skipped()).count(), 1);
}

#[test]
fn input_that_ends_inside_a_guard_is_completed() {
    ll1::grammar! {
        token N = r"[a-z]+";
        S -> "{" Stmt* "}";
        Stmt -> &(N ":" N) N ":" N ";" | N "=" N ";";
    }
    let recovered = recover("{ a :");
    let tree = r#"(S "{" (Stmt "a" ":" (MISSING N) (MISSING ";")) (MISSING "}"))"#;
    assert_eq!((recovered.tree.to_string(), recovered.errors.len()), (tree.to_owned(), 1));
}
