ll1::grammar! {
    S -> &("x" "=") "x" ":" | "y";
}

fn main() {}
