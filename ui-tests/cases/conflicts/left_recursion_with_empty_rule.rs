ll1::grammar! {
    S -> A "a" | "b";
    A -> S "d" | ();
}

fn main() {}
