ll1::grammar! {
    S: fn() -> u8 -> "a" => || -> u8 { 1 };
}

fn main() {}
