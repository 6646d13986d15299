ll1::grammar! {
    S -> A B C;
    A -> "a" "1" | "a" "2";
    B -> B "b" | "c";
    C -> "d" | "d";
}

fn main() {}
