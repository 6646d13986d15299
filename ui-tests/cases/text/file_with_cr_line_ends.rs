ll1::grammar! {
    include "cr.bnf";
}

fn main() {}
