ll1::grammar! {
    S(depth: u8) -> "a";
}

fn main() {}
