#![deny(deprecated)]

ll1::grammar! {
    "S -> a ε b"
}

fn main() {}
