ll1::grammar! {
    "S -> E !
     E -> E + E | E * E | id"
}

fn main() {}
