#![deny(deprecated)]

ll1::grammar! {
    S -> #[greedy] "a"? "b";
}

fn main() {}
