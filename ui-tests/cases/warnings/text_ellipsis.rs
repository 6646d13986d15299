#![deny(deprecated)]

ll1::grammar! {
    "Digit -> 0 | ... | 9"
}

fn main() {}
