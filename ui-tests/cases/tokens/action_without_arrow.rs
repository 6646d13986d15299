ll1::grammar! {
    S: u8 -> "a" { one() };
}

fn main() {}
