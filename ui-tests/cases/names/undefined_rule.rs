ll1::grammar! {
    S -> "do" Block;
}

fn main() {}
