//! `rules!` and `use`.

use crate::backends::on_both;

mod parts {
    ll1::rules! {
        /// Whole numbers.
        pub(crate) numbers {
            token NUM = "[0-9]+";
            Number: i64 -> digits:NUM => digits.parse()?;
            Unused -> "unused";
        }

        pub(crate) sums {
            use crate::sharing::parts::numbers;
            #[precedence(left "+"; left "*")]
            Sum: i64 -> a:Sum "+" b:Sum => a + b | a:Sum "*" b:Sum => a * b | Number;
        }

        pub(crate) lists {
            use crate::sharing::parts::numbers;
            pub Numbers: Vec<i64> -> List<Number>;
            List<X>: Vec<X> -> "[" X* %% "," "]";
            Scaled(by: i64): i64 -> n:Number => n * by;
        }
    }
}

on_both! { diamond {
    use crate::sharing::parts::{lists, sums};
    use parts::numbers;

    Start: (Vec<i64>, i64) -> List<Sum> Scaled(10);
}
    #[test]
    fn a_part_counts_once_and_the_start_is_the_grammars_own() {
        assert_eq!(parse("[1 + 2 * 3, 4] 5"), Ok((vec![7, 4], 50)));
        assert_eq!(parse_numbers("[1, 2,]"), Ok(vec![1, 2]));
    }
}

#[test]
fn parts_may_use_each_other() {
    ll1::rules! {
        even { use odd; Even -> "a" Odd | (); }
        odd { use even; Odd -> "a" Even; }
    }
    ll1::grammar! { use odd; S -> Even "."; }
    assert!(parse("a a .").is_ok());
    assert!(parse("a .").is_err());
}

#[test]
fn tokens_break_ties_where_the_use_stands() {
    ll1::rules!(hex { token HEX = "[0-9a-f]+"; });
    ll1::grammar! {
        token DECIMAL = "[0-9]+";
        use hex;
        token WORD = "[a-z]+";
        S: Vec<u8> -> (DECIMAL => 0 | HEX => 1 | WORD => 2)*;
    }
    assert_eq!(parse("12 ab az"), Ok(vec![0, 1, 2]));
}

#[test]
fn shared_actions_see_the_context_and_the_span() {
    ll1::rules! {
        logged { Word: () -> w:WORD => log.push((w.to_owned(), span.start)); }
    }
    ll1::grammar! {
        context log: &mut Vec<(String, usize)>;
        token WORD = "[a-z]+";
        use logged;
        S: () -> Word*;
    }
    let mut log = Vec::new();
    parse("a bc", &mut log).unwrap();
    assert_eq!(log, [("a".to_owned(), 0), ("bc".to_owned(), 2)]);
}

#[test]
fn a_grammar_adds_alternatives_and_text_keeps_its_place() {
    ll1::rules!(atoms { "Atom -> x | ( S )" Pair -> "<" Atom Atom ">"; });
    ll1::grammar! { use atoms; "S -> Atom" Atom -> Pair; }
    let tree = r#"(S (Atom (Pair "<" (Atom "x") (Atom "x") ">")))"#;
    assert_eq!(parse("<x x>").unwrap().to_string(), tree);
}

#[test]
fn fragments_keep_their_meaning_on_both_sides() {
    macro_rules! with {
        ($k:expr, $part:path) => {
            ll1::rules!(scaled { Ten: i32 -> "t" => 10 * $k; });
            ll1::grammar! { use scaled; use $part; S: i32 -> t:Ten Number => t + 100 * $k; }
        };
    }
    with!(1 + 2, parts::numbers);
    assert_eq!(parse("t 0"), Ok(330));
}

#[test]
fn parts_come_from_other_crates() {
    ll1::grammar! {
        use ll1_tests::shared_rules::points;
        S: Vec<ll1_tests::shared_rules::Point> -> Point*;
    }
    let points = parse("(1, 2) (3, 4)").unwrap();
    assert_eq!((points[0].x, points[1].y), (1, 4));
}

#[test]
fn analyze_takes_parts_too() {
    let analysis = ll1::analyze! { use parts::numbers; S -> Number | Number "!"; };
    assert!(!analysis.is_ll1());
    assert_eq!(analysis.grammar().rules().len(), 3);
}

#[test]
fn a_rule_may_be_called_use() {
    ll1::grammar! { use: u8 -> "u" => 1; }
    assert_eq!(parse("u"), Ok(1));
}
