ll1::grammar! {
    S -> "a"{1000};
}

fn main() {}
