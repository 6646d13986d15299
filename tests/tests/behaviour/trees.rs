//! The flat tree: its places, its trivia and its printed forms.

use std::collections::HashSet;

use ll1::{Child, Node, Tree, Visit};
use ll1_tests::Random;

mod declarations {
    ll1::grammar! {
        skip r"\s+";
        skip r"/\*[^*]*\*/";
        token ID = "[a-zé]+";
        token TEXT = "'[^']*'";
        File -> Decl*;
        Decl -> Vis "fn" ID Ret;
        Vis -> "pub" | ();
        Ret -> ":" Type | Nothing;
        Nothing -> ();
        Type -> ID | TEXT | "(" Type* % "," ")";
    }
}

mod sums {
    ll1::grammar! {
        #![rewrite]
        #![max_depth(none)]
        token N = "[0-9]";
        Sum -> Sum "+" Term | Term;
        Term -> N | N "!" | "(" Sum ")";
    }
}

mod panicking {
    ll1::grammar! {
        #![recovery(panic)]
        "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id"
    }
}

fn spans(tree: &Tree) -> Vec<String> {
    tree.root().descendants().map(|node| format!("{node:?}")).collect()
}

#[test]
fn spans_leave_out_trivia_and_empty_nodes_stay_in_their_parents() {
    let tree = declarations::parse("  fn f  pub fn g  ").unwrap();
    let first = ["Decl@2..6", "Vis@2..2", "Ret@6..6", "Nothing@6..6"];
    let second = ["Decl@8..16", "Vis@8..11", "Ret@16..16", "Nothing@16..16"];
    assert_eq!(spans(&tree), [&["File@2..16"][..], &first, &second].concat());
    assert_eq!(spans(&declarations::parse(" /**/").unwrap()), ["File@5..5"]);
}

#[test]
fn trivia_comes_in_pieces_and_belongs_to_the_smallest_node_around_it() {
    let tree = declarations::parse("\u{feff}fn /*a*/f:(x ) fn g\n").unwrap();
    let trivia = tree.tokens().filter(|token| token.is_trivia());
    let trivia: Vec<_> = trivia.map(|token| (token.text(), token.parent().name())).collect();
    let expected = [
        ("\u{feff}", "File"),
        (" ", "Decl"),
        ("/*a*/", "Decl"),
        (" ", "Type"),
        (" ", "File"),
        (" ", "Decl"),
        ("\n", "File"),
    ];
    assert_eq!(trivia, expected);
}

#[test]
fn prints_three_forms() {
    let tree = declarations::parse("fn f:'\"&lt;\n'").unwrap();
    let expression = r#"(File (Decl (Vis) "fn" "f" (Ret ":" (Type "'\"&lt;\n'"))))"#;
    assert_eq!(tree.to_string(), expression);
    let outline = r#"File@0..13
  Decl@0..13
    Vis@0..0
    "fn"@0..2
    "f"@3..4
    Ret@4..13
      ":"@4..5
      Type@5..13
        "'\"&lt;\n'"@5..13"#;
    assert_eq!(format!("{tree:?}"), outline);
    let dot = tree.to_dot();
    let end = r#"  n8 [label="\"'\\\"&amp;lt;\\n'\"", shape=box];
  n7 -> n8;
}
"#;
    assert!(dot.starts_with("digraph {\n") && dot.ends_with(end), "{dot}");
}

#[test]
fn shows_what_recovery_did() {
    let tree = panicking::recover(") id * + ( id").tree;
    let expected = concat!(
        r#"(E (ERROR ")") (T (F "id") (T' "*" (MISSING F) (T'))) "#,
        r#"(E' "+" (T (F "(" (E (T (F "id") (T')) (E')) (MISSING ")")) (T')) (E')))"#,
    );
    assert_eq!(tree.to_string(), expected);
    assert!(tree.token_at(0).unwrap().is_skipped());
    assert_eq!(tree.root().descendants().find(|node| node.is_error()).unwrap().rule(), None);
}

#[test]
fn equal_trees_have_the_same_text() {
    let tree = |text| sums::parse(text).unwrap();
    assert_eq!(tree("1+2!"), tree("1+2!"));
    assert_ne!(tree("1+2"), tree("1+3"));
    assert_ne!(tree("1+2"), tree("1+2 "));
}

/// Walks by recursion through `children`, and checks each place against the tokens.
fn visit<'t>(node: Node<'t>, visits: &mut Vec<Visit<'t>>) {
    let first = visits.len();
    visits.push(Visit::Enter(node));
    let mut end = node.span().start;
    for child in node.children() {
        assert!(end <= child.span().start && child.span().end <= node.span().end);
        end = child.span().end;
        match child {
            Child::Node(child) => {
                assert_eq!(child.parent(), Some(node));
                visit(child, visits);
            }
            Child::Token(token) => {
                assert_eq!(token.parent(), node);
                visits.push(Visit::Token(token));
            }
        }
    }
    visits.push(Visit::Leave(node));
    assert_eq!(node.walk().collect::<Vec<_>>(), visits[first..]);
    let tokens = visits[first..].iter().filter_map(|visit| match visit {
        Visit::Token(token) if !token.is_missing() => Some(token.span()),
        _ => None,
    });
    match tokens.reduce(|first, last| first.start..last.end) {
        Some(span) => assert_eq!(node.span(), span),
        None => assert!(node.span().is_empty()),
    }
    assert_eq!(node.tokens().map(|token| token.text()).collect::<String>(), node.text());
}

fn check(tree: &Tree) {
    visit(tree.root(), &mut Vec::new());
    assert_eq!(tree.root().parent(), None);
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), tree.input());
    for token in tree.tokens() {
        for offset in token.span() {
            assert_eq!(tree.token_at(offset), Some(token), "{:?}", tree.input());
        }
    }
    assert_eq!(tree.token_at(tree.input().len()), None);
    assert_eq!(
        HashSet::<_>::from_iter(tree.tokens().chain(tree.tokens())).len(),
        tree.tokens().count()
    );
}

#[test]
fn any_text_gives_a_consistent_tree() {
    let mut random = Random(4);
    let mut text =
        |words: &[&str]| -> String { (0..random.below(14)).map(|_| *random.pick(words)).collect() };
    for _ in 0..400 {
        let words = ["fn ", "fn é", "pub ", ":", "(", ")", ",", "x", " ", "/**/", "'", "§"];
        check(&declarations::recover(&text(&words)).tree);
        check(&sums::recover(&text(&["1", "2+", "+", "!", "(", ")", " ", "?"])).tree);
        check(&panicking::recover(&text(&["id", "+", "*", "(", ")", " ", "?"])).tree);
    }
}

#[test]
fn deep_trees_need_no_stack_and_print_in_linear_size() {
    const DEPTH: usize = 30_000;
    for text in ["1+".repeat(DEPTH) + "1", "(".repeat(DEPTH) + "1" + &")".repeat(DEPTH)] {
        let tree = sums::parse(&text).unwrap();
        let first = tree.token_at(text.find('1').unwrap()).unwrap();
        assert!(first.parent().ancestors().count() > DEPTH);
        assert!(tree == tree.clone());
        for printed in [tree.to_string(), format!("{tree:#?}"), tree.to_dot()] {
            assert!((text.len()..300 * text.len()).contains(&printed.len()));
        }
    }
}

/// To put each new node before all that it holds would take some 10¹⁰ steps.
#[test]
fn a_long_left_recursive_sum_leans_left_in_linear_time() {
    ll1::grammar! {
        token N = "[0-9]";
        #[precedence(left "+")]
        Sum -> Sum "+" Sum | N;
    }
    const TERMS: usize = 100_000;
    let text = "1+".repeat(TERMS - 1) + "1";
    let trees = [sums::parse(&text).unwrap(), sums::recover(&text).tree, parse(&text).unwrap()];
    for tree in trees {
        let spine = tree.token_at(0).unwrap().parent().ancestors().filter(|n| n.name() == "Sum");
        assert!(spine.map(|sum| sum.span()).eq((0..TERMS).map(|terms| 0..2 * terms + 1)));
    }
}

#[test]
fn trivia_is_found_in_gaps_of_any_length() {
    ll1::grammar! {
        skip r"\s+";
        skip "#.*";
        #[precedence(left "+")]
        X -> X "+" X | Mark "a" Mark | "(" X ")";
        Mark -> ();
    }
    let run = "# c\n".repeat(1100) + "#" + &"x".repeat(5000) + "\n";
    let text = format!("{run}( a{run}+ #\na{run}){run}+a {run}");
    let tree = parse(&text).unwrap();
    for token in tree.tokens() {
        let span = token.span();
        assert_eq!(tree.token_at(span.start), Some(token));
        assert_eq!(tree.token_at(span.end - 1), Some(token));
        if token.is_trivia() {
            let holds = |node: &ll1::Node| node.span().contains(&span.start);
            let smallest = tree.root().descendants().rfind(holds).unwrap_or(tree.root());
            assert_eq!(token.parent(), smallest);
        }
    }
    assert_eq!(tree.token_at(text.len()), None);

    // With work for each comment that grew with the run or the chain, this would take hours.
    let text = format!("{}a{}", "# a note\n".repeat(20_000), "+a".repeat(100_000));
    let tree = parse(&text).unwrap();
    for comment in tree.tokens().take(40_000) {
        assert_eq!(tree.token_at(comment.span().start).unwrap().parent(), tree.root());
    }
}

#[test]
fn a_graph_cuts_a_long_token_short() {
    ll1::grammar! {
        token WORD = r"\w+";
        S -> WORD;
    }
    let graph = parse(&"é".repeat(20_000)).unwrap().to_dot();
    assert!(graph.contains(&format!(r#"[label="\"{}\"…", shape=box]"#, "é".repeat(60))), "{graph}");
}
