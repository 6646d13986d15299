#![deny(deprecated)]

ll1::grammar! {
    "S -> a b -> c"
}

fn main() {}
