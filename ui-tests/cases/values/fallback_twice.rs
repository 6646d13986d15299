ll1::grammar! {
    #[fallback(0)]
    Start: u8 -> "a" => 1;
    #[fallback(1)]
    Start: u8 -> "b" => 2;
}

fn main() {}
