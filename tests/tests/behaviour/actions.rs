//! Each action is compiled once, so it means what the same Rust would mean in a function.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::backends::on_both;

on_both! { a_static_in_an_action {
    Ids: Vec<usize>
        -> "(" left:Ids right:Ids ")" => [left, right].concat()
         | "x" => { static NEXT: AtomicUsize = AtomicUsize::new(0); vec![NEXT.fetch_add(1, Relaxed)] };
}
    #[test]
    fn exists_once() {
        assert_eq!(parse("(x (x (x x)))").unwrap(), [0, 1, 2, 3]);
    }
}

on_both! { groups_in_recursive_rules {
    token NUM = "[0-9]+";
    Sum: i64 -> first:Atom rest:("+" b:Atom => (1i64, b) | "-" b:Atom => (-1, b))*
        => rest.iter().fold(first, |sum, term| sum + term.0 * term.1);
    Atom: i64 -> n:NUM => n.parse()? | "(" Sum ")";

    pub Digits: usize -> "x" tail:("+" inner:Digits => inner.to_string())? => tail.map_or(0, |text| text.len());
}
    #[test]
    fn need_no_annotation() {
        assert_eq!(parse("1 - (2 + 3)"), Ok(-4));
        assert_eq!(parse_digits("x + x"), Ok(1));
    }
}

on_both! { rewritten_options {
    #![rewrite]
    context log: &mut Vec<u32>;
    Closure: usize -> length:(text:"a" => { move || text.len() })? => length.map_or(0, |length| length());
    pub Logged: Option<u32> -> x:("a" => { log.push(1); 1 }) y:("b" => { log.push(2); x + 1 })? => y;
}
    #[test]
    fn keep_one_type_for_a_closure() {
        assert_eq!([parse("a", &mut vec![]), parse("", &mut vec![])], [Ok(1), Ok(0)]);
    }

    #[test]
    fn borrow_the_context_one_at_a_time() {
        let mut log = Vec::new();
        assert_eq!(parse_logged("a b", &mut log), Ok(Some(2)));
        assert_eq!(parse_logged("a", &mut log), Ok(None));
        assert_eq!(log, [1, 2, 1]);
    }
}

on_both! { owned_parameters {
    Pair: String -> a:(x:Item("a".to_owned()) "," => x + "!") b:Item("b".to_owned()) => a + &b;
    Item(name: String): String -> "x" Pair? => name;
}
    #[test]
    fn move_once_for_each_call() {
        assert_eq!(parse("x, x").unwrap(), "a!b");
        assert_eq!(parse("x x, x, x").unwrap(), "a!b");
    }
}

fn joined(start: String, end: &str) -> String {
    start + end
}

on_both! { an_action_that_may_fail {
    token NUM = "[0-9]+";
    Joined: String -> all:First ("+" n:NUM => { n.parse::<u8>()?; all = joined(all, n); })* => all;
    First: String -> n:NUM => n.into();
}
    #[test]
    fn can_move_and_assign_an_earlier_binding() {
        assert_eq!(parse("1 + 2 + 3").unwrap(), "123");
        assert_eq!(parse("1 + 2 + 300").unwrap_err().span(), 6..11);
    }
}

on_both! { lifetimes_after_a_function_type {
    Length: Box<dyn Fn() -> usize + '_> -> text:"abc" => Box::new(move || text.len());
    pub Pair: (Box<dyn Fn(u8) -> u8>, &str) -> text:"a" => (Box::new(|x| x + 1), text);
}
    #[test]
    fn are_the_inputs() {
        assert_eq!(parse("abc").unwrap()(), 3);
        let (next, text) = parse_pair("a").unwrap();
        assert_eq!((next(1), text), (2, "a"));
    }
}
