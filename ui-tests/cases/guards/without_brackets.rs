ll1::grammar! {
    S -> &"a" "a" "b" | "a";
}

fn main() {}
