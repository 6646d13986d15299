#![deny(deprecated)]

ll1::grammar! {
    S -> "a";
    Spare -> "b";
}

fn main() {}
