ll1::grammar! {
    #![max_depth]
    S -> "a";
}

fn main() {}
