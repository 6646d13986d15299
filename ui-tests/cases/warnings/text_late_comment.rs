#![deny(deprecated)]

ll1::grammar! {
    "S -> a   // one letter"
}

fn main() {}
