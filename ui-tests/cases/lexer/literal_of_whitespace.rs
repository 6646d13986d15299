ll1::grammar! {
    S -> "a" "\n";
}

fn main() {}
