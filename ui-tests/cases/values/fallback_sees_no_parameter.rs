ll1::grammar! {
    Start: u8 -> Inner(1);
    #[fallback(depth)]
    Inner(depth: u8): u8 -> "a" => depth;
}

fn main() {}
