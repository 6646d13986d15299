//! Grammars whose conflicts are known.

use super::Analysed;
use crate::diagnostics::excerpt::with_excerpt;
use crate::table::ConflictKind::{self, *};

fn kinds(source: &str) -> Vec<ConflictKind> {
    Analysed::new(source).conflicts.iter().map(|conflict| conflict.kind).collect()
}

/// The message of the first conflict.
fn message(source: &str) -> String {
    Analysed::new(source).problems().remove(0).message
}

#[track_caller]
fn says(source: &str, parts: &[&str]) {
    let message = message(source);
    for part in parts {
        assert!(message.contains(part), "{part}\nis not in\n{message}");
    }
}

#[test]
fn textbook_grammars_have_their_conflicts() {
    for (text, expected) in [
        ("S -> aBS | bAS | ε; A -> bAA | a; B -> aBB | b", &[][..]),
        ("S -> AaAb | BbBa; A -> ε; B -> ε", &[]),
        ("S -> x A y; A -> * * | *", &[FirstFirst]),
        ("S -> if E then S S' | other; S' -> else S | ε; E -> c", &[FirstFollow]),
        ("S -> aSbS | bSaS | ε", &[FirstFollow, FirstFollow]),
        ("E -> E+E | E*E | (E) | -E | id", &[LeftRecursion]),
        ("E -> E+T | T; T -> T*F | F; F -> (E) | i", &[LeftRecursion, LeftRecursion]),
        ("S -> Qc | c; Q -> Rb | b; R -> Sa | a", &[LeftRecursion]),
        ("S -> Aa | b; A -> Sd | ε", &[LeftRecursion]),
        ("S -> (L) | a; L -> L,S | S", &[LeftRecursion]),
        ("S -> SA | A; A -> a", &[LeftRecursion]),
        ("S -> A S b | c; A -> a | ε", &[LeftRecursion]),
        ("S -> S a | b c | b d", &[LeftRecursion, FirstFirst]),
    ] {
        assert_eq!(kinds(&format!("{text:?}")), expected, "{text}");
    }
}

#[test]
fn nothing_masks_an_empty_choice_or_a_loop() {
    assert_eq!(kinds(r#"S -> M "z"; M -> "p"? | "q"*;"#), [BothEmpty]);
    assert_eq!(kinds(r#"S -> "z"; Unused -> "p"? | "q"*;"#), [BothEmpty]);
    assert_eq!(kinds(r#"S -> M "z"; M -> &("p") "p"? | ();"#), [BothEmpty]);
    assert_eq!(kinds(r#"#[greedy] S -> ("a"? "b"?)* "c";"#), [EmptyRound]);
    assert_eq!(kinds(r#"S -> ("a"*)+;"#), [EmptyRound]);
    assert_eq!(kinds(r#"#[greedy] S -> &("b" "a") S "a" | "b";"#), [LeftRecursion]);
    assert_eq!(kinds(r#"#[greedy] S -> "a" "b" | "a" "c";"#), [FirstFirst]);
}

#[test]
fn a_guard_settles_a_shared_cell() {
    assert_eq!(kinds(r#"S -> &("a" "b") "a" "b" | "a" "c";"#), []);
    assert_eq!(kinds(r#"S -> &("a" "b") "a" "b" | "a" "c" | "a" "d";"#), [FirstFirst]);
}

#[test]
fn a_conflict_that_is_copied_is_reported_once() {
    assert_eq!(kinds(r#"S -> "a"{0,9} "a";"#), [FirstFollow]);
}

#[test]
fn duplicates_are_the_first_and_the_third() {
    let analysed = Analysed::new("Op -> \"<\"\n| \">\"\n| \"<\";");
    let [problem] = &analysed.problems()[..] else { panic!() };
    assert!(problem.message.starts_with("duplicate alternatives in `Op`"));
    let lines =
        [problem.loc, problem.related[0].0].map(|loc| analysed.sources.known_line(loc).unwrap());
    assert_eq!((lines, problem.related.len()), ([1, 3], 1));
}

#[test]
fn sixty_keywords_make_one_short_conflict() {
    let keywords: Vec<_> = (0..60).map(|i| format!("\"k{i}\"")).collect();
    let source = format!(r#"S -> K "x" | K "y"; K -> {};"#, keywords.join(" | "));
    assert_eq!(kinds(&source), [FirstFirst]);
    says(&source, &[r#"on "k0", "k1", "k2" and 57 more"#, r#"S -> K ("x" | "y");"#]);
    assert!(message(&source).len() < 800);
}

#[test]
fn soft_keywords_do_not_lengthen_a_conflict() {
    let source = r#"token ID = "[a-z]+"; soft "get" as ID; S -> "{" "get" | ID "=" | ID "(";"#;
    says(source, &["in `S` on ID: "]);
}

#[test]
fn ambiguous_grammars_show_both_readings() {
    says(
        r#""S -> if E then S S' | other; S' -> else S | ε; E -> c""#,
        &["if c then S⟨if c then other else other⟩", "if c then S⟨if c then other⟩ else other"],
    );
    says(r#""S -> aSbS | bSaS | ε""#, &["`b a b a` has two readings"]);
    says(r#""E -> E*E | id""#, &["E⟨id * id⟩ * id", "id * E⟨id * id⟩"]);
    says(r#""S -> A | B; A -> a; B -> a""#, &["(1) A⟨a⟩", "(2) B⟨a⟩"]);
}

#[test]
fn an_lr1_grammar_is_said_to_be_unambiguous() {
    says(r#""S -> Aa | bAc | Bc | bBa; A -> d; B -> d""#, &["is LR(1)"]);
    let palindromes = message(r#""S -> aSa | bSb | ε""#);
    assert!(!palindromes.contains("ambiguous"), "{palindromes}");
}

#[test]
fn fixes_follow_the_notation() {
    let sum = "E -> E + T | T; T -> x";
    says(&format!("{sum:?}"), &["\n  E -> T E';\n  E' -> + T E' | ε;"]);
    says(&format!("#![ebnf] {sum:?}"), &["\n  E -> T { + T };"]);
    says(r#"pub E -> E "+" T | T; T -> "x";"#, &[r#"pub E -> T ("+" T)*;"#]);
    says(r#""<list> ::= <list> \",\" x | x""#, &[r#"<list'> -> \",\" x <list'> | ε"#]);
    says(
        r#""S -> Qc | c; Q -> Rb | b; R -> Sa | a""#,
        &["remove `Q` and `R`", "S -> a b c S' | b c S' | c S';\n  S' -> a b c S' | ε;"],
    );
}

#[test]
fn lists_are_told_of_separators() {
    says(r#"L -> "x" ("," "x")* ","?;"#, &[r#"write `"x"+ %% ","` in place"#]);
    says(r#"L -> ("x" ",")* "x"?;"#, &[r#"write `"x"* %% ","` in place"#]);
    says(r#"L -> ("x" ",")* "x";"#, &[r#"write `"x"+ % ","` in place"#]);
    says(r#"L -> "x"+ % "," ","?;"#, &[r#"write `"x"+ %% ","` in place"#]);
}

#[test]
fn an_option_is_dropped_only_if_its_operand_stays_nullable() {
    says(r#"S -> "(" A? ")"; A -> "x"*;"#, &["write `A` in place of `A?`"]);
    let problems = Analysed::new(r#"S -> ("d" S | S S)?;"#).problems();
    assert!(problems.iter().all(|problem| !problem.message.contains("write `(")));
}

#[test]
fn a_guard_is_offered_where_more_tokens_decide() {
    says(
        r#"#![rewrite] L -> "[" Items ","? "]"; Items: u8 -> "x" => 1 | "x" "," n:Items => n + 1;"#,
        &[r#"with `&("x" "," "x")`"#],
    );
    says(r#"El -> "<" "a" ">" El* "<" "/" ">";"#, &[r#"write (1) as `(&("<" "a") El)`"#]);
    says(
        r#""S -> [ a ] B [ / ]; B -> S B | ε""#,
        &["take `B` out of the text", r#"B -> &("[" "a") S B | ();"#],
    );
}

#[test]
fn a_guard_with_rules_is_offered_where_no_row_decides() {
    says(r#"S -> C | B; C -> "a" C "a" | "b"; B -> "a" B | "c";"#, &[r#"start (2) with `&(B)`"#]);
    says(
        r#"#![rewrite] E: u8 -> "x" => 0 | "(" E ")" | "[" E "]" | "(" all:P(1)* % "," ")" "=>" e:E => e;
           P(n: u8) -> "x" | "[" P(n) "]";"#,
        &["`#[rewrite]` cannot factor this", r#"with `&("(" P* % "," ")" "=>")`"#],
    );
}

#[test]
fn a_guard_prefers_a_choice_only_where_the_grammar_is_ambiguous() {
    says(
        r#"#![rewrite] #[precedence(left "<" ">")]
           E -> E ("<" | ">") E | "x" | "(" E ")" | "x" "<" T ">" "(" E ")"; T -> "x" ("<" T ">")?;"#,
        &[r#"wherever the input matches it, start (1) with `&("x" "<" T ">" "(" E ")")`"#],
    );
    assert!(!message(r#"S -> "a" S "a" | "b" S "b" | "a" | "b";"#).contains("&("));
    let rules = r#"A: u8 -> "x" "y" => 0 | "x" => 1; S -> A "y"?"#;
    says(&format!("#![rewrite] Top -> S; {rules};"), &["help: to "]);
    // It would lose `c x y z`.
    assert!(!message(&format!(r#"#![rewrite] Top -> S; {rules} | "c" A "y" "z";"#)).contains("&("));
    assert!(!message(r#"S -> A | B; A: u8 -> "a" => 1; B: u8 -> "a" => 2;"#).contains("&("));
}

#[test]
fn an_action_that_brings_a_conflict_is_named() {
    says(
        r#"#![rewrite] S -> "[" L "]" | "[" L "," "]";
           L: u8 -> "x" => one() | "x" "," n:L => more(n);"#,
        &[
            "but for the action `more (n)` in `L` (line 2)",
            r#"write `"x"+ %% ","` in place of `L`"#,
        ],
    );
}

#[test]
fn a_label_and_a_dangling_else_are_mended_among_other_statements() {
    let source = r#"
        S: u8 -> If | Label | E ";" => 0 | "{" S* "}" => 1;
        If: u8 -> "if" "(" E ")" s:S => s | "if" "(" E ")" S "else" s:S => s;
        Label: u8 -> "x" ":" S | "case" E ":" s:S => s;
        #[precedence(right "?"; left "+"; postfix "(")]
        E: u8 -> "(" E ")" | E "(" ")" => 4 | E "?" E ":" E => 0 | E "+" E => 1 | &("x" "!") "x" "!" => 3 | "x" => 2;"#;
    let [label, dangling] = &Analysed::new(source).problems()[..] else { panic!() };
    assert!(label.message.contains(r#"with `&("x" ":" | "case")`"#), "{}", label.message);
    assert!(dangling.message.contains("`#[rewrite] #[greedy]`"), "{}", dangling.message);
}

#[test]
fn a_regular_rule_is_rebuilt_from_its_automaton() {
    says(r#"Z -> "d" | X Y Z; Y -> "c"?; X -> Y | "a";"#, &[r#"Z -> ("c" | "a")* "d";"#]);
    says(r#""S -> S A | ε; A -> b X | X; X -> X x | ε""#, &["S' -> b S' | x S' | ε;"]);
}

#[test]
fn the_budgets_cover_thirty_conflicts_in_a_hundred_rules() {
    let rule = |i: usize| {
        let calls: String = (2 * i + 1..100).take(2).map(|i| format!("R{i} ")).collect();
        let more = match i % 10 {
            1 => format!(r#"| "k{i}" "=""#),
            4 => format!(r#"| R{i} "+{i}" "x""#),
            7 => format!(r#"| "l{i}" ("x" ":")? "x" "!""#),
            _ => String::new(),
        };
        format!(r#"R{i} -> "k{i}" {calls} "end" | "m{i}" "(" R{}* % "," ")" {more};"#, i * 7 % 100)
    };
    let problems = Analysed::new(&(0..100).map(rule).collect::<String>()).problems();
    assert_eq!(problems.len(), 30);
    for message in problems.iter().map(|problem| &problem.message) {
        assert!(message.contains("\nexample: ") && message.contains("\nhelp: "), "{message}");
        assert!(message.lines().count() <= 15, "{message}");
    }
}

#[test]
fn a_long_rule_is_fixed_by_its_changed_alternatives() {
    let others: String = (0..20).map(|i| format!(" | \"k{i}\" S")).collect();
    says(
        &format!(r#"S -> "a" "b" | "a" "c"{others};"#),
        &["in `S`, replace `\"a\" \"b\"` and `\"a\" \"c\"` with this:\n  \"a\" (\"b\" | \"c\")"],
    );
}

#[test]
fn greedy_is_offered_only_where_the_examples_still_parse() {
    says(r#"S -> "if" S ("else" S)? | "x";"#, &[r#"write `#[greedy] ("else" S)?`"#]);
    assert!(!message(r#""S -> aSbS | bSaS | ε""#).contains("greedy"));
}

#[test]
fn operators_are_offered_their_usual_levels() {
    says(
        r#"E -> E "*" E | E "+" E | "-" E | E "^" E | E "-" E | "1";"#,
        &[r#"#[precedence(left "+" "-"; left "*"; prefix "-"; right "^")]"#],
    );
    says(r#"E -> E "+" E | E "?" E ":" E | "1";"#, &[r#"#[precedence(right "?"; left "+")]"#]);
}

#[test]
fn a_shortest_sentence_of_astronomical_length_is_left_out() {
    let doubling: String = (0..70).map(|i| format!("A{i} -> A{0} A{0};", i + 1)).collect();
    let message = message(&format!(r#"S -> A0 ("x" "y" | "x" "z"); {doubling} A70 -> "a";"#));
    assert!(message.starts_with("FIRST/FIRST") && !message.contains("example"), "{message}");
}

#[test]
fn a_long_cycle_is_one_short_message() {
    let rules: String =
        (0..500).map(|i| format!(r#"R{i} -> R{} "x" | "y";"#, (i + 1) % 500)).collect();
    let [problem] = &Analysed::new(&rules).problems()[..] else { panic!() };
    assert_eq!(problem.related.len(), 499);
    assert!(problem.message.len() < 1_200, "{}", problem.message);
}

#[test]
fn an_excerpt_marks_each_production() {
    let analysed = Analysed::new("\"S -> x\n\t語 -> a b | c | a\"");
    let problem = analysed.problems().remove(0);
    assert_eq!(
        with_excerpt("title\nmore", problem.loc, &[problem.related[0].0], &analysed.sources),
        "title\nat line 2, column 7:\n  2 | 語 -> a b | c | a\n    |       ^^^       -\nmore"
    );
}

#[test]
fn greedy_is_offered_for_a_generic_rule_and_for_what_a_guard_calls() {
    says(r#"S -> List<"a"> "a"*; List<X> -> "(" X*;"#, &["put `#[greedy]` before the rule `List`"]);
    let source = r#"S -> &((Stars | "(")* "x" "!") Stars "x" "!" | Stars "x"; Stars -> "*"+;"#;
    says(source, &[r#"#[greedy] "*"+"#]);
}

#[test]
fn a_guard_that_undoes_a_factoring_is_named_as_a_first_step() {
    let source = r#"#![rewrite] token ID = "[a-z]+";
        #[precedence(right "=>"; nonassoc "<" ">")]
        E -> E ("<" | ">") E | ID | "[" E* %% "," "]" | "(" E ")" | "(" ID* % "," ")" "=>" E
           | ID "<" ID+ % "," ">" "(" E ")";"#;
    says(source, &["as a first step", r#"`&(ID "<" ID+ % "," ">""#, r#"in `E` on "(" to settle"#]);
}

#[test]
fn operators_that_start_alike_are_offered_levels_too() {
    let source = r#"token ID = "[a-z]+"; E -> E "+" E | E "*" E | E "." ID | E "." "*" | ID;"#;
    says(source, &[r#"#[rewrite] #[precedence(left "+"; left "*"; postfix ".")]"#]);
}
