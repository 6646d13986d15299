ll1::grammar! {
    S: u8 -> "a"? => 1 | "b"? => 2 | () => 3;
}

fn main() {}
