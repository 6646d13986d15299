ll1::grammar! {
    Bit: u8 -> | "0" => 0 | "1" => 1;
}

fn main() {}
