#![deny(deprecated)]

ll1::grammar! {
    "S -> a # letter"
}

fn main() {}
