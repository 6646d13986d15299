ll1::grammar! {
    #[fallback("none")]
    Start: u8 -> "a" => 1;
}

fn main() {}
