#![deny(deprecated)]

ll1::grammar! {
    #![ebnf]
    "S = (a b)* c"
}

fn main() {}
