ll1::grammar! {
    S -> &("x") "x" "=" | "x" "(";
}

fn main() {}
