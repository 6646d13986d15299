ll1::grammar! {
    #![rewrite]
    S -> X(1) "a" | X(2) "b";
    X(n: u8) -> "(" X(n) ")" | "x";
}

fn main() {}
