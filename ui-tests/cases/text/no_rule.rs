ll1::grammar! {
    "just some words"
}

fn main() {}
