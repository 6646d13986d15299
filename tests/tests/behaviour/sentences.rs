//! Random sentences: every one parses, and between them they use the whole grammar.

use std::collections::HashSet;

/// Each grammar's sentences parse, keep to the bound, come near it, and use every terminal.
macro_rules! all_parse {
    ($($name:ident { $($grammar:tt)* })*) => {$(
        #[test]
        fn $name() {
            ll1::grammar!($($grammar)*);
            check(&GRAMMAR, &|text| parse(text).map(drop));
        }
    )*};
}

fn check(grammar: &ll1::Grammar, parse: &dyn Fn(&str) -> Result<(), ll1::Error>) {
    let sentences: Vec<_> = grammar.sentences(1, 30).take(200).collect();
    assert_eq!(sentences.len(), 200);
    for sentence in &sentences {
        assert!(sentence.terminals().len() <= 30);
        parse(sentence.text()).unwrap_or_else(|error| panic!("{sentence:?}: {error}"));
    }
    assert!(sentences.iter().any(|sentence| sentence.terminals().len() > 15));
    let used: HashSet<_> = sentences.iter().flat_map(ll1::Sentence::terminals).collect();
    assert_eq!(used.len(), grammar.terminals().len() - 1);
}

fn comment(text: &str) -> Option<usize> {
    Some(text.get(2..)?.find("*)")? + 4)
}

all_parse! {
    json {
        token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        Value -> STRING | NUMBER | "null" | "[" Value* % "," "]" | "{" (STRING ":" Value)* % "," "}";
    }
    names_are_never_keywords {
        token NAME = r"[ab]{1,2}";
        S -> (NAME "=" | "a" ";" | "b" ";" | "aa" ";" | "AB"i ";")*;
    }
    nothing_is_skipped {
        skip none;
        token NAME = r"\p{Greek}+";
        token NUM = r"[0-9]+(\.[0-9]+)?";
        S -> (NAME | NUM | "." | "..." ";" | "<" | "<<" "!")*;
    }
    no_space_is_trivia {
        skip r"#[^\n]*";
        skip r"\n";
        token WORD = r"[a-z ]+";
        S -> (WORD WORD)+;
    }
    a_token_runs_to_the_end_of_its_line {
        token TITLE = r"=[^\n]*";
        S -> (TITLE "x")+;
    }
    a_token_spans_others {
        token TEXT = r"'[^']*'";
        S -> ("'" "x" | "y" | "(" TEXT ")")*;
    }
    operators_that_do_not_associate {
        #[precedence(nonassoc "<" "=="; left "+"; prefix "-"; right "^"; postfix "!")]
        E -> E "<" E | E "==" E | E "+" E | "-" E | E "^" E | E "!" | "(" E ")" | "n";
    }
    rewritten {
        #![rewrite]
        S -> S "," A | A;
        A -> "a" "b" | "a" "c" | "a" "(" S ")";
    }
    soft_keywords {
        token NAME = r"[gs]";
        soft "g" as NAME;
        S -> ("g" NAME "!" | NAME "?")*;
    }
    guards_and_greedy_choices {
        S -> Statement*;
        Statement -> &("x" "=") "x" "=" "1" | "x" ("=" "2" | ";") "." | "if" Statement #[greedy] ("else" Statement)? | "2";
    }
    scanners_that_close_as_they_open {
        token NOTE = r"\(\*" => comment;
        S -> (NOTE "x")+;
    }
}

#[test]
fn a_seed_repeats() {
    ll1::grammar!(token N = r"[0-9]+"; S -> N | "(" S* ")");
    let texts = |seed| GRAMMAR.sentences(seed, 20).take(20).collect::<Vec<_>>();
    assert_eq!(texts(1), texts(1));
    assert_ne!(texts(1), texts(2));
}

#[test]
fn the_text_lexes_as_the_terminals() {
    ll1::grammar!(token N = r"[0-9]+"; S -> N | "(" S* ")");
    for sentence in GRAMMAR.sentences(3, 20).take(50) {
        let words = sentence.text().split(' ');
        let literals: Vec<_> = words.map(|w| w.parse::<u32>().is_err().then_some(w)).collect();
        assert_eq!(literals, sentence.terminals().iter().map(|t| t.literal()).collect::<Vec<_>>());
    }
}

#[test]
fn it_ends_if_there_is_no_sentence_to_give() {
    let three = ll1::analyze!("S -> a b c").grammar();
    assert_eq!(three.sentences(0, 2).next(), None);
    assert_eq!(three.sentences(0, 3).next().unwrap().text(), "a b c");
    assert_eq!(three.sentences(0, usize::MAX).next().unwrap().text(), "a b c");
    let merging = ll1::analyze!(skip none; token W = r"[a-z]+"; S -> W W).grammar();
    assert_eq!(merging.sentences(0, 9).next(), None);
}

#[test]
fn another_entry_has_its_own() {
    ll1::grammar!(S -> "s" A B; pub A -> "a"+; B -> "b");
    let of = |name| GRAMMAR.sentences(0, 5).of(GRAMMAR.rule(name).unwrap());
    assert!(of("A").unwrap().take(20).all(|sentence| parse_a(sentence.text()).is_ok()));
    assert!(of("B").is_none());
}

#[test]
fn extern_tokens_are_written_by_name() {
    let analysis = ll1::analyze!(extern T; token "+" = T::Plus; token N = T::N; S -> N "+" N);
    assert_eq!(analysis.grammar().sentences(0, 9).next().unwrap().text(), "N + N");
}
