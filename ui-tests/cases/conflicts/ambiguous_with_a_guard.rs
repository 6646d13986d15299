ll1::grammar! {
    S -> "a" S "b" S | ();
    S -> "b" S "a" S;
}

fn main() {}
