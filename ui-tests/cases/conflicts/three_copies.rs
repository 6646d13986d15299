ll1::grammar! {
    S -> "a" | "a" | "a";
}

fn main() {}
