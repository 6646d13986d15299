ll1::grammar! {
    include "missing.bnf";
}

fn main() {}
