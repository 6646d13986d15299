ll1::grammar! {
    S -> A(1);
    A(depth) -> "a";
}

fn main() {}
