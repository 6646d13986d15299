ll1::grammar! {
    S -> "a"{3,2};
}

fn main() {}
