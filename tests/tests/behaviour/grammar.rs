//! `GRAMMAR`: its sets, and how it prints.

use ll1::Terminal;

pub fn names(terminals: impl Iterator<Item = Terminal>) -> String {
    let word = |t: Terminal| if t.is_end() { "$" } else { t.literal().unwrap_or(t.name()) };
    let mut words: Vec<_> = terminals.map(word).collect();
    words.sort_unstable();
    words.join(" ")
}

ll1::grammar!("E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id");

#[test]
fn the_expression_grammar_has_the_textbook_sets() {
    let rows: Vec<_> = GRAMMAR
        .rules()
        .map(|rule| (rule.name(), rule.is_nullable(), names(rule.first()), names(rule.follow())))
        .collect();
    let expected = [
        ("E", false, "( id", "$ )"),
        ("E'", true, "+", "$ )"),
        ("T", false, "( id", "$ ) +"),
        ("T'", true, "*", "$ ) +"),
        ("F", false, "( id", "$ ) * +"),
    ];
    assert_eq!(rows, expected.map(|row| (row.0, row.1, row.2.to_owned(), row.3.to_owned())));
    assert_eq!(GRAMMAR.rule("G"), None);
}

#[test]
fn productions_know_their_rule_and_select_set() {
    let rule = GRAMMAR.rule("E'").unwrap();
    let rows: Vec<_> = rule.productions().map(|p| format!("{p}: {}", names(p.select()))).collect();
    assert_eq!(rows, [r#"E' -> "+" T E': +"#, "E' -> ε: $ )"]);
    assert!(rule.productions().all(|production| production.rule() == rule));
}

#[test]
fn prints_productions_sets_and_table() {
    let expected = r#"Production      SELECT
E -> T E'       "(" "id"
E' -> "+" T E'  "+"
E' -> ε         ")" $
T -> F T'       "(" "id"
T' -> "*" F T'  "*"
T' -> ε         "+" ")" $
F -> "(" E ")"  "("
F -> "id"       "id"

Rule  FIRST     FOLLOW
E     "(" "id"  ")" $
E'    "+" ε     ")" $
T     "(" "id"  "+" ")" $
T'    "*" ε     "+" ")" $
F     "(" "id"  "+" "*" ")" $

Table  "+"       "*"       "("        ")"  "id"  $
E                          T E'            T E'
E'     "+" T E'                       ε          ε
T                          F T'            F T'
T'     ε         "*" F T'             ε          ε
F                          "(" E ")"       "id""#;
    assert_eq!(GRAMMAR.to_string(), expected);
}

#[test]
fn prints_the_synch_cells() {
    let expected = r#"Table  "+"       "*"       "("        ")"    "id"  $
E                          T E'       synch  T E'  synch
E'     "+" T E'                       ε            ε
T      synch               F T'       synch  F T'  synch
T'     ε         "*" F T'             ε            ε
F      synch     synch     "(" E ")"  synch  "id"  synch"#;
    assert_eq!(GRAMMAR.table_with_synch().to_string(), expected);
}

#[test]
fn a_wide_table_is_printed_row_by_row() {
    ll1::grammar!(
        "S -> K S | ε
         K -> alpha | bravo | charlie | delta | echo | foxtrot | golf | hotel | india | juliett
            | kilo | lima | mike | november | oscar | papa | quebec | romeo | sierra | tango"
    );
    let text = GRAMMAR.to_string();
    assert!(text.lines().all(|line| line.chars().count() <= 120), "{text}");
    let rows: Vec<Vec<_>> = text.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(rows.contains(&vec!["Table", "Lookahead", "Production"]));
    assert!(rows.contains(&vec!["K", r#""alpha""#, r#""alpha""#]));
}

#[test]
fn rules_are_as_written_after_a_rewrite() {
    ll1::grammar! {
        #![rewrite]
        Sum -> Sum "+" "n" | "[" Sum* % "," "]";
    }
    let rules = GRAMMAR.rules().flat_map(|rule| rule.productions());
    let rows: Vec<_> = rules.map(|p| format!("{p}: {}", names(p.select()))).collect();
    assert_eq!(rows, [r#"Sum -> Sum "+" "n": ["#, r#"Sum -> "[" Sum* % "," "]": ["#]);
}

#[test]
fn terminals_of_different_grammars_differ() {
    mod other {
        ll1::grammar!("S -> +");
    }
    let (ours, theirs) = (GRAMMAR.terminals().next(), other::GRAMMAR.terminals().next());
    assert_eq!(ours.map(|t| t.name()), theirs.map(|t| t.name()));
    assert_ne!(ours, theirs);
}
