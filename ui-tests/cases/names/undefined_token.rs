ll1::grammar! {
    S -> "let" NAME;
}

fn main() {}
