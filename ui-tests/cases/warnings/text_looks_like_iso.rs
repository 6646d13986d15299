#![deny(deprecated)]

ll1::grammar! {
    #![ebnf]
    "pair = '(' , 'a' , ')' ;"
}

fn main() {}
