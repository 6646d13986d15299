ll1::grammar! {
    S -> Indented(1, 2);
    Indented(depth: u8) -> "a";
}

fn main() {}
