#![deny(deprecated)]

ll1::grammar! {
    skip " +";
    skip "  ";
    S -> "a";
}

fn main() {}
