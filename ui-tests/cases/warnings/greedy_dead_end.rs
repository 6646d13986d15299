#![deny(deprecated)]

ll1::grammar! {
    S -> #[greedy] "a"* "a" "b" | "c";
}

fn main() {}
