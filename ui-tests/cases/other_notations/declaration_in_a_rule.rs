ll1::grammar! {
    S -> "a"
    skip " +";
}

fn main() {}
