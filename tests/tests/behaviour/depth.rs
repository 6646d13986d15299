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
