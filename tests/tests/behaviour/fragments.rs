//! A fragment of the user's `macro_rules!` means in a grammar what it means in plain Rust.

/// Checks an action against the same expression outside a grammar, and against its known value.
macro_rules! check {
    ($ty:ty, $expected:expr, $($action:tt)*) => {{
        ll1::grammar!(S: $ty -> "a" => $($action)*;);
        let plain: $ty = $($action)*;
        assert_eq!(plain, $expected);
        assert_eq!(parse("a").unwrap(), plain);
    }};
}

#[derive(Debug, PartialEq)]
struct Wrap<T>(T);

#[derive(Debug, PartialEq)]
struct Point {
    x: i32,
}

fn constant<const N: i32>() -> i32 {
    N
}

#[test]
fn an_expression_is_one_operand() {
    macro_rules! with {
        ($sum:expr, $or:expr, $closure:expr, $point:expr) => {
            check!(i32, 30, 10 * $sum);
            check!(i32, -3, -$sum);
            check!(i32, 9, $sum.pow(2));
            check!(i32, 31, 1 + { 10 * $sum });
            check!(i32, 16, 1 << $or >> 1);
            check!(i32, 5, $or);
            check!(bool, true, $or > 4);
            check!(i32, 8, $closure(4));
            check!(
                i32,
                7,
                match $point {
                    Point { x } => x,
                }
            );
        };
    }
    with!(1i32 + 2, 1 | 4, |x| x * 2, Point { x: 7 });
}

#[test]
fn an_expression_is_one_operand_in_arguments_types_and_groups() {
    macro_rules! with {
        ($k:expr) => {
            ll1::grammar! {
                S: (i32, i32, [u8; 2 * $k]) -> Same(10 * $k) ("b" => 2 * $k) Array;
                Same(n: i32): i32 -> "a" => n;
                Array: [u8; 2 * $k] -> () => [0; 6];
            }
        };
    }
    with!(1 + 2);
    assert_eq!(parse("a b"), Ok((30, 6, [0; 6])));
}

#[test]
fn a_literal_keeps_its_sign() {
    macro_rules! with {
        ($low:literal) => {
            check!(i32, 2, $low.abs());
            check!(i32, -2, constant::<$low>());
            check!(bool, true, if let $low..=0 = -1 { 1 > 0 } else { 0 > 1 });
        };
    }
    with!(-2i32);
}

#[test]
fn a_pattern_is_one_pattern() {
    macro_rules! with {
        ($small:pat) => {
            check!(u8, 1, if let n @ $small = 1 { n } else { 0 });
            check!(u8, 1, if let &$small = &2 { 1 } else { 0 });
            {
                ll1::grammar! { extern u8; token SMALL: u8 = n @ $small => n; S: u8 -> SMALL; }
                assert_eq!(parse("2", [(2, 0..1)]), Ok(2));
                assert!(parse("3", [(3, 0..1)]).is_err());
            }
        };
    }
    with!(1 | 2);
}

#[test]
fn paths_and_types_stay_whole() {
    macro_rules! with {
        ($wrap:path, $point:path, $byte:ty, $list:ty, $shown:ty, $text:ty, $life:lifetime) => {
            check!(Wrap<u8>, Wrap(1), $wrap(1));
            check!($point, Point { x: 1 }, Point { x: 1 });
            check!(bool, true, 257u16 as $byte < 3);
            check!(Option<$list>, Some(Vec::new()), Some(<$list>::new()));
            ll1::grammar! {
                S: (&$life $shown, Vec<$text>, $text) -> Number Word* Last;
                Number: &$life $shown -> "1" => &1;
                Word: $text -> "w";
                Last: &str -> ".";
            }
            let (number, words, last) = parse("1 w .").unwrap();
            assert_eq!((number.to_string(), words, last), ("1".to_owned(), vec!["w"], "."));
        };
    }
    with!(Wrap<u8>, self::Point, u8, Vec<u8>, dyn std::fmt::Display + Sync, &str, 'static);
}

#[test]
fn fragments_can_be_parts_of_the_notation() {
    macro_rules! with {
        (#![$option:meta] $runtime:path, $(#[$meta:meta])* $public:vis $entry:ident,
         $private:vis $inner:ident, $symbol:path, $signs:pat, $count:literal) => {
            ll1::grammar! {
                #![$option]
                #![crate_path($runtime)]
                S -> "s" $entry;
                $(#[$meta])* $public $entry -> $entry $signs $symbol | "x";
                $private $inner<X> -> X{$count};
                Y -> "y";
            }
        };
    }
    with! {
        #![recovery(panic)] ::ll1,
        /** A sum. */ #[rewrite] #[allow(unused_rule, clippy::all)] pub Sum,
        Twice, Twice<Y>, "+" | "-", 2
    }
    assert!(parse_sum("x + y y - y y").is_ok());
    assert!(parse_sum("x + y").is_err());
}

#[test]
fn operators_survive_in_the_body_of_a_macro() {
    fn first<A: Default, B>() -> (A, Option<B>) {
        (A::default(), None)
    }
    macro_rules! body {
        () => {
            ll1::grammar! {
                S: Vec<u8> -> Item(first::<u8, u8>().0, <u8 as Default>::default())* %% ",";
                Item(a: u8, b: u8): u8 -> "a" => a + b + 1;
            }
        };
    }
    body!();
    assert_eq!(parse("a, a,"), Ok(vec![1, 1]));
}
