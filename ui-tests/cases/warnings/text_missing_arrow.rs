#![deny(deprecated)]

ll1::grammar! {
    "
    S -> a
    B: b
    "
}

fn main() {}
