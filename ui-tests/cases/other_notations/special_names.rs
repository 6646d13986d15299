ll1::grammar! {
    S -> A EOF;
    A -> "a" A | epsilon;
}

fn main() {}
