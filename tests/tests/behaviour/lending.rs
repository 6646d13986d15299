//! Right recursion with arguments that borrow from the caller.

use crate::backends::on_both;

/// A chain of scopes on the stack.
struct Scope<'a>(&'a str, Option<&'a Scope<'a>>);

impl Scope<'_> {
    fn has(&self, name: &str) -> bool {
        self.0 == name || self.1.is_some_and(|outer| outer.has(name))
    }
}

on_both! { last_calls_that_borrow {
    token N = r"[a-z]";
    Bound: bool -> Let(&Scope("", None));
    Let(scope: &Scope<'_>): bool -> "let" n:N v:Let(&Scope(n, Some(scope))) => v | n:N => scope.has(n);

    pub Counts: u32 -> Count(&mut 0) | "=" Power(&mut 0);
    Count(n: &mut u32): u32 -> "1" below:Count(n) => { *n += 1; below + *n } | () => 0;
    #[precedence(right "^")]
    Power(n: &mut u32): u32 -> a:Power(n) "^" b:Power(n) => a * 10 + b | "2" => { *n += 1; *n };

    pub Length: u32 -> n:Zero Items(&mut n) => n;
    Zero: u32 -> () => 0;
    Items(n: &mut u32) -> Item(n) ("," Items(n))?;
    Item(n: &mut u32) -> N => *n += 1;
}
    #[test]
    fn keep_their_callers_in_place() {
        assert_eq!([parse("let a let b a"), parse("let a let b c")], [Ok(true), Ok(false)]);
        assert_eq!([parse_counts("1 1 1"), parse_counts("= 2 ^ 2 ^ 2")], [Ok(6), Ok(33)]);
        assert_eq!(parse(&"let a ".repeat(100_000)).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
    }

    #[test]
    fn but_a_list_can_hand_a_reference_on() {
        assert_eq!(parse_length(&vec!["a"; 100_000].join(",")), Ok(100_000));
    }
}
