use super::*;
use syntax::{Column, Core, Expr, Statement};

/// The same grammar on the other back end.
mod descent {
    mod ll1 {
        macro_rules! with_descent {
            ($($rules:tt)*) => { ::ll1::grammar! { #![backend(recursive_descent)] $($rules)* } };
        }
        pub(super) use with_descent as grammar;
    }
    include!("grammar.rs");
}

const SAMPLE: &str = include_str!("sample.sql");

fn errors(text: &str) -> Vec<String> {
    check(text.as_bytes(), Output::Quiet).err().unwrap_or_default()
}

/// The expression, with brackets round each use of an operator.
fn grouping(expression: &str) -> String {
    let script = grammar::parse(&format!("select {expression}")).unwrap();
    let [Statement::Select(select)] = &script[..] else { panic!("{script:?}") };
    let Core::Select { columns, .. } = &select.first else { panic!("{select:?}") };
    let [Column::Expr { value, alias: None }] = &columns[..] else { panic!("{columns:?}") };
    bracketed(value)
}

fn bracketed(expression: &Expr) -> String {
    match expression {
        Expr::Literal(text) => text.clone(),
        Expr::Column(names) => names.join("."),
        Expr::Unary(operator, operand) => format!("({operator} {})", bracketed(operand)),
        Expr::Binary(left, operator, right) => {
            format!("({} {operator} {})", bracketed(left), bracketed(right))
        }
        Expr::Collate(value, name) => format!("({} COLLATE {name})", bracketed(value)),
        Expr::Between(value, low, high) => {
            format!("({} BETWEEN {} AND {})", bracketed(value), bracketed(low), bracketed(high))
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn both_back_ends_build_the_same_tree() {
    let script = grammar::parse(SAMPLE).unwrap();
    assert_eq!(script.len(), 9);
    assert_eq!(format!("{script:?}"), format!("{:?}", descent::parse(SAMPLE).unwrap()));
    for sentence in grammar::GRAMMAR.sentences(1, 60).take(200) {
        let text = sentence.text();
        let table = format!("{:?}", grammar::parse(text).expect(text));
        assert_eq!(table, format!("{:?}", descent::parse(text).expect(text)));
    }
}

#[test]
fn operators_bind_as_in_sqlite() {
    let cases = [
        ("1 - 2 - 3 * 4", "((1 - 2) - (3 * 4))"),
        ("a or b and not c = d", "(a OR (b AND (NOT (c = d))))"),
        ("-a || b collate x", "((- a) || (b COLLATE x))"),
        ("a < b = c & d", "((a < b) = (c & d))"),
        ("a not between 1 and 2 and b", "((NOT (a BETWEEN 1 AND 2)) AND b)"),
        ("a + 1 is not s.t.c", "(NOT ((a + 1) IS s.t.c))"),
        ("a not like b not null", "(NOTNULL (NOT (a LIKE b)))"),
    ];
    for (expression, expected) in cases {
        assert_eq!(grouping(expression), expected);
    }
}

#[test]
fn a_comma_in_limit_puts_the_offset_first() {
    let tree = |text| format!("{:?}", grammar::parse(text).unwrap());
    assert_eq!(tree("select 1 limit 5, 10"), tree("SELECT 1 LIMIT 10 OFFSET 5"));
}

#[test]
fn some_keywords_are_names_too() {
    assert_eq!(errors("select key, first, größe from view order by last desc"), [""; 0]);
    assert_eq!(errors("select 1 from where").len(), 1);
}

#[test]
fn reports_every_error() {
    let errors = errors("select 1 +;\nselect 2;\ndelete t;\nselect (3;");
    let places = Vec::from_iter(errors.iter().map(|error| error.split_once(": ").unwrap().0));
    assert_eq!(places, ["1:11", "3:8", "4:10"], "{errors:?}");
}

#[test]
fn reads_files_as_people_save_them() {
    let saved =
        format!("\u{feff}{}", SAMPLE.trim_end().replace('\n', "\r\n").replace("    ", "\t"));
    let plain = check(SAMPLE.as_bytes(), Output::Print).unwrap();
    assert_eq!(check(saved.as_bytes(), Output::Print), Ok(plain));
}

#[test]
fn nests_deeply_on_a_small_stack() {
    let nested = |open: &str, depth| format!("select {}1{}", open.repeat(depth), ")".repeat(depth));
    let run = move || {
        for parse in [grammar::parse, descent::parse] {
            assert_eq!(parse(&nested("(", 200)).err(), None);
            assert_eq!(parse(&nested("(select ", 100)).err(), None);
            for open in ["(", "(select ", "f(", "(select * from (select "] {
                let error = parse(&nested(open, 50_000)).unwrap_err();
                assert_eq!(error.kind(), ll1::ErrorKind::TooDeep);
            }
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn limits_chains_of_boxes_but_not_lists() {
    for (start, link) in [("select 1", " + 1"), ("select 1 from t", " join t"), ("select ", "not ")]
    {
        for parse in [grammar::parse, descent::parse] {
            let chain = |links| parse(&format!("{start}{} x", link.repeat(links)));
            assert_eq!(chain(200).err(), None);
            assert_eq!(chain(200_000).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
        }
    }
    assert!(grammar::parse(&format!("select 1{}", ", 1 + 1".repeat(20_000))).is_ok());
}
