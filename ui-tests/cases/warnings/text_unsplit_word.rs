#![deny(deprecated)]

ll1::grammar! {
    "S -> a S b | c main()"
}

fn main() {}
