mod common {}

ll1::grammar! {
    use common::numbers;
    S -> Number;
}

fn main() {}
