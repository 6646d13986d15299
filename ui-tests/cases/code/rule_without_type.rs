ll1::grammar! {
    S: u8 -> "(" Digit ")";
    Digit -> "1" => 1;
}

fn main() {}
