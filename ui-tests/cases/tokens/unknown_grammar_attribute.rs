ll1::grammar! {
    #![left_recursive]
    S -> "a";
}

fn main() {}
