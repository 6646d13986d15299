ll1::grammar! {
    include "tokens.txt";
}

fn main() {}
