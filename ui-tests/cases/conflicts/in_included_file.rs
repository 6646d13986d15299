ll1::grammar! {
    include "statement.bnf";
}

fn main() {}
