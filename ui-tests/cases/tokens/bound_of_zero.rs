ll1::grammar! {
    S -> "a"{0};
}

fn main() {}
