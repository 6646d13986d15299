ll1::grammar! {
    S -> A "b"
    A -> "a";
}

fn main() {}
