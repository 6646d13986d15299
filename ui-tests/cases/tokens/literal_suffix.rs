ll1::grammar! {
    S -> "a"B;
    B -> "b";
}

fn main() {}
