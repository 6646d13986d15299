ll1::grammar! {
    S: u8 -> "a" => let one = 1; one;
}

fn main() {}
