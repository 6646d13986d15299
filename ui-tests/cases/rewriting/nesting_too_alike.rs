ll1::grammar! {
    #![rewrite]
    S -> A | B;
    A -> "(" A ")" | "a";
    B -> "(" B "]" | "b";
}

fn main() {}
