ll1::grammar! {
    "<list> ::= <itme> <list> | ε"
    "<item> ::= x"
}

fn main() {}
