ll1::grammar! {
    include "latin1.bnf";
}

fn main() {}
