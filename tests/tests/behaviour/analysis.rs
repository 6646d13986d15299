//! `analyze!`: the table, conflicts, useless symbols and tokens.

use ll1::analysis::{ConflictKind, Step};
use ll1::{Analysis, analyze};

fn names<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

static DANGLING_ELSE: Analysis = analyze!("S -> if E then S S' | other; S' -> else S | ε; E -> c");

#[test]
fn a_clashing_cell_holds_every_production() {
    let mut cells = DANGLING_ELSE.cells();
    assert_eq!(cells.len(), 5);
    cells.retain(|cell| cell.is_clash());
    let [cell] = &cells[..] else { panic!("{cells:?}") };
    assert_eq!((cell.row_name(), cell.terminal().literal()), ("S'", Some("else")));
    assert_eq!(cell.productions(), [r#""else" S"#, "ε"]);
    let report = DANGLING_ELSE.to_string();
    let clash = "S'        \"else\"     \"else\" S\n                     ε\n";
    assert!(report.contains(clash), "{report}");
}

#[test]
fn the_parts_of_a_repetition_have_rows_of_different_names() {
    let rows = |analysis: Analysis| {
        let mut rows = names(analysis.cells().iter().map(|cell| cell.row_name().replace('"', "")));
        rows.dedup();
        rows
    };
    assert_eq!(rows(analyze!(S -> "a"* % ",")), ["S", "(, a)*", "a+ % ,", "a* % ,"]);
    assert_eq!(rows(analyze!(S -> "a"{1,2} %% ",")), ["S", ",?", "a{0,1} %% ,", "(, a){0,1} ,?"]);
}

#[test]
fn a_conflict_comes_with_its_explanation() {
    let conflicts: Vec<_> = DANGLING_ELSE.conflicts().collect();
    let [conflict] = conflicts[..] else { panic!("{conflicts:?}") };
    assert_eq!((conflict.kind(), conflict.rule().name()), (ConflictKind::FirstFollow, "S'"));
    assert_eq!(names(conflict.terminals()), [r#""else""#]);
    assert!(conflict.to_string().contains("ambiguous"), "{conflict}");
}

#[test]
fn every_kind_of_conflict_is_told_apart() {
    let kind = |analysis: Analysis| analysis.conflicts().next().unwrap().kind();
    assert_eq!(kind(analyze!("S -> Q c | c; Q -> S b | b")), ConflictKind::LeftRecursion);
    assert_eq!(kind(analyze!(S -> A* "z"; A -> "a"?)), ConflictKind::EmptyRound);
    assert_eq!(kind(analyze!(Op -> "<" | ">" | "<")), ConflictKind::Duplicate);
    assert_eq!(kind(analyze!(S -> M "z"; M -> "p"? | "q"*)), ConflictKind::BothEmpty);
    assert_eq!(kind(analyze!("S -> x A y; A -> * * | *")), ConflictKind::FirstFirst);
}

#[test]
fn the_ll1_verdict_honours_attributes_and_guards() {
    assert!(!analyze!(E -> E "+" "n" | "n").is_ll1());
    assert!(analyze!(#[rewrite] E -> E "+" "n" | "n").is_ll1());
    assert!(analyze!(S -> "if" S #[greedy] ("else" S)? | "x").is_ll1());
    let operators = analyze!(#[precedence(left "+")] E -> E "+" E | "n");
    assert!(operators.is_ll1() && !operators.is_lr1());
    let guarded = analyze!(S -> &("a" "b") "a" "b" | "a");
    assert!(guarded.is_ll1() && !guarded.cells().iter().any(|cell| cell.is_clash()));
}

#[test]
fn useless_symbols_are_listed() {
    let analysis = analyze! {
        token N = r"[0-9]+";
        S -> "a" | A B; A -> "b"; B -> "c" B; C -> "a";
    };
    assert_eq!(names(analysis.unproductive_rules()), ["B"]);
    assert_eq!(names(analysis.unreachable_rules()), ["A", "C"]);
    let mut unused = names(analysis.unused_terminals());
    unused.sort();
    assert_eq!(unused, [r#""b""#, r#""c""#, "N"]);
}

#[test]
fn a_grammar_without_sentences_is_still_shown() {
    let analysis = analyze!("S -> S a");
    let why = analysis.after(Step::Expand).unwrap_err();
    assert_eq!(why.to_string(), "the grammar has no sentence");
    assert!(analysis.to_string().contains("S derives no sentence"));
    assert_eq!(analysis.grammar().sentences(0, 100).next(), None);
}

#[test]
fn no_rust_in_the_input_is_compiled() {
    let analysis = analyze! {
        context state: &mut Unwritten;
        token TEXT = r"\[\[" => no_such_scanner;
        S: NoSuchType -> t:TEXT => no_such_function(t, state);
    };
    assert!(analysis.is_ll1());
}

#[test]
fn a_token_has_a_right_linear_grammar() {
    let analysis = analyze! {
        token NAME = r"[a-z]+";
        token TEXT = r"'[^'\n]*'";
        token WORD = r"@\w";
        S -> NAME | TEXT | WORD | "if";
    };
    let rules = |name| analysis.token_grammar(name).unwrap();
    assert_eq!(rules("NAME"), "NAME   -> [a-z] NAME_1;\nNAME_1 -> [a-z] NAME_1 | ε;\n");
    let text = "TEXT   -> ['] TEXT_1;\nTEXT_1 -> [^\\n'] TEXT_1 | ['] TEXT_2;\nTEXT_2 -> ε;\n";
    assert_eq!(rules("TEXT"), text);
    assert!(rules("WORD").contains("[0-9A-Z_a-z") && rules("WORD").len() < 200);
    assert_eq!(analysis.token_grammar("S"), None);
}

#[cfg(feature = "diagrams")]
#[test]
fn the_page_keeps_literals_as_text() {
    let page = analyze!(S -> "<b>" "&lt;" T | "<b>" "</svg>"; T -> "|"{2,3}).to_html();
    assert_eq!(page.matches("</svg>").count(), 2);
    assert_eq!(page.matches("<td class=\"clash\"").count(), 1);
    assert!(!page.contains("<b>") && page.contains("&lt;b&gt;") && page.contains("&amp;lt;"));
    assert!(!page.contains("src=") && !page.contains("href="));
}
