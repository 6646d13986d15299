#![deny(deprecated)]

ll1::grammar! {
    "E -> id E'"
}

fn main() {}
