//! What holds of recovery on any text, checked against an Earley recogniser.

use std::collections::BTreeSet;

use ll1::{Error, ErrorKind, Recovered};
use ll1_tests::Random;
use ll1_tests::earley::{Cfg, Verdict};

struct Subject {
    fail: fn(&str) -> Option<Error>,
    recover: fn(&str) -> Recovered<'_>,
}

/// A test for each way of recovery, given the language in the reference's notation.
macro_rules! check {
    ($name:ident, $reference:literal, $($grammar:tt)*) => {
        mod $name {
            #[test]
            fn repair() {
                ll1::grammar! { $($grammar)* }
                super::check($reference, &super::Subject { fail: |s| parse(s).err(), recover });
            }

            #[test]
            fn panic() {
                ll1::grammar! { #![recovery(panic)] $($grammar)* }
                super::check($reference, &super::Subject { fail: |s| parse(s).err(), recover });
            }
        }
    };
}

check! { lists,
    "V -> n | [ L ] | { M } ; L -> | V | V , L ; M -> | N ; N -> n : V | N , n : V",
    V -> "n" | "[" V* %% "," "]" | "{" ("n" ":" V)* % "," "}";
}

check! { nullable_cycle,
    "S -> A ! ; A -> a B | ; B -> b C | ; C -> c A |",
    "S -> A !; A -> a B | ε; B -> b C | ε; C -> c A | ε"
}

check! { dangling_else,
    "S -> if S | if S else S | { L } | x ; L -> | L S",
    S -> "if" S #[greedy] ("else" S)? | "{" S* "}" | "x";
}

check! { precedence,
    "C -> E | E < E ; E -> E + E | E ^ E | - E | E ! | ( C ) | n",
    #[precedence(nonassoc "<"; left "+"; prefix "-"; right "^"; postfix "!")]
    E -> E "<" E | E "+" E | E "^" E | "-" E | E "!" | "(" E ")" | "n";
}

check! { rewritten,
    "S -> Q c | c | x y S | x y z ; Q -> R b | b ; R -> T a | a ; T -> ( S ) | T . x",
    #![rewrite]
    "S -> Q c | c | x y S | x y z; Q -> R b | b; R -> T a | a; T -> ( S ) | T . x"
}

check! { guards,
    "P -> | P S ; S -> a : : | a = E ! | E ! ; E -> a | ( E )",
    P -> S*;
    S -> &("a" ":" ":") "a" ":" ":" | &("a" "=") "a" "=" E "!" | E "!";
    E -> "a" | "(" E ")";
}

check! { guards_in_a_repetition,
    "P -> | P S ; S -> a = a ! | a ( ) ! | [ ] | [ b c ]",
    P -> S*;
    S -> &("a" "=") "a" "=" "a" "!" | &("a" "(") "a" "(" ")" "!" | "[" (&("b" "c") "b" "c")? "]";
}

check! { arrow_functions,
    "E -> a | ( E ) | E = E | [ ] | [ L ] | ( ) => E | ( Q ) => E ; L -> E | E , L ; \
     Q -> P | P , Q ; P -> T | T = E ; T -> a | . a | [ ] | [ U ] ; U -> T | T , U",
    #[precedence(right "=" "=>")]
    E -> "a" | "(" E ")" | E "=" E | "[" E* % "," "]"
       | &("(" P* % "," ")" "=>") "(" P* % "," ")" "=>" E;
    P -> T ("=" E)?;
    T -> "a" | "." "a" | "[" T* % "," "]";
}

check! { patterns_beside_rows,
    "P -> | P S ; S -> a : a : | T a ! | E ! | { P } | { P } ? ; T -> a | a < T > ; \
     E -> a | a < E | ( E )",
    P -> S*;
    S -> &("a" ":" "a") "a" ":" "a" ":" | &(T "a") T "a" "!" | E "!"
       | &("{" P "}" "?") "{" P "}" "?" | "{" P "}";
    T -> "a" ("<" T ">")?;
    E -> "a" ("<" E)? | "(" E ")";
}

check! { pattern_unlike_its_alternative,
    "S -> ( N ) ! | ( M ) ? ; N -> | a N | b N ; M -> | a M | c M",
    S -> &("(" ("a" | "b" | "c")* ")" "!") "(" ("a" | "b")* ")" "!" | "(" ("a" | "c")* ")" "?";
}

check! { pattern_narrower_than_its_alternative,
    "S -> N ! | a ? ; N -> a | a N",
    S -> &("a"+ "!") ("a" | "b")+ "!" | "a" "?";
}

check! { pattern_that_looks_past_its_alternative,
    "S -> A ! | B ? ; A -> | a A ; B -> a | B a | B b",
    S -> (&("a"+ "!") "a")* ("!" | "a" ("a" | "b")* "?");
}

fn check(reference: &str, subject: &Subject) {
    let cfg = Cfg::new(reference);
    let symbols = cfg.productions.iter().flat_map(|production| &production.1);
    let terminals: BTreeSet<_> = symbols.map(String::as_str).filter(|s| !cfg.is_rule(s)).collect();
    let words: Vec<_> = terminals.into_iter().chain(["§"]).collect();
    let random = &mut Random(1);
    let mut sentences = 0;
    for round in 0..150 {
        let mut tokens = Vec::new();
        derive(&cfg, &cfg.productions[0].0, random, &mut tokens, &mut 20);
        for _ in 0..[0, 1, 1, 2, 8][round % 5] {
            let at = random.below(tokens.len() + 1);
            let end = tokens.len().min(at + random.below(2));
            tokens.splice(at..end, (random.below(3) > 0).then(|| *random.pick(&words)));
        }
        sentences += usize::from(check_text(&cfg, subject, &tokens));
    }
    assert!((10..140).contains(&sentences), "{sentences}");

    // Enough to pass the cap on errors.
    let garbage: Vec<_> = (0..3000).map(|_| *random.pick(&words)).collect();
    check_text(&cfg, subject, &garbage);
}

/// Leaves out the rules that it has no fuel for, which is one more sort of damage.
fn derive<'a>(
    cfg: &'a Cfg,
    symbol: &'a str,
    random: &mut Random,
    tokens: &mut Vec<&'a str>,
    fuel: &mut usize,
) {
    let choices: Vec<_> = cfg.productions.iter().filter(|p| p.0 == symbol).collect();
    if choices.is_empty() {
        tokens.push(symbol);
    } else if *fuel > 0 {
        *fuel -= 1;
        random.pick(&choices).1.iter().for_each(|part| derive(cfg, part, random, tokens, fuel));
    }
}

/// Returns whether the text is a sentence.
fn check_text(cfg: &Cfg, subject: &Subject, tokens: &[&str]) -> bool {
    let text: String = tokens.iter().map(|token| format!("{token} ")).collect();
    let Recovered { tree, errors } = (subject.recover)(&text);
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), text);
    assert!(errors.len() <= Recovered::MAX_ERRORS);
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{text}: {errors:?}");
    let lexical = errors.iter().filter(|error| error.kind() == ErrorKind::Lexical).count();
    if errors.len() < Recovered::MAX_ERRORS {
        assert_eq!(lexical, text.matches('§').count(), "{text}: {errors:?}");
    }
    let is_silent =
        |error: &Error| error.kind() == ErrorKind::Syntax && !error.message().ends_with(')');
    assert!(!errors.iter().any(is_silent), "{text}: {errors:?}");
    let is_marked = tree.root().descendants().any(|node| node.is_error() || node.is_missing())
        || tree.root().walk().any(|v| matches!(v, ll1::Visit::Token(t) if t.is_missing()));
    assert_eq!(is_marked, !errors.is_empty(), "{text}: {tree}");

    let Verdict::Rejected { at, expected } = cfg.recognise(tokens) else {
        assert_eq!(((subject.fail)(&text), errors), (None, vec![]), "{text}");
        return true;
    };
    let offset: usize = tokens[..at].iter().map(|token| token.len() + 1).sum();
    for error in [&(subject.fail)(&text).expect(&text), &errors[0]] {
        let words = error.expected().map(|t| t.literal().unwrap_or("$").to_owned());
        assert_eq!((error.span().start, &words.collect()), (offset, &expected), "{text}");
    }
    false
}

/// Every move and every search is either paid for by a token or bounded for each of a hundred
/// errors. Were it not so, these inputs would take hours.
#[test]
fn garbage_after_a_deep_stack_takes_linear_work() {
    ll1::grammar! {
        Top -> S "!" | "(" S ")";
        S -> "if" S #[greedy] "else"? | "go";
    }
    let text = |n: usize| "if ".repeat(n) + "go" + &" ) ( else else else".repeat(n / 4);
    let moves = |n| trace(&text(n)).to_string().lines().count();
    assert!(moves(4000) < 11 * moves(400));
    assert_eq!(recover(&text(50_000)).errors.len(), Recovered::MAX_ERRORS);
}
