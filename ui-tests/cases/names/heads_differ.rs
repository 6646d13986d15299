ll1::grammar! {
    S: u8 -> "a" => 1;
    S: u16 -> "b" => 2;
}

fn main() {}
