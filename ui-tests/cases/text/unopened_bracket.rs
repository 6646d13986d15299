ll1::grammar! {
    #![ebnf]
    "S = a b ]"
}

fn main() {}
