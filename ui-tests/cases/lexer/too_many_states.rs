ll1::grammar! {
    token BITS = r"[01]*1[01]{20}";
    S -> BITS;
}

fn main() {}
