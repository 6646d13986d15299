ll1::grammar! {
    soft "get" as NAME;
    S -> "get";
}

fn main() {}
