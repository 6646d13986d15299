ll1::grammar! {
    S -> "a" | #[greedy];
}

fn main() {}
