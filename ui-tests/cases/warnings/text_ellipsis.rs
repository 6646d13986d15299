#![deny(deprecated)]

ll1::grammar! {
    "Word -> if | ... | while"
}

fn main() {}
