//! The nesting limit, and inputs that must not overflow the stack. Test threads have 2 MB.

use ll1::ErrorKind::TooDeep;

use crate::backends::on_both;

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[derive(Debug)]
pub enum Expr {
    Leaf,
    Wrapped(#[allow(dead_code)] Box<Expr>),
}

on_both! { limited {
    #![max_depth(3)]
    Value -> "[" Value* % "," "]" | "{" (Member+ % ",")? "}" | "x";
    Member -> "k" ":" Value;
}
    #[test]
    fn each_pair_of_brackets_counts_once() {
        assert!(parse("[[{k:x}], [[x, x]], {k:[]}]").is_ok());
        let error = parse("[{k:[[x]]}]").unwrap_err();
        assert_eq!((error.kind(), error.line()), (TooDeep, 1));
    }
}

on_both! { boxed {
    E: Expr -> "-" e:E => Expr::Wrapped(Box::new(e)) | "(" e:E ")" => Expr::Wrapped(Box::new(e)) | "n" => Expr::Leaf;
}
    #[test]
    fn boxed_values_stay_shallow_enough_to_drop() {
        assert!(parse(&nested("(-", "n", ")", 1000)).is_ok());
        assert_eq!(parse(&nested("-", "n", "", 1_000_000)).unwrap_err().kind(), TooDeep);
        assert_eq!(parse(&nested("(", "n", ")", 1_000_000)).unwrap_err().kind(), TooDeep);
    }
}

on_both! { lists {
    #![max_depth(2)]
    token ID = r"[a-z]";
    Count: usize -> ID rest:Count => rest + 1 | () => 0;
    pub Commas: usize -> "0" more:More => more + 1;
    More: usize -> "," n:Commas => n | () => 0;
    pub Statements -> Statement Statements | ();
    Statement -> "{" Statements "}" | ID;
    #[precedence(left "+"; right "^")]
    pub Power: usize -> a:Power "^" b:Power => a + b | a:Power "+" b:Power => a + b | "(" Power ")" | "0" => 1;
}
    #[test]
    fn lists_are_no_nesting_however_they_are_written() {
        const N: usize = 200_000;
        assert_eq!(parse(&"a".repeat(N)).unwrap(), N);
        assert_eq!(parse_commas(&nested("0,", "0", "", N)).unwrap(), N + 1);
        assert_eq!(parse_power(&nested("0^", "((0))", "+0", N)).unwrap(), 2 * N + 1);
        assert_eq!(parse_statements(&"{{a}}".repeat(N)).unwrap().tokens().count(), 5 * N);
        assert_eq!(parse_statements("{{{a}}}").unwrap_err().kind(), TooDeep);
    }
}

on_both! { unbracketed {
    #[greedy]
    S -> "if" S ("else" S)? | "x";
    pub Count: usize -> "<" inner:Close => inner + 1 | "x" => 0;
    Close: usize -> Count ">";
}
    #[test]
    fn recursion_without_a_pair_of_brackets_counts_too() {
        assert!(parse(&nested("if ", "x", "", 1000)).is_ok());
        assert!(parse(&nested("if x else ", "x", "", 100_000)).is_ok());
        assert_eq!(parse(&nested("if ", "x", "", 100_000)).unwrap_err().kind(), TooDeep);
        assert_eq!(parse_count(&nested("<", "x", ">", 1000)).unwrap(), 1000);
        assert_eq!(parse_count(&nested("<", "x", ">", 100_000)).unwrap_err().kind(), TooDeep);
    }
}

#[test]
fn the_table_driver_needs_no_limit() {
    ll1::grammar! {
        #![max_depth(none)]
        Depth: usize -> "(" inner:Depth ")" => inner + 1 | () => 0;
    }
    assert_eq!(parse(&nested("(", "", ")", 1_000_000)).unwrap(), 1_000_000);
}

#[test]
fn recursive_descent_watches_the_stack_whatever_the_limit() {
    ll1::grammar! {
        #![max_depth(none)]
        #![backend(recursive_descent)]
        Big: [u8; 4096] -> "(" inner:Big ")" => std::hint::black_box(inner) | () => [0; 4096];
    }
    assert!(parse("((()))").is_ok());
    assert_eq!(parse(&nested("(", "", ")", 1_000_000)).unwrap_err().kind(), TooDeep);
}

#[test]
fn recursive_descent_leaves_room_for_one_more_huge_level() {
    macro_rules! with_values_of {
        ($($bytes:literal)*) => {$({
            ll1::grammar! {
                #![backend(recursive_descent)]
                Start: () -> Huge => ();
                Huge: [u8; $bytes] -> "(" inner:Huge ")" => std::hint::black_box(inner) | () => [0; $bytes];
            }
            assert_eq!(parse(&nested("(", "", ")", 10_000)).unwrap_err().kind(), TooDeep);
        })*};
    }
    with_values_of!(40_000 50_000 60_000 70_000);
}

on_both! { many_levels {
    #[precedence(
        right "="; left "||"; left "&&"; nonassoc "==" "<"; left "|"; left "^"; left "&"; left "<<";
        left "+" "-"; left "*" "/"; prefix "!"; postfix "?"
    )]
    E: usize -> E Infix E => 0 | "!" E | E "?" | "(" inner:E ")" => inner + 1 | "n" => 0;
    Infix -> "=" | "||" | "&&" | "==" | "<" | "|" | "^" | "&" | "<<" | "+" | "-" | "*" | "/";
}
    #[test]
    fn many_levels_of_precedence_do_not_overflow() {
        assert_eq!(parse(&nested("(", "n", ")", 1000)).unwrap(), 1000);
        let climb = "n = n || n && n == n | n ^ n & n << n + n * (";
        assert!(parse(&nested(climb, "n", ")", 100)).is_ok());
        assert_eq!(parse(&nested(climb, "n", ")", 10_000)).unwrap_err().kind(), TooDeep);
    }
}

#[allow(dead_code)]
pub enum Json<'a> {
    Text(&'a str),
    Flag(Option<bool>),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

on_both! { copied {
    token STRING = r#""[^"]*""#;
    token NUMBER = r"[0-9]+";
    Value: Json<'input>
        -> text:STRING => Json::Text(text) | text:NUMBER => Json::Text(text)
         | "true" => Json::Flag(Some(true)) | "false" => Json::Flag(Some(false)) | "null" => Json::Flag(None)
         | "[" items:Value* % "," "]" => Json::Array(items)
         | "{" members:(STRING ":" Value)* % "," "}" => Json::Object(members);
    #[precedence(left "+" "-"; left "*" "/")]
    pub Sum: usize -> Sum ("+" | "-") Sum => 0 | Sum ("*" | "/") Sum => 0 | "(" Sum ")" | "n" => 1;
}
    #[test]
    fn rules_that_are_copied_into_themselves_still_nest_a_thousand_deep() {
        assert!(parse(&nested("[", "1", "]", 1000)).is_ok());
        assert!(parse(&nested(r#"{"":"#, "1", "}", 1000)).is_ok());
        assert!(parse_sum(&nested("n+n*(", "n", ")", 1000)).is_ok());
    }
}
