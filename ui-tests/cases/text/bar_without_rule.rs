ll1::grammar! {
    "| a | b"
}

fn main() {}
