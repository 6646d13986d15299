ll1::grammar! {
    #![rewrite]
    S -> ("a" | "b")* "a" ("a" | "b"){12};
}

fn main() {}
