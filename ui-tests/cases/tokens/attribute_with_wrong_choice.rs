ll1::grammar! {
    #![backend(fast)]
    S -> "a";
}

fn main() {}
