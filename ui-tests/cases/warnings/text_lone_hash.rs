#![deny(deprecated)]

ll1::grammar! {
    "L -> a L | #"
}

fn main() {}
