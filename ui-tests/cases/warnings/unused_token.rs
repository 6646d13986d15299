#![deny(deprecated)]

ll1::grammar! {
    token NUM = "[0-9]+";
    S -> "a";
}

fn main() {}
