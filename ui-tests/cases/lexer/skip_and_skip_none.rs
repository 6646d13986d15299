ll1::grammar! {
    skip none;
    skip " +";
    S -> "a";
}

fn main() {}
