ll1::grammar! {
    S -> 0 | 1;
}

fn main() {}
