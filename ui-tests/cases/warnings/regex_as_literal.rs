#![deny(deprecated)]

ll1::grammar! {
    Word -> r"[a-z]+";
}

fn main() {}
