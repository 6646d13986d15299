ll1::grammar! {
    #![rewrite]
    S -> A* "a" | B* "b";
    A -> "x";
    B -> "x";
}

fn main() {}
