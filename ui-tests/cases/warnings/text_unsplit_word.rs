#![deny(deprecated)]

ll1::grammar! {
    "S -> a S b | aSb c | c"
}

fn main() {}
