ll1::grammar! {
    S -> "a";
       | "b";
}

fn main() {}
