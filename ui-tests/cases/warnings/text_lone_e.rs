#![deny(deprecated)]

ll1::grammar! {
    "S -> a S | e"
}

fn main() {}
