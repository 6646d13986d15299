ll1::grammar! {
    include "utf32.bnf";
}

fn main() {}
