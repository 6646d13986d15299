ll1::grammar! {
    S -> "a" &("b") "b";
}

fn main() {}
