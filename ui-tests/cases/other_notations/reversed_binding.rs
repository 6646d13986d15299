ll1::grammar! {
    S: u8 -> Digit:d => d;
    Digit: u8 -> "1" => 1;
}

fn main() {}
