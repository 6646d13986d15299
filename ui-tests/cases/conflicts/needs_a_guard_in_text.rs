ll1::grammar! {
    "S -> A d;
     A -> a B | b B c;
     B -> d A | ε"
}

fn main() {}
