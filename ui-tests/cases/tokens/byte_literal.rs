ll1::grammar! {
    S -> b"a";
}

fn main() {}
