ll1::grammar! {
    #![rewrite]
    A -> B | "a";
    B -> A | "b";
}

fn main() {}
