#![deny(deprecated)]

ll1::grammar! {
    "S -> for ( E ; E ) S | E ;
     E -> id"
}

fn main() {}
