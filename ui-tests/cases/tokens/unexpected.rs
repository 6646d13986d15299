ll1::grammar! {
    #![rewrite now]
    S -> "a";
}

fn main() {}
