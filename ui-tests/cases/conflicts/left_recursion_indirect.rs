ll1::grammar! {
    S -> Q "c" | "c";
    Q -> R "b" | "b";
    R -> S "a" | "a";
}

fn main() {}
