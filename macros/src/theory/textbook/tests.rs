//! Reading a step back needs the macro's own front end. The crate of tests checks the languages.

use super::*;
use crate::grammar::lower;

/// Reading a printed step gives the same terminals, entries and productions again.
fn reads_back(source: &str) {
    let (grammar, _, report) = crate::testing::grammar(source);
    assert!(!report.has_errors(), "{:?}", report.problems);
    let plain = |grammar: &Grammar| Draft::new(grammar, &lower(grammar)).ok().unwrap().print();
    let names = |grammar: &Grammar| -> HashSet<_> {
        grammar.terminals.iter().map(|t| (t.to_string(), t.soft_as.is_some())).collect()
    };
    for step in steps(&grammar, &lower(&grammar)) {
        let step = step.ok().unwrap();
        let (again, _, report) = crate::testing::grammar(&step.source);
        assert_eq!(report.problems, [], "{}", step.source);
        assert_eq!(names(&again), names(&grammar), "{}", step.source);
        assert_eq!(again.entries.len(), grammar.entries.len());
        let words = |rules: &str| rules.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(words(&plain(&again).rules).starts_with(&words(&step.rules)), "{}", step.source);
    }
}

#[test]
fn awkward_literals_read_back() {
    reads_back(
        r##"S -> S "|" | S ";" | "ε" "e" "->" "\"" "\\" "\"#" "a b" "\n" "<b>" "S" "//" "'";"##,
    );
}

#[test]
fn awkward_names_read_back() {
    reads_back(r#""<a list> -> <a list> x | <eps> | E'''; <eps> -> y | ε; E''' -> E''' z | w""#);
    reads_back(r#"S -> P<A> P<"+"> S_1?; P<X> -> "(" X ")"; A -> A "a" | (); S_1 -> "s";"#);
}

#[test]
fn declarations_read_back() {
    reads_back(
        r##"token N = r#"[a-z"]+"# => scan; skip " "; soft "get" as N;
        S -> ("get" N | "select"i B)* %% ","; pub B -> B N | ();"##,
    );
    reads_back(
        r#"extern Tok; token "+" = Tok::Plus; token N: i64 = Tok::Num(n) => n; E -> E "+" N | N;"#,
    );
}

#[test]
fn a_step_that_explodes_fails_alone() {
    let source = format!(r#"S -> {}; A -> "a" | ();"#, "A ".repeat(40));
    let (grammar, ..) = crate::testing::grammar(&source);
    let outcomes = steps(&grammar, &lower(&grammar)).map(|step| step.is_ok());
    assert_eq!(outcomes, [true, false, true, true, true]);
}
