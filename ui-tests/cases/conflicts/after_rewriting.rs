ll1::grammar! {
    #![rewrite]
    S -> E "+" "end";
    E -> E "*" E | "x";
}

fn main() {}
