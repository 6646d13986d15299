//! The forms in the manual's tables compile, and mean what the tables say.
//!
//! Each test also reads its table, so that a row cannot be added or changed without a case here.

const NOTATION: &str = include_str!("../../../docs/notation.md");
const TREES: &str = include_str!("../../../docs/trees.md");

/// Checks that each code span in the first column of the table stands in this file.
fn assert_covered(page: &str, heading: &str) {
    let without_spaces = |text: &str| text.split_whitespace().collect::<String>();
    let tests = without_spaces(include_str!("manual_tables.rs"));
    let table = page.lines().skip_while(|line| !line.starts_with(heading));
    let rows: Vec<_> = table.take_while(|line| line.starts_with('|')).skip(2).collect();
    assert!(!rows.is_empty(), "no table starts with {heading}");
    for row in rows {
        let cell = row.split(" | ").next().unwrap().replace("\\|", "|");
        for form in cell.split('`').skip(1).step_by(2) {
            // An ellipsis stands for anything.
            let start = form.split('…').next().unwrap();
            assert!(tests.contains(&without_spaces(start)), "no test has `{form}`");
        }
    }
}

/// Parses `input` by the form alone. Its value has the type and is equal to `value`.
macro_rules! gives {
    ([$($form:tt)*], $input:literal, $ty:ty, $value:expr) => {{
        ll1::grammar! {
            #![allow(unused_rule, unused_token)]
            token NAME = "[a-zA-Z]+";
            S: $ty -> $($form)*;
            Name: u8 -> "name" => 7;
            Expr: u8 -> "1" => 1;
            X: char -> "x" => 'x';
            a: u8 -> "a" => 1;
            b -> "b";
        }
        assert_eq!(parse($input), Ok($value));
    }};
}

#[test]
fn the_values_of_elements() {
    assert_covered(NOTATION, "| Element | Matches");
    gives!([("if" | '+')*], "if +", Vec<&str>, vec!["if", "+"]);
    gives!(["select"i], "SeLect", &str, "SeLect");
    gives!([NAME], "word", &str, "word");
    gives!([Name], "name", u8, 7);
    gives!([()], "", (), ());
    gives!([X? ";" X?], "x;", (Option<char>, Option<char>), (Some('x'), None));
    gives!([X* ";" X+], "; x", (Vec<char>, Vec<char>), (vec![], vec!['x']));
    gives!([all:(X{3} "," X{2,5} "," X{2,}) => [all.0.len(), all.1.len(), all.2.len()]],
        "x x x, x x x x, x x", [usize; 3], [3, 4, 2]);
    gives!([X* % "," ";" X* %% ","], "x, x; x,", (Vec<char>, Vec<char>), (vec!['x'; 2], vec!['x']));
    gives!([(a | b => 2)+], "b a", Vec<u8>, vec![2, 1]);
}

#[test]
fn the_values_of_alternatives_without_an_action() {
    assert_covered(NOTATION, "| Its elements");
    gives!(["(" Expr ")"], "(1)", u8, 1);
    gives!([NAME "=" Expr], "y = 1", (&str, u8), ("y", 1));
}

#[test]
fn the_parts_of_views() {
    assert_covered(TREES, "| Element | Type");
    ll1::grammar! {
        token NUM = "[0-9]+";
        Plain -> NUM ArgList Eʼ X? ("+" | "-") ("else" Block)? ";" (Key ":" Value)? "." Item*;
        pub Lists -> Item+ ";" Item{2,5} ";" Item* % ",";
        pub Keyword -> "if";
        "E' -> prime"
        ArgList -> "args";
        X -> "x";
        Block -> "block";
        Key -> "key";
        Value -> "value";
        Item -> "item";
    }
    let tree = parse("1 args prime - else block; key: value. item item").unwrap();
    let view = tree.view::<ast::Plain>();
    let texts = [view.num().text(), view.arg_list().text(), view.e_prime().text()];
    assert_eq!(texts, ["1", "args", "prime"]);
    assert!(view.x().is_none());
    assert!(matches!(view.choice(), ast::PlainChoice::Minus(_)));
    assert_eq!(view.block().unwrap().text(), "block");
    assert_eq!(view.group().unwrap().value.text(), "value");
    assert_eq!(view.items().len(), 2);

    let tree = parse_lists("item; item item; item, item, item").unwrap();
    let view = tree.view::<ast::Lists>();
    assert_eq!([view.items1().len(), view.items2().len(), view.items3().len()], [1, 2, 3]);
    assert_eq!(parse_keyword("if").unwrap().view::<ast::Keyword>().r#if().text(), "if");
}

#[test]
fn the_variants_of_views() {
    assert_covered(TREES, "| Alternative of");
    ll1::grammar! {
        token NAME = "[a-z]+";
        #[rewrite]
        #[precedence(left "+"; left "*")]
        Expr -> #[name(Add)] left:Expr "+" right:Expr | Expr "*" Expr | "(" Expr ")" | "nil"
              | "let" NAME | "let" "rec" NAME | ();
    }
    let part = |input| {
        let tree = parse(input).unwrap();
        match tree.view::<ast::Expr>().kind().unwrap() {
            ast::ExprKind::Add { left, right } => [left.text(), right.text()].join(" and "),
            ast::ExprKind::Star { expr1, expr2 } => [expr1.text(), expr2.text()].join(" times "),
            ast::ExprKind::Paren(inner) => format!("inner {}", inner.text()),
            ast::ExprKind::Nil(token) => token.text().to_owned(),
            ast::ExprKind::LetName(name) => format!("plain {}", name.text()),
            ast::ExprKind::LetRec(name) => format!("recursive {}", name.text()),
            ast::ExprKind::Empty => "empty".to_owned(),
        }
    };
    assert_eq!(
        ["nil + nil", "nil * nil", "(nil)", "nil", "let a", "let rec a", ""].map(part),
        ["nil and nil", "nil times nil", "inner nil", "nil", "plain a", "recursive a", "empty"]
    );
}
