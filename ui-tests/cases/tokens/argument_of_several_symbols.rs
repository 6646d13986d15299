ll1::grammar! {
    S -> Parens<"a"*>;
    T -> Parens<("a" | "b")>;
    Parens<X> -> "(" X ")";
}

fn main() {}
