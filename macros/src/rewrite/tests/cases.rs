//! Grammars with known answers.

use super::Rewritten;
use crate::grammar::Bnf;
use crate::syntax::Severity;
use crate::table::ConflictKind;

fn rewrite(rules: &str) -> Rewritten {
    Rewritten::new(&format!("#![rewrite] {rules}"))
}

/// Rules in the text notation.
fn text(rules: &str) -> Rewritten {
    rewrite(&format!("{rules:?}"))
}

fn kinds(rewritten: &Rewritten) -> Vec<ConflictKind> {
    assert!(!rewritten.report.has_errors(), "{rewritten}\n{:?}", rewritten.report);
    rewritten.conflicts.iter().map(|conflict| conflict.kind).collect()
}

#[track_caller]
fn assert_error(source: &str, words: &str) {
    let messages = Rewritten::new(source).messages(Severity::Error);
    assert!(messages.contains(words), "{source}\n{messages}");
}

#[test]
fn textbook_grammars_are_mended() {
    for rules in [
        "S -> x A y; A -> * * | *",
        "E -> E + T | T; T -> T * F | F; F -> ( E ) | i",
        "S -> Q c | c; Q -> R b | b; R -> S a | a",
        "S -> A a | b; A -> S d | ε",
        "S -> ( L ) | a; L -> L , S | S",
        "S -> S A | A; A -> a",
        "E -> E + T | T; T -> T F | F; F -> F * | a | b",
        "S -> A a | b A c | d c | b d a; A -> d",
        "S -> A a | b A c | B c | b B a; A -> d; B -> d",
        "S -> S S + | S S * | a",
        "S -> A a b; A -> a | ε",
        "S -> A b c; A -> a | a b",
        "A -> M A b | c; M -> ε",
        "S -> V f | V g; V -> p V | ε",
        "S -> L , | L; L -> x | x , L",
        "A -> B a; B -> b C | c; C -> a B | ε",
        "S -> D U; D -> n n D | ε; U -> n = U | ε",
    ] {
        assert!(text(rules).assert_compiles().agrees_up_to(5), "{rules}");
    }
}

#[test]
fn lists_with_values_are_mended() {
    for rules in [
        r#"L: T -> a:X b:("," X)* ","? => f(a, b, span); X: T -> x:"x" => g(x);"#,
        r#"L: T -> a:X* "p" => f(a) | X* "q" => g(span); X: T -> x:"x" => g(x);"#,
        r#"L: T -> a:"n" b:X* "p" => f(a, b) | c:"n" d:X* "q" => g(c, d); X: T -> "x" => g();"#,
        r#"L: T -> a:(X X)* "p" => f(a) | (X X)* "q" => g(); X: T -> "x" => g(span);"#,
        r#"L: T -> a:(("x" "y" => f())* "p" => g() | ("x" "y" => f())* "q" => h(span))* => f(a);"#,
        r#"S: T -> v:Vs "=" => f(v, span) | c:C => g(c);
           Vs: T -> a:V b:("," V)* => f(a, b, span);
           V: T -> n:"n" => f(n, span) | p:P "." => g(p, span);
           P: T -> V | C;
           C: T -> p:P "!" => h(p, span);"#,
    ] {
        assert!(rewrite(rules).assert_compiles().agrees_up_to(5), "{rules}");
    }
}

/// Each of these once failed because the variables of one rule stood in the way of another's.
#[test]
fn spans_and_lists_of_several_rules_are_kept_apart() {
    for rules in [
        r#"A: T -> o:(C ".")? "n" "=" => f(o, span) | s:S => g(s, span);
           S: T -> a:S "+" b:C => h(a, b, span) | c:C => i(c, span);
           C: T -> "n" => j(span) | c:C "(" a:A ")" => k(c, a, span) | c:C "." "n" => l(c, span);"#,
        r#"B: T -> "{" d:D* s:S* "}" => f(d, s); D: T -> "n" "n" => g(span); S: T -> "n" "=" => h(span);"#,
        r#"B: T -> "{" s:S* e:E? "}" => f(s, e, span);
           S: T -> e:E ";" => g(e, span) | p:P "=" => h(p, span);
           P: T -> "n" => i(span) | p:P "." => j(p, span);
           E: T -> a:E "+" b:A => k(a, b, span) | a:A => l(a, span);
           A: T -> p:P => m(p, span) | "n" "(" a:E* ")" => n(a, span) | B;"#,
    ] {
        assert!(rewrite(rules).assert_compiles().agrees_up_to(4), "{rules}");
    }
}

#[test]
fn lua_as_its_manual_prints_it() {
    let lua = Rewritten::new(include_str!("lua.txt")).assert_compiles();
    assert_eq!(lua.messages(Severity::Warning), "");
    assert!(lua.bnf.nonterminals.len() < 2 * lua.written.nonterminals.len());
    let stat = |words| {
        let tree = lua.tree(words).unwrap();
        tree["(chunk.0 (block.0 ".len()..tree.len() - 2].to_owned()
    };
    assert_eq!(
        stat("Name ( ) ( )"),
        "(stat.2 (functioncall.0 (prefixexp.1 (functioncall.0 (prefixexp.0 (var.0 Name)) \
         (args.0 ( )))) (args.0 ( ))))"
    );
    assert_eq!(
        stat("Name . Name = nil"),
        "(stat.1 (varlist.0 (var.2 (prefixexp.0 (var.0 Name)) . Name)) = (explist.0 (exp.0 nil)))"
    );
    assert!(lua.tree("Name { Name = nil , Name + Name ; }").is_ok());
    assert!(lua.tree("local function Name ( Name , Name , ... ) end").is_ok());
    assert_eq!(lua.tree("Name ( ) = nil"), Err(3));
    assert_eq!(lua.tree("Name . Name"), Err(3));
}

#[test]
fn lua_takes_its_greedy_wherever_a_user_would_put_it() {
    let plain = include_str!("lua.txt").replace("#[greedy]", "");
    assert!(kinds(&Rewritten::new(&plain)).iter().all(|&kind| kind == ConflictKind::FirstFollow));
    for places in [
        &["functioncall ->"][..],
        &["functioncall ->", "prefixexp ->", "var ->"],
        &["args | prefixexp"],
        &["stat -> \";", "exp -> \"nil"],
        &["functioncall\n", "prefixexp\n    | table"],
    ] {
        let mark = |text: String, place: &&str| text.replace(place, &format!("#[greedy] {place}"));
        let lua = Rewritten::new(&places.iter().fold(plain.clone(), mark)).assert_compiles();
        assert_eq!(lua.messages(Severity::Warning), "", "{places:?}");
        assert_eq!(lua.tree("Name = Name ( Name ) . Name = nil"), Err(8), "{places:?}");
        assert_eq!(lua.tree("Name ( ) ( Name )").unwrap().matches("(stat").count(), 1);
    }
}

#[test]
fn a_mark_on_one_rule_covers_its_cycle_and_no_more() {
    let cycle = r#"S -> Q "c" | "c"; #[rewrite] Q -> R "b" | "b"; R -> S "a" | "a";"#;
    assert!(Rewritten::new(cycle).assert_compiles().agrees_up_to(6));
    let beside = r#"#[rewrite] S -> S "a" | T; T -> "b" | "b" "c";"#;
    assert_eq!(kinds(&Rewritten::new(beside)), [ConflictKind::FirstFirst]);
}

#[test]
fn ambiguities_stay_as_plain_conflicts() {
    use ConflictKind::*;
    assert_eq!(kinds(&text("S -> if S | if S else S | x")), [FirstFollow]);
    assert_eq!(kinds(&text("E -> E + E | id")), [FirstFollow]);
    assert_eq!(kinds(&text("S -> a S b S | b S a S | ε")), [FirstFollow; 2]);
    assert_eq!(kinds(&text("S -> A | B; A -> x; B -> x")), [FirstFirst]);
    assert_eq!(kinds(&text("Op -> < | > | <")), [Duplicate]);
    assert_eq!(kinds(&rewrite(r#"S -> A*; A -> "a"?;"#))[0], EmptyRound);
}

#[test]
fn what_cannot_be_mended_is_a_clear_error() {
    let error = |rules: &str, words| assert_error(&format!("#![rewrite] {rules}"), words);
    error(r#""A -> B | a; B -> A C; C -> c | ε""#, "without reading a token: A ⇒ B ⇒ A");
    error(r#"S -> E(0); E(n: T) -> E(n + 1) "a" | "b";"#, "only pass its rule's parameters on");
    error(r#"E -> (() => f()) E "a" | "b";"#, "this action can run on no input");
    error(r#"E -> &("b" "a") E "a" | "b";"#, "this guard cannot be tested");
}

#[test]
fn guards_come_along() {
    let rules = r#"E -> E (&("+" "+") "+" "+") | E "+" "n" | &("n" "n") "n" "n" | "n";"#;
    let rewritten = rewrite(rules).assert_compiles();
    assert_eq!(rewritten.tree("n n + + + n").unwrap(), "(E.1 (E.0 (E.2 n n) + +) + n)");
    let rules = r#"S -> &("a" "b") "a" "b" ("," "b")* ","? | "a" "c" | "a" "d";"#;
    assert!(rewrite(rules).assert_compiles().agrees_up_to(5));
}

#[test]
fn operators_of_every_form() {
    let rewritten = Rewritten::new(
        r#"#[precedence(right "?"; left "+" "-"; left "*"; prefix "-" "!"; right "^"; left "."; postfix "(" "[")]
           E -> "n" | E "?" E ":" E | E Op E | ("-" | "!") E | Power | E "." "n"
              | E ("(" E* % "," ")" | "[" E "]");
           Op -> "+" | "-" | "*";
           Power -> E "^" E;"#,
    )
    .assert_compiles();
    let brackets = |words| {
        let tree = rewritten.tree(words).unwrap().replace("(E.0 n)", "n");
        tree.split(' ')
            .map(|word| if word.contains('.') && word.len() > 1 { "(" } else { word })
            .collect::<String>()
    };
    assert_eq!(brackets("n - n * n + n"), "((n(-)(n(*)n))(+)n)");
    assert_eq!(brackets("n ? n : n ? n : n"), "(n?n:(n?n:n))");
    assert_eq!(brackets("- n ^ ! n"), "(-((n^(!n))))");
    assert_eq!(brackets("! n . n [ n ]"), "(!((n.n)[n]))");
}

#[test]
fn operators_of_several_words() {
    let rewritten = rewrite(
        r#"#[greedy]
           #[precedence(prefix "if"; right "="; right "?" ":"; left "and"; nonassoc "between"; left "+")]
           E -> "n" | "if" E "then" E | "if" E "then" E "else" E | "n" "=" E | E "?" E ":" E
              | E "and" E | E "between" E "and" E | E "+" E;"#,
    )
    .assert_compiles();
    assert_eq!(rewritten.messages(Severity::Warning), "");
    let tree = |words| rewritten.tree(words).unwrap().replace("(E.0 n)", "n");
    assert_eq!(
        tree("if n then if n then n + n else n + n"),
        "(E.1 if n then (E.2 if n then (E.7 n + n) else (E.7 n + n)))"
    );
    assert_eq!(tree("n = n = n ? n : n"), "(E.3 n = (E.3 n = (E.4 n ? n : n)))");
    assert_eq!(
        tree("n between n + n and n and n"),
        "(E.5 (E.6 n between (E.7 n + n) and n) and n)"
    );
}

#[test]
fn operators_keep_values_spans_and_parameters() {
    let source = r#"S: T -> E(1);
        #[precedence(left "+")]
        E(p: T): T -> a:at@E(p) "+" b:E(p + 1) => f(a, at, b, p, span) | "n" => g(p);"#;
    let rewritten = Rewritten::new(source).assert_compiles();
    let left = r#"#![rewrite] S: T -> E(1);
        E(p: T): T -> a:at@E(p) "+" b:N(p + 1) => f(a, at, b, p, span) | "n" => g(p);
        N(p: T): T -> "n" => g(p);"#;
    let left = Rewritten::new(left).assert_compiles();
    assert!(left.agrees_up_to(7));
    for input in super::naive::strings(2, 7) {
        assert_eq!(rewritten.parse(&input).map(|o| o.calls), left.parse(&input).map(|o| o.calls));
    }
}

#[test]
fn faults_of_precedence_are_named() {
    let rule = |levels, rest| format!(r#"#[precedence({levels})] E -> "n" | E "+" E {rest};"#);
    assert_error(&rule(r#"left "+""#, r#"| E "*" E"#), r#"the infix operator "*" has no level"#);
    assert_error(&rule(r#"left "+""#, r#"| "+" E"#), r#"the prefix operator "+" has no level"#);
    assert_error(&rule(r#"left "+"; right "+""#, ""), "listed twice");
    assert_error(&rule(r#"left "+""#, "| E"), "E ⇒ E");
    assert_error(
        &rule(r#"left "+"; left P"#, r#"| E P E; P -> "+" "+""#),
        "does not tell the level",
    );
    let unused = Rewritten::new(&rule(r#"left "+" "-""#, r#"| "-" "n""#));
    assert!(unused.messages(Severity::Warning).contains(r#"the infix operator "-""#));
}

#[test]
fn operators_and_operands_are_factored_on_request() {
    let rules = r#"#[precedence(nonassoc "is"; left "+")]
        E -> E "is" E | E "is" "not" E | E "+" E | "n" | "n" "(" E ")";"#;
    assert_eq!(kinds(&Rewritten::new(rules)), [ConflictKind::FirstFirst; 2]);
    let rewritten = rewrite(rules).assert_compiles();
    assert_eq!(
        rewritten.tree("n is not n + n ( n )").unwrap(),
        "(E.1 (E.3 n) is not (E.2 (E.3 n) + (E.4 n ( (E.3 n) ))))"
    );
    assert_eq!(rewritten.tree("n is not n is n"), Err(4));
}

/// Inner loops would take the operator, so putting the choice off would lose sentences.
#[test]
fn an_operator_that_may_follow_its_rule_is_a_conflict() {
    let rules =
        r#"S -> E "+" "x"; #[precedence(left "="; left "+")] E -> E "=" E | E "+" E | "n";"#;
    assert_eq!(kinds(&rewrite(rules)), [ConflictKind::FirstFollow]);
}

#[test]
fn greedy_settles_first_follow_and_nothing_else() {
    for source in [
        r#"#[greedy] S -> "if" S ("else" S)? | "x";"#,
        r#"S -> "if" S #[greedy] ("else" S)? | "x";"#,
        r#"S -> "if" S #[greedy] Else | "x"; Else -> "else" S | ();"#,
        r#"#[greedy] S -> "if" S Else | "x"; Else -> "else" S | ();"#,
        r#"S -> #[greedy] ("if" S Else) | "x"; Else -> "else" S | ();"#,
        r#"S -> "if" S Else | "x"; #[greedy] Else -> "else" S | ();"#,
        r#"#[greedy] #[rewrite] S -> "if" S | "if" S "else" S | "x";"#,
    ] {
        let rewritten = Rewritten::new(source).assert_compiles();
        assert_eq!(rewritten.messages(Severity::Warning), "");
        let tree = rewritten.tree("if if x else x").unwrap();
        let before = &tree[..tree.find("else").unwrap()];
        assert!(before.matches('(').count() - before.matches(')').count() >= 2, "{tree}");
    }
    let kinds_of = |source| kinds(&Rewritten::new(source));
    assert_eq!(kinds_of(r#"#[greedy] S -> "a"? | "a" "b";"#), [ConflictKind::FirstFirst]);
    assert_eq!(kinds_of(r#"#[greedy] S -> S "a" | ();"#), [ConflictKind::LeftRecursion]);
    let elsewhere = r#"S -> #[greedy] A "a" A "a"; A -> "a"?;"#;
    assert_eq!(kinds_of(elsewhere), [ConflictKind::FirstFollow]);
    let idle = Rewritten::new(r#"S -> #[greedy] "a"? "b";"#);
    assert!(idle.messages(Severity::Warning).contains("settles nothing"));
}

#[test]
fn long_chains_need_no_deep_recursion() {
    let chain: String = (0..300).map(|i| format!("R{i} -> R{} \"t{i}\";", i + 1)).collect();
    rewrite(&format!("{chain} R300 -> R0 \"x\" | \"y\";")).assert_compiles();
    let ladder: String =
        (0..300).map(|i| format!("R{i} -> R{i} \"t{i}\" R{0} | R{0};", i + 1)).collect();
    rewrite(&format!("{ladder} R300 -> \"(\" R0 \")\" | \"y\";")).assert_compiles();
}

#[test]
fn the_pattern_of_a_guard_is_rewritten_and_kept() {
    let rewritten = Rewritten::new(
        r#"#![rewrite]
        S -> &(Path ("." "*" | "=")) "x" ("." "x")* "=" | "x";
        Path(depth: u8) -> Path(depth) "." "x" | "x";"#,
    )
    .assert_compiles();
    let Rewritten { grammar, bnf, .. } = &rewritten;
    let guard = bnf.nonterminals[bnf.entries[0]].productions[0].guard.as_ref().unwrap();
    let first: Vec<_> =
        guard.positions[0].iter().map(|t| grammar.terminals[t].to_string()).collect();
    assert_eq!((first, guard.positions.len()), (vec!["\"x\"".to_owned()], 1));

    let from_pattern = Bnf { entries: vec![guard.pattern.unwrap()], ..bnf.clone() };
    let sentences = super::naive::sentences(&from_pattern, 4).unwrap();
    let spell = |sentence: &Vec<_>| -> String {
        sentence.iter().map(|&t| grammar.terminals[t].to_string().replace('"', "")).collect()
    };
    let mut spelled: Vec<_> = sentences.keys().map(spell).collect();
    spelled.sort();
    assert_eq!(spelled, ["x.*", "x.x=", "x="]);
}

#[test]
fn a_choice_that_passes_a_limit_stays_as_a_conflict() {
    let stays = |rules: &str, words: &str| {
        let rewritten = rewrite(&format!(r#"{rules} Easy -> "p" "q" | "p" "r";"#));
        assert_eq!(kinds(&rewritten).len(), 1, "{rewritten}");
        let [only] = &rewritten.bnf.unfactored[..] else { panic!("{rewritten}") };
        assert!(only.reason.contains(words), "{}", only.reason);
    };
    stays(r#""S -> A | B; A -> a A b | c; B -> a B d | e""#, "inside itself 4 times");
    stays(r#"S -> X* "a" | Y* "b"; X -> "x"; Y -> "x";"#, "limit of 32 symbols");
    stays(r#"S -> ("a" | "b")* "a" ("a" | "b"){12};"#, "limit of 1000 helper rules");
    stays(r#"S -> X(1) "a" | X(2) "b"; X(n: T) -> "(" X(n) ")" | "x";"#, "an action");
}

#[test]
fn an_operator_of_two_tokens_has_its_own_level() {
    for (operators, rules) in [
        (r#"E ">" E | E Shr E"#, r#"Shr -> &(">" ">") ">" ">";"#),
        (r#"E (">" | Shr) E"#, r#"Shr -> &(">" ">") ">" ">";"#),
        ("E Op E", r#"Op -> ">" | Shr; Shr -> Two; Two -> &(">" ">") ">" ">";"#),
    ] {
        let source =
            format!(r#"#[precedence(left ">"; left Shr)] E -> "n" | {operators}; {rules}"#);
        let rewritten = Rewritten::new(&source).assert_compiles();
        assert_eq!(rewritten.messages(Severity::Warning), "");
        assert_eq!(nesting(&rewritten, "n > n > > n"), "(n>(n>>n))", "{rewritten}");
        assert_eq!(nesting(&rewritten, "n > > n > n"), "((n>>n)>n)", "{rewritten}");
    }
    let unlisted =
        r#"#[precedence(left Shr)] E -> "n" | E ">" E | E Shr E; Shr -> &(">" ">") ">" ">";"#;
    assert_error(unlisted, r#"the infix operator ">" has no level"#);
}

/// The input with brackets round each node of `E` but the first alternative's.
fn nesting(rewritten: &Rewritten, words: &str) -> String {
    let mut text = String::new();
    let mut is_shown = Vec::new();
    for word in rewritten.tree(words).unwrap().replace(')', " )").split_whitespace() {
        if word.starts_with('(') {
            is_shown.push(word.starts_with("(E.") && word != "(E.0");
            text.extend(is_shown[is_shown.len() - 1].then_some('('));
        } else if word != ")" || is_shown.pop().unwrap() {
            text += word;
        }
    }
    text
}

#[test]
fn a_level_that_nothing_uses_makes_no_token() {
    let (grammar, _, report) =
        crate::testing::grammar(r#"#[precedence(left ">"; left ">>")] E -> "n" | E ">" E;"#);
    assert!(grammar.terminals.iter().all(|terminal| terminal.to_string() != r#"">>""#));
    assert_eq!(report.problems[0].message, r#"no alternative of `E` has the infix operator ">>""#);
    let (_, _, report) = crate::testing::grammar(
        r#"#[precedence(left ">"; left ">>")] E -> "n" | E ">" E | E ">" ">" E;"#,
    );
    assert!(report.has_errors() && report.problems[0].message.contains(r#"&(">" ">") ">" ">""#));
}

#[test]
fn a_nonassoc_prefix_operator_makes_no_chain() {
    for last in ["E", "E?"] {
        let rewritten = Rewritten::new(&format!(
            r#"#[precedence(left "|"; nonassoc "..")] E -> "n" | E "|" E | E ".." E | ".." {last};"#
        ))
        .assert_compiles();
        assert_eq!(nesting(&rewritten, ".. n | .. n"), "((..n)|(..n))");
        assert_eq!(rewritten.tree(".. n .. n"), Err(2));
        assert_eq!(rewritten.tree(".. .. n"), Err(1));
        assert_eq!(rewritten.tree("n .. .. n"), Err(2));
    }
}
