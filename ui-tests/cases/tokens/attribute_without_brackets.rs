ll1::grammar! {
    #greedy
    S -> "a";
}

fn main() {}
