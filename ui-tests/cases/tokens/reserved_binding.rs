ll1::grammar! {
    S -> self:"a";
}

fn main() {}
