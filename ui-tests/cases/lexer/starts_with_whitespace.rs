ll1::grammar! {
    token LINE = r"[^;]+";
    S -> LINE ";";
}

fn main() {}
