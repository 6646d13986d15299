ll1::grammar! {
    S: u8 -> ("+" sign:Sign)? => sign;
    Sign: u8 -> "1" => 1;
}

fn main() {}
