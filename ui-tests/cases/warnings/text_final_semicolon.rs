#![deny(deprecated)]

ll1::grammar! {
    "S -> a B;
     B -> b C
     C -> c"
}

fn main() {}
