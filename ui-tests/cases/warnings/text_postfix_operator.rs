#![deny(deprecated)]

ll1::grammar! {
    #![ebnf]
    "S = char* c"
}

fn main() {}
