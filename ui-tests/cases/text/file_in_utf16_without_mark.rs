ll1::grammar! {
    include "utf16.bnf";
}

fn main() {}
