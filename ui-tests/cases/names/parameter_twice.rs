ll1::grammar! {
    S -> A(1, 2);
    A(n: u8, n: u8) -> "a";
}

fn main() {}
