ll1::grammar! {
    A -> "a" B;
    B -> "b" A;
}

fn main() {}
