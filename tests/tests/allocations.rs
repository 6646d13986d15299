//! What a parser allocates. This is a program of its own, since it replaces the allocator.

#[path = "behaviour/backends.rs"]
mod backends;

use backends::on_both;

/// The count of allocations, and the most bytes that were held.
fn heap(parse: fn(&str) -> Result<usize, ll1::Error>, input: &str) -> (u64, u64) {
    let used = allocation_counter::measure(|| assert!(parse(input).is_ok()));
    (used.count_total, used.bytes_max)
}

on_both! { counting {
    skip r"\s+|#.*";
    token NAME = r"\p{L}+";
    token STRING = r#""[^"]*""#;
    Items: usize -> all:More(0) => all;
    More(sum: usize): usize -> n:Item ";" all:More(sum + n) => all | () => sum;
    #[precedence(left "+"; left "*")]
    Item: usize
        -> a:Item "+" b:Item => a + b
         | a:Item "*" b:Item => a * b
         | text:(NAME | STRING | "nil") => text.len()
         | "[" Item* % "," "]" => 1
         | "{" Items "}";
}
    #[test]
    fn tokens_allocate_nothing() {
        let item = "é + nil * [\"a\", { b + c; }, []]; # text\n";
        assert_eq!(heap(parse, &item.repeat(10_000)), heap(parse, item));
        assert!(heap(parse, item).0 <= 3);
    }

    #[test]
    fn memory_follows_the_nesting() {
        for depth in [10, 100, 500] {
            let input = ["{a + ".repeat(depth), "b".into(), ";}".repeat(depth), ";".into()].concat();
            let (_, bytes) = heap(parse, &input);
            assert!(bytes <= 400 * depth as u64, "{bytes} bytes for {depth} levels");
        }
    }
}

#[test]
fn a_tree_is_one_array_that_doubles() {
    ll1::grammar! { List -> "(" List* ")"; }
    let count = |items| {
        let input = format!("({})", "()".repeat(items));
        heap(|input| parse(input).map(|_| 0), &input).0
    };
    assert_eq!(count(1000 << 6), count(1000) + 6);
}
