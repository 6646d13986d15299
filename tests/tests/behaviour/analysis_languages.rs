//! `analyze!`: the LR automata and the textbook's steps, on grammars with known answers.

use ll1::analysis::{Method, Step};
use ll1::{Analysis, analyze};
use ll1_tests::analysis::{check_languages, read};
use ll1_tests::earley::Cfg;

/// Each row is a grammar, and the first of SLR(1), LALR(1) and LR(1) that it is.
macro_rules! cases {
    ($($name:ident: $rules:tt => $class:expr;)*) => {$(
        #[test]
        fn $name() {
            check(analyze!($rules), $rules, $class);
        }
    )*};
}

const SLR: [bool; 3] = [true, true, true];
const LALR: [bool; 3] = [false, true, true];
const LR: [bool; 3] = [false, false, true];
const NONE: [bool; 3] = [false, false, false];

cases! {
    expressions: "E -> E + T | T; T -> T * F | F; F -> ( E ) | i" => SLR;
    nested_lists: "S -> ( L ) | a; L -> L , S | S" => SLR;
    left_list: "S -> S A | A; A -> a" => SLR;
    regular_expressions: "E -> E + T | T; T -> T F | F; F -> F * | a | b" => SLR;
    indirect_with_empty: "S -> A a | b; A -> S d | ε" => SLR;
    three_in_a_cycle: "S -> Q c | c; Q -> R b | b; R -> S a | a" => SLR;
    common_prefixes: "S -> a b c | a b d | a b | a | x S" => SLR;
    nullable_start: "S -> S ( S ) | ε" => SLR;
    useless_rules: "S -> a S | b | c U; U -> u U; V -> v" => SLR;
    only_empty: "S -> A A; A -> ε" => SLR;
    ll_but_not_slr: "S -> A a A b | B b B a; A -> ε; B -> ε" => LALR;
    lalr_but_not_slr: "S -> A a | b A c | d c | b d a; A -> d" => LALR;
    assignments: "S -> L = R | R; L -> * R | id; R -> L" => LALR;
    lr_but_not_lalr: "S -> A a | b A c | B c | b B a; A -> d; B -> d" => LR;
    dangling_else: "S -> if E then S T | other; T -> else S | ε; E -> c" => NONE;
    equal_counts: "S -> a S b S | b S a S | ε" => NONE;
    operators: "E -> E + E | E * E | ( E ) | - E | id" => NONE;
    palindromes: "S -> a S a | b S b | ε" => NONE;
    hidden_recursion: "S -> A S b | c; A -> a | ε" => NONE;
    cycle: "S -> A | s; A -> B | a A; B -> S | B b" => NONE;
    cycle_through_empty: "S -> S S | a S b | ε" => NONE;
}

fn check(analysis: Analysis, rules: &str, class: [bool; 3]) {
    assert_eq!([analysis.is_slr1(), analysis.is_lalr1(), analysis.is_lr1()], class);
    let reference = Cfg::new(&rules.replace(';', " ;").replace('ε', ""));
    assert!(check_languages(&analysis, &reference) > 0);

    let after = |step| read(analysis.after(step).unwrap().rules());
    let proper = after(Step::RemoveEmptyRulesAndCycles);
    let start = &proper.productions[0].0;
    let is_called = proper.productions.iter().any(|(_, symbols)| symbols.contains(start));
    assert!(proper.productions.iter().all(|p| !p.1.is_empty() || p.0 == *start && !is_called));
    assert!(!has_cycle(&proper, |symbols| if symbols.len() == 1 { symbols } else { &[] }));

    for step in [Step::RemoveLeftRecursion, Step::DropUnreachable] {
        let cfg = after(step);
        assert!(!has_cycle(&cfg, |symbols| left_corners(&cfg, symbols)), "{analysis}");
    }
    let factored = after(Step::LeftFactor).productions;
    for (at, (name, symbols)) in factored.iter().enumerate() {
        assert!(factored[..at].iter().all(|p| p.0 != *name || p.1.first() != symbols.first()));
    }
}

fn left_corners<'a>(cfg: &Cfg, symbols: &'a [String]) -> &'a [String] {
    let is_nullable = |symbol: &String| {
        let mut from_here = cfg.clone();
        from_here.productions.insert(0, ("start here".to_owned(), vec![symbol.clone()]));
        from_here.accepts(&[""; 0])
    };
    symbols.iter().position(|symbol| !is_nullable(symbol)).map_or(symbols, |at| &symbols[..=at])
}

/// Rules that lead to no other are peeled off, and what is left lies on a cycle.
fn has_cycle<'a>(cfg: &'a Cfg, targets: impl Fn(&'a [String]) -> &'a [String]) -> bool {
    let mut left: Vec<_> = cfg.productions.iter().map(|p| (&p.0, targets(&p.1))).collect();
    for _ in 0..left.len() {
        let names: Vec<_> = left.iter().map(|production| production.0).collect();
        left.retain(|(_, targets)| targets.iter().any(|target| names.contains(&target)));
    }
    !left.is_empty()
}

#[test]
fn the_steps_end_where_the_textbook_does() {
    let last = |analysis: Analysis| {
        let rules = analysis.after(Step::DropUnreachable).unwrap().rules();
        rules.replace('"', "").split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        last(analyze!("E -> E + T | T; T -> T * F | F; F -> ( E ) | i")),
        "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | i;"
    );
    assert_eq!(
        last(analyze!("S -> Q c | c; Q -> R b | b; R -> S a | a")),
        "S -> a b c S' | b c S' | c S'; S' -> a b c S' | ε;"
    );
    assert_eq!(last(analyze!("S -> x A y; A -> * * | *")), "S -> x A y; A -> * A'; A' -> * | ε;");
}

#[test]
fn the_slr_table_is_that_of_the_dragon_book() {
    let analysis = analyze!("E -> E + T | T; T -> T * F | F; F -> ( E ) | id");
    let table = r#"
State  "+"  "*"  "("  ")"  "id"  $    E  T  F
0                s4        s5         1  2  3
1      s6                        acc
2      r2   s7        r2         r2
3      r4   r4        r4         r4
4                s4        s5         8  2  3
5      r6   r6        r6         r6
6                s4        s5            9  3
7                s4        s5               10
8      s6             s11
9      r1   s7        r1         r1
10     r3   r3        r3         r3
11     r5   r5        r5         r5
"#;
    let automaton = analysis.lr(Method::Slr1).unwrap();
    assert!(automaton.to_string().contains(table), "{automaton}");
}

#[test]
fn lalr_merges_the_lookaheads_of_canonical_states() {
    let analysis = analyze!("S -> C C; C -> c C | d");
    let lookaheads_of_d = |method| {
        let automaton = analysis.lr(method).unwrap();
        let items = automaton.states().iter().flat_map(|state| state.items());
        let complete = items.filter(|item| item.to_string() == r#"C -> "d" •"#);
        (automaton.states().len(), complete.map(|item| item.lookaheads().len()).collect())
    };
    assert_eq!(lookaheads_of_d(Method::Lr1), (10, vec![2, 1]));
    assert_eq!(lookaheads_of_d(Method::Lalr1), (7, vec![3]));
}

#[test]
fn ebnf_keeps_its_language() {
    let analysis = analyze!(S -> "[" S* %% "," "]" | ("a" | "b"){1,2} "c"?);
    let reference = Cfg::new(
        "S -> [ ] | [ L ] | [ L , ] | A C | A A C ; L -> L , S | S ; A -> a | b ; C -> c |",
    );
    assert!(analysis.is_lr1() && check_languages(&analysis, &reference) > 0);
}

#[test]
fn every_entry_counts() {
    let analysis = analyze!(S -> "a"; pub E -> E "+" E | "n");
    assert!(!analysis.is_lr1());
    assert_eq!(analysis.lr(Method::Lr1).unwrap().states()[1].items()[0].to_string(), "E' -> • E");
}
